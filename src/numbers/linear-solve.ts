import type { Arithmetic } from "./arithmetic.ts";

/** Solves `matrix * result = right`, both given by rows, with partial pivoting. A zero pivot gives non-finite entries. */
export function solveLinear<T>(arithmetic: Arithmetic<T>, matrix: readonly T[][], right: readonly T[][]): T[][] {
  const { sub, mul, div, magnitude } = arithmetic;
  const n = matrix.length;
  const rows = matrix.map((row, i) => [...row, ...right[i]]);
  for (let k = 0; k < n; k++) {
    for (let i = k + 1; i < n; i++) {
      if (magnitude(rows[i][k]) > magnitude(rows[k][k])) [rows[k], rows[i]] = [rows[i], rows[k]];
    }
    for (let i = k + 1; i < n; i++) {
      const factor = div(rows[i][k], rows[k][k]);
      rows[i] = rows[i].map((entry, j) => sub(entry, mul(factor, rows[k][j])));
    }
  }
  const result: T[][] = [];
  for (let k = n - 1; k >= 0; k--) {
    result[k] = rows[k].slice(n).map((entry, column) => {
      let rest = entry;
      for (let j = k + 1; j < n; j++) rest = sub(rest, mul(rows[k][j], result[j][column]));
      return div(rest, rows[k][k]);
    });
  }
  return result;
}
