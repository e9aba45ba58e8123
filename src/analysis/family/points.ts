import type { Point } from "../../numbers/point.ts";
import type { FamilyPoints, PointKind } from "../operator/derive-family.ts";

/** The real ones ascend. The others go by modulus, and `distinct` keeps one of those that a symmetry makes alike. */
export type Selection = "real" | "distinct" | "all";

/** Some points of the plane that move with a parameter. */
export interface MovingPoints {
  readonly most: number;
  /** From which another thread can build the same points, if they were derived. */
  readonly recipe?: { readonly from: readonly [FamilyPoints, PointKind, Selection]; readonly branch?: number };
  /** Writes x and y of each in turn, and gives their number. With `isNeighbour`, the value is close to the last one. */
  write(re: number, im: number, isNeighbour: boolean, into: Float64Array): number;
  /** Of the last points that were written: the largest relative error that rounding may have caused. */
  uncertainty(): number;
}

export function pointsAt(points: MovingPoints, [re, im]: Point): Point[] {
  const into = new Float64Array(2 * points.most);
  return Array.from({ length: points.write(re, im, false, into) }, (_, k) => [into[2 * k], into[2 * k + 1]]);
}

/** One of them, counted from 1. */
export function onlyBranch(points: MovingPoints, branch: number): MovingPoints {
  const all = new Float64Array(2 * points.most);
  return {
    ...points,
    most: 1,
    recipe: points.recipe && { ...points.recipe, branch },
    write(re, im, isNeighbour, into) {
      if (points.write(re, im, isNeighbour, all) < branch) return 0;
      into[0] = all[2 * branch - 2];
      into[1] = all[2 * branch - 1];
      return 1;
    },
  };
}

/** For a system whose unknowns do not affect each other: every real point of each is in some pair. One without any rests on a root. */
export function sideBySide(coordinates: readonly MovingPoints[], rests: readonly number[]): MovingPoints {
  return {
    most: Math.max(...coordinates.map(({ most }) => most)),
    uncertainty: () => Math.max(...coordinates.map((one) => one.uncertainty())),
    write(re, im, _, into) {
      const lists = coordinates.map((one) => pointsAt(one, [re, im]));
      const count = Math.max(...lists.map(({ length }) => length));
      for (let k = 0; k < count; k++)
        for (const [axis, list] of lists.entries()) into[2 * k + axis] = (list[k] ?? list.at(-1))?.[0] ?? rests[axis];
      return count;
    },
  };
}
