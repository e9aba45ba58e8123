import { derivedPoints } from "./derived.ts";
import { type MovingPoints, onlyBranch } from "./points.ts";

/** Values of the parameter, each marked if it is close to the one before. */
export interface Path {
  readonly re: Float64Array;
  readonly im: Float64Array;
  readonly isNeighbour: Uint8Array;
}

/** For each value: the number of points, and room for x and y of the most. */
export interface Found {
  readonly counts: Uint16Array;
  readonly places: Float64Array;
}

export function pointsAlong(points: MovingPoints, { re, im, isNeighbour }: Path): Found {
  const stride = 2 * points.most;
  const [counts, places, one] = [
    new Uint16Array(re.length),
    new Float64Array(stride * re.length),
    new Float64Array(stride),
  ];
  for (let k = 0; k < re.length; k++) {
    counts[k] = points.write(re[k], im[k], isNeighbour[k] > 0, one);
    for (let j = 0; j < stride; j++) places[stride * k + j] = one[j];
  }
  return { counts, places };
}

/** The entry point of a thread. */
export function answer({
  from,
  branch,
  path,
}: NonNullable<MovingPoints["recipe"]> & { path: Path }): [Found, ArrayBufferLike[]] {
  const all = derivedPoints(...from);
  const found = pointsAlong(branch ? onlyBranch(all, branch) : all, path);
  return [found, [found.counts.buffer, found.places.buffer]];
}
