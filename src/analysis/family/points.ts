import type { Expr } from "../../language/expression.ts";
import type { Point } from "../../numbers/point.ts";
import type { FamilyPoints, PointKind } from "../operator/derive-family.ts";

/**
 * Which of a family's points are wanted. The `real` ones are listed in ascending order, and the others by modulus.
 * `distinct` keeps one of each set of points that a symmetry makes alike.
 */
export type Selection = "real" | "distinct" | "all";

/** Plain data from which another thread can build the same derived points. */
export interface Recipe {
  readonly family: FamilyPoints;
  readonly kind: PointKind;
  readonly selection: Selection;
  readonly branch?: number;
}

/** Some points of the plane that move with a parameter. */
export interface MovingPoints {
  /** There are at most so many points at any value. */
  readonly most: number;
  /** Only derived points have a recipe. */
  readonly recipe?: Recipe;
  /** Only typed points in one unknown have formulas. They are those of all the branches. */
  readonly formulas?: readonly Expr[];
  /**
   * Writes the x and y of each point in turn, where the parameter is re + i im, and returns the number of points. With
   * `isNeighbour`, that value is close to the last one.
   */
  write(re: number, im: number, isNeighbour: boolean, into: Float64Array): number;
  /** The largest relative error that rounding may have caused in the points that were last written. */
  uncertainty(): number;
}

export function pointsAt(points: MovingPoints, [re, im]: Point): Point[] {
  const into = new Float64Array(2 * points.most);
  const count = points.write(re, im, false, into);
  return Array.from({ length: count }, (_, k) => [into[2 * k], into[2 * k + 1]]);
}

/** One of the points alone. Branches are counted from 1. */
export function onlyBranch(points: MovingPoints, branch: number): MovingPoints {
  const all = new Float64Array(2 * points.most);
  const index = branch - 1;
  return {
    ...points,
    most: 1,
    recipe: points.recipe && { ...points.recipe, branch },
    write(re, im, isNeighbour, into) {
      const count = points.write(re, im, isNeighbour, all);
      if (count < branch) return 0;
      into[0] = all[2 * index];
      into[1] = all[2 * index + 1];
      return 1;
    },
  };
}

/**
 * Pairs the real points of two unknowns that do not affect each other, so that each point is in some pair. The shorter
 * list repeats its last point, and an unknown without any stays at its entry of `rests`, which is a root.
 */
export function sideBySide(coordinates: readonly MovingPoints[], rests: readonly number[]): MovingPoints {
  return {
    most: Math.max(...coordinates.map(({ most }) => most)),
    uncertainty: () => Math.max(...coordinates.map((one) => one.uncertainty())),
    write(re, im, _, into) {
      const lists = coordinates.map((one) => pointsAt(one, [re, im]));
      const count = Math.max(...lists.map(({ length }) => length));
      for (let k = 0; k < count; k++) {
        for (const [axis, list] of lists.entries()) {
          const point = list[k] ?? list.at(-1);
          into[2 * k + axis] = point ? point[0] : rests[axis];
        }
      }
      return count;
    },
  };
}
