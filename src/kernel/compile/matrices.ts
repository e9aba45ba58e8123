import { isConstant } from "./graph.ts";
import type { Pair, Pairs } from "./pairs.ts";

/** By rows. A vector has one column, and a number is 1 by 1. */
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

/**
 * Elimination on real entries, with row swaps as selects. Cramer's rule is shorter, but its determinant overflows and
 * cancels where a pivoted solve does not. Solves with one matrix share their factorisation, as equal values.
 */
export function solve(c: Pairs, matrix: Matrix, right: Matrix): Matrix {
  const g = c.graph;
  const n = matrix.length;
  const rows = matrix.map((row, i) => [...row, ...right[i]]);
  for (let k = 0; k < n; k++) {
    const below = rows.flatMap((row, i) => (i > k && !isConstant(row[k].re, 0) ? [i] : []));
    for (const i of below) {
      const [upper, lower] = [rows[k], rows[i]];
      const swap = isConstant(upper[k].re, 0) ? g.constant(1) : g.lt(g.abs(upper[k].re), g.abs(lower[k].re));
      rows[k] = upper.map((entry, j) => c.select(swap, lower[j], entry));
      rows[i] = lower.map((entry, j) => c.select(swap, upper[j], entry));
    }
    for (const i of below) {
      const factor = c.div(rows[i][k], rows[k][k]);
      rows[i] = rows[i].map((entry, j) => c.sub(entry, c.mul(factor, rows[k][j])));
    }
  }
  const solved: Pair[][] = [];
  for (let k = n - 1; k >= 0; k--) {
    solved[k] = right[k].map((_, j) => {
      const rest = solved.reduce((sum, row, i) => c.sub(sum, c.mul(rows[k][i], row[j])), rows[k][n + j]);
      return c.div(rest, rows[k][k]);
    });
  }
  return solved;
}
