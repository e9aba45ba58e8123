import { countOf, type Starts } from "../backends/engine.ts";

/** The plastic number, whose powers spread points evenly over a square without lining up with anything in it. */
const PLASTIC = 1.324717957244746;

/** The indices of about `count` pixels of a grid, ascending. The same grid always gives the same ones. */
export function samplePixels(grid: Starts, count: number): number[] {
  if (countOf(grid) <= count) return Array.from({ length: countOf(grid) }, (_, index) => index);
  const along = (k: number, step: number, length: number): number => Math.floor(((0.5 + k * step) % 1) * length);
  const [width, height] = [grid.x.length, grid.y.length];
  const indices = Array.from(
    { length: count },
    (_, k) => along(k, PLASTIC ** -2, height) * width + along(k, 1 / PLASTIC, width),
  );
  return [...new Set(indices)].sort((a, b) => a - b);
}

export function shareEqual(a: Int32Array, b: Int32Array): number {
  return a.reduce((equal, value, k) => equal + Number(value === b[k]), 0) / a.length;
}

/** Whether neighbouring samples stay at least `ulps` units in the last place apart in a format of so many bits. */
export function resolves(grid: Starts, bits: number, ulps: number): boolean {
  return [grid.x, grid.y].every((axis) => {
    const largest = Math.max(Math.abs(axis[0]), Math.abs(axis[axis.length - 1]));
    return axis.length < 2 || (axis[axis.length - 1] - axis[0]) / (axis.length - 1) >= ulps * largest * 2 ** (1 - bits);
  });
}
