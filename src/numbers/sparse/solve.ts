import { bandOf, factoriseBand } from "./banded.ts";
import { iterativeSolve } from "./iterative.ts";
import type { Solve, SparseMatrix } from "./matrix.ts";

/** An iterative solve costs about so many passes over the matrix. */
const PASSES = 100;
const MAX_BAND_BYTES = 3e8;

/** In the band where that is cheap for so many uses, and otherwise by iteration, with the band in reserve. Overwrites the values. */
export function sparseSolver(matrix: SparseMatrix, uses = 1): Solve {
  const { starts, values } = matrix;
  const scales = new Float64Array(2 * (starts.length - 1));
  for (let i = 0; i < starts.length - 1; i++) {
    let size = 0;
    for (let k = 2 * starts[i]; k < 2 * starts[i + 1]; k++) size = Math.max(size, Math.abs(values[k]));
    for (let k = 2 * starts[i]; k < 2 * starts[i + 1]; k++) values[k] /= size;
    scales[2 * i] = scales[2 * i + 1] = size;
  }
  const [n, { below, above }] = [starts.length - 1, bandOf(matrix)];
  const fits = 16 * n * (2 * below + above + 1) <= MAX_BAND_BYTES;
  const isCheap = n * ((below * above) / uses + below + above) <= (PASSES * values.length) / 2;
  let isDirect = fits && isCheap;
  let solve = isDirect ? factoriseBand(matrix) : iterativeSolve(matrix);
  return (right) => {
    const scaled = right.map((value, k) => value / scales[k]);
    const solution = solve?.(scaled);
    if (solution || isDirect || !fits) return solution;
    [isDirect, solve] = [true, factoriseBand(matrix)];
    return solve?.(scaled);
  };
}
