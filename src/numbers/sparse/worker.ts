import type { SparseMatrix } from "./matrix.ts";
import { sparseSolver } from "./solve.ts";

/** The entry point of a thread. */
export const answer = ({
  matrix,
  right,
}: {
  matrix: SparseMatrix;
  right: Float64Array;
}): [Float64Array | undefined] => [sparseSolver(matrix)(right)];
