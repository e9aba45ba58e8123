import { isConstant } from "./graph.ts";
import type { Pair, Pairs } from "./pairs.ts";

/** A matrix is a list of rows. A vector has one column, and a number is 1 by 1. */
export type Matrix = readonly (readonly Pair[])[];

export const column = (entries: readonly Pair[]): Matrix => entries.map((entry) => [entry]);

export const isNumber = (matrix: Matrix): boolean => matrix.length === 1;

export function mapMatrix(matrix: Matrix, change: (entry: Pair, i: number, j: number) => Pair): Matrix {
  return matrix.map((row, i) => row.map((entry, j) => change(entry, i, j)));
}

export function identityMatrix(c: Pairs, n: number): Matrix {
  return Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => c.pair(i === j ? 1 : 0)));
}

export function product(c: Pairs, a: Matrix, b: Matrix): Matrix {
  return a.map((row) =>
    b[0].map((_, j) => row.reduce((sum, entry, k) => c.add(sum, c.mul(entry, b[k][j])), c.pair(0))),
  );
}

/** The rows of a matrix, each followed by its right-hand sides. */
type Augmented = (readonly Pair[])[];

/**
 * Gaussian elimination with partial pivoting, on real entries. Cramer's rule is shorter, but its determinant overflows
 * and cancels where a pivoted solve does not. Solves with one matrix share their factorisation, as equal values.
 */
export function solve(c: Pairs, matrix: Matrix, right: Matrix): Matrix {
  const rows: Augmented = matrix.map((row, i) => [...row, ...right[i]]);
  for (let k = 0; k < rows.length; k++) eliminateColumn(c, rows, k);
  return substituteBack(c, rows);
}

/** Rows whose entry in this column is the constant 0 are left alone. */
function eliminateColumn(c: Pairs, rows: Augmented, k: number): void {
  const below = [...rows.keys()].filter((i) => i > k && !isConstant(rows[i][k].re, 0));
  for (const i of below) swapIfLarger(c, rows, k, i);
  for (const i of below) {
    const factor = c.div(rows[i][k], rows[k][k]);
    rows[i] = rows[i].map((entry, j) => c.sub(entry, c.mul(factor, rows[k][j])));
  }
}

/** Swaps rows k and i if that gives the larger pivot. A kernel has no branches, so every entry is a select. */
function swapIfLarger(c: Pairs, rows: Augmented, k: number, i: number): void {
  const g = c.graph;
  const upper = rows[k];
  const lower = rows[i];
  const swap = isConstant(upper[k].re, 0) ? g.constant(1) : g.lt(g.abs(upper[k].re), g.abs(lower[k].re));
  rows[k] = upper.map((entry, j) => c.select(swap, lower[j], entry));
  rows[i] = lower.map((entry, j) => c.select(swap, upper[j], entry));
}

/** x_k = (b_k - Σ u_ki x_i) / u_kk, where the sum is over i > k. */
function substituteBack(c: Pairs, rows: Augmented): Matrix {
  const n = rows.length;
  const solved: Pair[][] = [];
  for (let k = n - 1; k >= 0; k--) {
    const rightSides = rows[k].slice(n);
    solved[k] = rightSides.map((rightSide, j) => {
      let rest = rightSide;
      for (let i = k + 1; i < n; i++) rest = c.sub(rest, c.mul(rows[k][i], solved[i][j]));
      return c.div(rest, rows[k][k]);
    });
  }
  return solved;
}
