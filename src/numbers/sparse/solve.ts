import { bandOf, factoriseBand, storedWidthOf } from "./banded.ts";
import { iterativeSolve } from "./iterative.ts";
import type { Solve, SparseMatrix } from "./matrix.ts";

/** An iterative solve costs about this many passes over the matrix. */
const PASSES = 100;
const MAX_BAND_BYTES = 3e8;
const BYTES_PER_ENTRY = 16;

/**
 * Factorises the band where that is cheap for `uses` right sides. Otherwise it iterates, and turns to the band if the
 * iteration fails. It overwrites the matrix's values.
 */
export function sparseSolver(matrix: SparseMatrix, uses = 1): Solve {
  const scales = scaleRows(matrix);
  const n = matrix.starts.length - 1;
  const band = bandOf(matrix);
  const bandFits = BYTES_PER_ENTRY * n * storedWidthOf(band) <= MAX_BAND_BYTES;
  // Both costs are complex multiplications for one right side.
  const directCost = n * ((band.below * band.above) / uses + band.below + band.above);
  const iterativeCost = PASSES * matrix.columns.length;

  let isDirect = bandFits && directCost <= iterativeCost;
  let solve = isDirect ? factoriseBand(matrix) : iterativeSolve(matrix);
  return (right) => {
    const scaled = right.map((value, k) => value / scales[k]);
    const solution = solve?.(scaled);
    if (solution || isDirect || !bandFits) return solution;
    solve = factoriseBand(matrix);
    isDirect = true;
    return solve?.(scaled);
  };
}

/** Divides each row by its largest real or imaginary part. Gives the divisor for each number of a right side. */
function scaleRows({ starts, values }: SparseMatrix): Float64Array {
  const n = starts.length - 1;
  const scales = new Float64Array(2 * n);
  for (let i = 0; i < n; i++) {
    let size = 0;
    for (let k = 2 * starts[i]; k < 2 * starts[i + 1]; k++) size = Math.max(size, Math.abs(values[k]));
    for (let k = 2 * starts[i]; k < 2 * starts[i + 1]; k++) values[k] /= size;
    scales[2 * i] = size;
    scales[2 * i + 1] = size;
  }
  return scales;
}
