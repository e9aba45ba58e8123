import { addTotal, FIRST_LABEL, type Totals } from "../totals.ts";
import { PARKED, TOTAL_SHIFT } from "./layout.ts";

// Reads the totals that a kernel keeps: an i64 for each label from `PARKED` on, seen as its low and its high 32 bits.

/** The high word holds so many bits of the sum of the iterations, below the number of starts. */
const HIGH_ITERATION_BITS = TOTAL_SHIFT - 32;

/** The number of orbits that were parked since this was last asked. */
export function takeParkedCount(packed: Uint32Array): number {
  const count = packed[1] >>> HIGH_ITERATION_BITS;
  packed.fill(0, 0, 2);
  return count;
}

export function unpackTotals(packed: Uint32Array): Totals {
  const totals: Totals = new Map();
  for (let label: number = FIRST_LABEL; label < PARKED + packed.length / 2; label++) {
    const low = packed[2 * (label - PARKED)];
    const high = packed[2 * (label - PARKED) + 1];
    const pixels = high >>> HIGH_ITERATION_BITS;
    const iterations = low + 2 ** 32 * (high % 2 ** HIGH_ITERATION_BITS);
    if (pixels > 0) addTotal(totals, label, pixels, iterations);
  }
  return totals;
}
