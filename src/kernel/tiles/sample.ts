import { OUTCOMES } from "../../language/stop-rule.ts";
import { countOf, type Starts } from "../backends/starts.ts";

/** Steps by the plastic number's inverse powers spread points evenly over a square, in line with nothing in it. */
const STEP_X = 0.7548776662466927;
const STEP_Y = 0.5698402909980532;

/** Point k of the R2 sequence in the unit square: (1/2 + k/p, 1/2 + k/p^2) mod 1, where p^3 = p + 1. */
export const evenPoint = (k: number): [number, number] => [(0.5 + k * STEP_X) % 1, (0.5 + k * STEP_Y) % 1];

/** The indices of `count` pixels of a grid, or of all. The same grid always gives the same ones, and any prefix is even too. */
export function samplePixels(grid: Starts, count: number): number[] {
  const width = grid.x.length;
  const height = grid.y.length;
  const wanted = Math.min(count, countOf(grid));
  const chosen = new Set<number>();
  for (let k = 0; chosen.size < wanted; k++) {
    const [u, v] = evenPoint(k);
    chosen.add(Math.floor(v * height) * width + Math.floor(u * width));
  }
  return [...chosen];
}

/** The share of the entries of `a` that `b` has in the same place. */
export function shareEqual(a: Int32Array, b: Int32Array): number {
  return a.reduce((equal, value, k) => equal + Number(value === b[k]), 0) / a.length;
}

/** Gives one label to all that reach no root. Formats overflow at different sizes, so their reasons may differ. */
export const rootsOnly = (label: Int32Array): Int32Array => label.map((value) => Math.max(value, OUTCOMES.limit));

/** Writes a share for a warning. */
export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
