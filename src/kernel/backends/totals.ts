import { OUTCOMES } from "../../language/stop-rule.ts";

/** The lowest label. */
export const FIRST_LABEL = OUTCOMES.stalled;

export interface Total {
  pixels: number;
  iterations: number;
}

/** The total of each label. */
export type Totals = Map<number, Total>;

export function addTotal(totals: Totals, label: number, pixels: number, iterations: number): void {
  const total = totals.get(label) ?? { pixels: 0, iterations: 0 };
  total.pixels += pixels;
  total.iterations += iterations;
  totals.set(label, total);
}

export function addTotals(totals: Totals, more: Totals): void {
  for (const [label, { pixels, iterations }] of more) addTotal(totals, label, pixels, iterations);
}

export function countTotals(label: ArrayLike<number>, iterations: ArrayLike<number>): Totals {
  const totals: Totals = new Map();
  // The pixels are taken in runs of one label, which keeps the sum in a register.
  for (let start = 0, end = 0; start < label.length; start = end) {
    const current = label[start];
    let sum = 0;
    while (end < label.length && label[end] === current) sum += iterations[end++];
    addTotal(totals, current, end - start, sum);
  }
  return totals;
}
