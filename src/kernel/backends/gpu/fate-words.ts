import type { TileFates } from "../engine.ts";
import { addTotal, FIRST_LABEL, type Totals } from "../totals.ts";

// A shader gives one word for an orbit: the iteration count, or 0 while it runs; above that the label, counted from the
// first; and in the sign whether a root may be where it ended.

const WITHOUT_SIGN = 0x7fffffff;

/** The number of low bits that hold the iteration count. */
export const countBits = (maxIter: number): number => 32 - Math.clz32(maxIter);

export const iterationsIn = (word: number, bits: number): number => word & ((1 << bits) - 1);
export const labelIn = (word: number, bits: number): number => ((word & WITHOUT_SIGN) >> bits) + FIRST_LABEL;
export const mayEndAtRoot = (word: number): boolean => word >>> 31 === 1;

export function checkLabelsFit(roots: number, maxIter: number): void {
  if (roots - FIRST_LABEL > 2 ** (31 - countBits(maxIter)))
    throw new RangeError(`${roots} roots are too many for ${maxIter} iterations`);
}

/** Fills in `fates` and adds their totals. The result is undefined if an orbit is still running. */
export function unpackFates(words: Int32Array, maxIter: number, fates: TileFates): TileFates | undefined {
  const { label, iterations } = fates;
  const shift = countBits(maxIter);
  const mask = (1 << shift) - 1;
  const totals: Totals = new Map();
  let isRunning = false;
  // The words are taken in runs of one label, which keeps the sum in a register.
  for (let start = 0, end = 0; start < label.length; start = end) {
    const above = words[start] >> shift;
    const current = labelIn(words[start], shift);
    let sum = 0;
    // Only a count of 0 makes this negative, which finds a running orbit without a branch.
    let signs = 0;
    for (; end < label.length && words[end] >> shift === above; end++) {
      const count = words[end] & mask;
      label[end] = current;
      iterations[end] = count;
      sum += count;
      signs |= count - 1;
    }
    addTotal(totals, current, end - start, sum);
    isRunning ||= signs < 0;
  }
  return isRunning ? undefined : { ...fates, totals };
}
