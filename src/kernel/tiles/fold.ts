// A grid whose samples mirror each other is computed folded, and then unfolded row by row.

import type { Counts, Labels, PackedFates } from "../backends/engine.ts";
import { addTotal, FIRST_LABEL, type Totals } from "../backends/totals.ts";

export const NO_TWIN = -1;

/** One axis of a grid, folded where two samples are exactly each other's negatives. */
export interface Fold {
  /** The samples that have to be computed. */
  readonly kept: Int32Array;
  /** For each of those, the sample that mirrors it, or `NO_TWIN`. */
  readonly twins: Int32Array;
  /** The label of the mirror image, for each label from `FIRST_LABEL` on. */
  readonly images: Int32Array;
  /** The number of all the samples. */
  readonly length: number;
}

/** `rootImages` has the number of each root's mirror image. Without it nothing is folded. */
export function foldOf(samples: Float64Array | Float32Array, rootImages: readonly number[] | undefined): Fold {
  const kept: number[] = [];
  const twins: number[] = [];
  const places = new Map<number, number>();
  for (const [k, value] of samples.entries()) {
    const twin = value === 0 ? undefined : places.get(-value);
    if (twin !== undefined && twins[twin] === NO_TWIN) {
      twins[twin] = k;
      continue;
    }
    if (rootImages) places.set(value, kept.length);
    kept.push(k);
    twins.push(NO_TWIN);
  }
  const outcomes = Array.from({ length: -FIRST_LABEL }, (_, k) => FIRST_LABEL + k);
  const images = Int32Array.from([...outcomes, ...(rootImages ?? [])]);
  return { kept: Int32Array.from(kept), twins: Int32Array.from(twins), images, length: samples.length };
}

/** Writes the folded rows from `from` up to `to`, and their twins, into the whole grid. Gives their totals. */
export function unfoldRows(
  folded: PackedFates,
  whole: PackedFates,
  [across, up]: readonly [Fold, Fold],
  from: number,
  to: number,
): Totals {
  const totals: Totals = new Map();
  const narrow = across.kept.length;
  const wide = across.length;
  for (let row = from; row < to; row++) {
    const label = whole.label.subarray(up.kept[row] * wide, (up.kept[row] + 1) * wide);
    const iterations = whole.iterations.subarray(up.kept[row] * wide, (up.kept[row] + 1) * wide);
    if (narrow < wide) widen(folded, row * narrow, across, label, iterations);
    else {
      label.set(folded.label.subarray(row * wide, (row + 1) * wide));
      iterations.set(folded.iterations.subarray(row * wide, (row + 1) * wide));
    }
    const twinAt = up.twins[row] === NO_TWIN ? undefined : up.twins[row] * wide;
    if (twinAt !== undefined) whole.iterations.set(iterations, twinAt);
    countAndMirror(
      label,
      iterations,
      totals,
      up.images,
      twinAt === undefined ? undefined : whole.label.subarray(twinAt),
    );
  }
  return totals;
}

function widen(
  folded: PackedFates,
  first: number,
  { kept, twins, images }: Fold,
  label: Labels,
  iterations: Counts,
): void {
  for (let k = 0; k < kept.length; k++) {
    const own = folded.label[first + k];
    const count = folded.iterations[first + k];
    label[kept[k]] = own;
    iterations[kept[k]] = count;
    if (twins[k] === NO_TWIN) continue;
    label[twins[k]] = images[own - FIRST_LABEL];
    iterations[twins[k]] = count;
  }
}

/** Counts a row in runs of one label, and writes and counts the labels of its twin if it has one. */
function countAndMirror(
  label: Labels,
  iterations: Counts,
  totals: Totals,
  images: Int32Array,
  twin: Labels | undefined,
): void {
  for (let start = 0, end = 0; start < label.length; start = end) {
    const current = label[start];
    const image = twin ? images[current - FIRST_LABEL] : current;
    let sum = 0;
    for (; end < label.length && label[end] === current; end++) {
      sum += iterations[end];
      if (twin) twin[end] = image;
    }
    addTotal(totals, current, end - start, sum);
    if (twin) addTotal(totals, image, end - start, sum);
  }
}
