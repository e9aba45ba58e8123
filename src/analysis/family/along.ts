import { derivedPoints } from "./derived.ts";
import { type MovingPoints, onlyBranch, type Recipe } from "./points.ts";

/** Values of the parameter, each marked with 1 if it is close to the one before. */
export interface Path {
  readonly re: Float64Array;
  readonly im: Float64Array;
  readonly isNeighbour: Uint8Array;
}

/** The points at each value of a path. */
export interface Found {
  readonly counts: Uint16Array;
  /** The x and y of each point in turn. Every value has room for the most points that there can be. */
  readonly places: Float64Array;
}

export function pointsAlong(points: MovingPoints, { re, im, isNeighbour }: Path): Found {
  const stride = 2 * points.most;
  const counts = new Uint16Array(re.length);
  const places = new Float64Array(stride * re.length);
  const atOneValue = new Float64Array(stride);
  for (let k = 0; k < re.length; k++) {
    counts[k] = points.write(re[k], im[k], isNeighbour[k] > 0, atOneValue);
    for (let j = 0; j < stride; j++) places[stride * k + j] = atOneValue[j];
  }
  return { counts, places };
}

/** The entry point of a thread. It returns the points, and the buffers to hand over with them. */
export function answer({ family, kind, selection, branch, path }: Recipe & { path: Path }): [Found, ArrayBufferLike[]] {
  const all = derivedPoints(family, kind, selection);
  const found = pointsAlong(branch ? onlyBranch(all, branch) : all, path);
  return [found, [found.counts.buffer, found.places.buffer]];
}
