// Chores for a pixel that stands for several orbits. They are followed branch by branch, and each branch takes only the
// pixels at which all the earlier ones have reached a root.

import { OUTCOMES } from "../../language/stop-rule.ts";
import type { PackedFates } from "../backends/engine.ts";
import type { Starts } from "../backends/starts.ts";
import { countTotals, type Totals } from "../backends/totals.ts";

/** Some pixels of a tile. Without `places` they are the first `count`. */
export interface Chosen {
  readonly count: number;
  readonly places?: Int32Array;
}

export interface Merged {
  /** How many pixels go on to the next branch. */
  readonly left: number;
  /** The pixels whose orbit broke down at once, as it does from a start that a kernel could not vouch for. */
  readonly unsure: Int32Array;
  /** Those of the whole tile, once no pixel is left. */
  readonly totals?: Totals;
}

/**
 * Adds the fates of one branch to those of the pixels. A pixel has the label 0 and the longest count while its orbits
 * reach roots, and then the fate of the first that fails. Unless the branch is the last, those that go on are listed in
 * `next`, which may be the same array as `places`. For the first branch, `found` may be `whole` itself.
 */
export function mergeBranch(found: PackedFates, chosen: Chosen, whole: PackedFates, next?: Int32Array): Merged {
  const { count, places } = chosen;
  const { label, iterations } = whole;
  const unsure: number[] = [];
  let left = 0;
  for (let k = 0; k < count; k++) {
    const place = places ? places[k] : k;
    const fate = found.label[k];
    const length = found.iterations[k];
    if (fate < 0) {
      label[place] = fate;
      iterations[place] = length;
      if (fate === OUTCOMES.singular && length === 1) unsure.push(place);
      continue;
    }
    label[place] = 0;
    iterations[place] = places ? Math.max(length, iterations[place]) : length;
    if (next) next[left++] = place;
  }
  return { left, unsure: new Int32Array(unsure), totals: left === 0 ? countTotals(label, iterations) : undefined };
}

/** The x and y of one point for each pixel of a tile, which lie `stride` apart among other numbers. */
export interface Strided {
  readonly values: Float64Array;
  readonly stride: number;
}

export type Coordinates = Pick<Starts, "x" | "y">;

/** Lists the coordinates of the chosen pixels of a tile, and their points if they have any. */
export function listChosen(
  { x, y, isGrid, first }: Pick<Starts, "x" | "y" | "isGrid"> & { first: number },
  { count, places }: Chosen,
  pixels: Coordinates,
  points?: { from: Strided; to: Coordinates },
): void {
  // The places ascend, so the row only ever moves on.
  let row = 0;
  for (let k = 0; k < count; k++) {
    const index = first + (places ? places[k] : k);
    while (index >= (row + 1) * x.length) row++;
    pixels.x[k] = x[index - row * x.length];
    pixels.y[k] = y[isGrid ? row : index];
  }
  if (!points) return;
  const { values, stride } = points.from;
  for (let k = 0; k < count; k++) {
    const at = stride * (places ? places[k] : k);
    points.to.x[k] = values[at];
    points.to.y[k] = values[at + 1];
  }
}
