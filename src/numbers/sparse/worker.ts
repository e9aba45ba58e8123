import type { SparseMatrix } from "./matrix.ts";
import { sparseSolver } from "./solve.ts";

export interface LinearSystem {
  readonly matrix: SparseMatrix;
  readonly right: Float64Array;
}

/** The entry point of a thread that solves linear systems. */
export function answer({ matrix, right }: LinearSystem): [solution: Float64Array | undefined] {
  const solve = sparseSolver(matrix);
  return [solve(right)];
}
