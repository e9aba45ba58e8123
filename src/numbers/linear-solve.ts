// Gaussian elimination in any arithmetic, for the interpreter. `lu.ts` has the faster one for float64 alone.

import { type Arithmetic, compareSizes } from "./arithmetic.ts";

/** The factors of P A = L U. */
interface Factors<T> {
  /** L is below the diagonal, without its ones. U is the rest. */
  readonly rows: readonly (readonly T[])[];
  /** Row i of P A is row `order[i]` of A. */
  readonly order: readonly number[];
}

/** A system with more unknowns than a plane has is large. */
const isLarge = (n: number): boolean => n > 2;

/**
 * Solves `matrix * result = right`, both given by rows, with partial pivoting: L y = P b, and then U x = y. A zero
 * pivot gives non-finite entries.
 */
export function solveLinear<T>(arithmetic: Arithmetic<T>, matrix: readonly T[][], right: readonly T[][]): T[][] {
  const { sub, mul, div } = arithmetic;
  const n = matrix.length;
  const { rows, order } = isLarge(n) ? factoriseOnce(arithmetic, matrix) : factorise(arithmetic, matrix);
  const result = order.map((i) => right[i].slice());
  for (let column = 0; column < result[0].length; column++) {
    /** Entry i, less the terms of the unknowns from `from` up to but not including `to`. */
    const eliminate = (i: number, from: number, to: number): T => {
      let rest = result[i][column];
      for (let j = from; j < to; j++) {
        if (!canSkip(arithmetic, n, rows[i][j])) rest = sub(rest, mul(rows[i][j], result[j][column]));
      }
      return rest;
    };
    for (let i = 1; i < n; i++) result[i][column] = eliminate(i, 0, i);
    for (let i = n - 1; i >= 0; i--) result[i][column] = div(eliminate(i, i + 1, n), rows[i][i]);
  }
  return result;
}

/** Large systems are mostly sparse, so their zeros are skipped. In a plane, zero times an overflow has to stay NaN. */
function canSkip<T>({ log2Size, magnitude }: Arithmetic<T>, n: number, entry: T): boolean {
  if (!isLarge(n)) return false;
  return log2Size ? log2Size(entry) === -Infinity : magnitude(entry) === 0;
}

const knownFactors = new WeakMap<object, Factors<unknown>>();

/** A scheme solves with one matrix several times. No matrix is ever changed, or used in two arithmetics. */
function factoriseOnce<T>(arithmetic: Arithmetic<T>, matrix: readonly T[][]): Factors<T> {
  const factors = (knownFactors.get(matrix) as Factors<T> | undefined) ?? factorise(arithmetic, matrix);
  knownFactors.set(matrix, factors);
  return factors;
}

function factorise<T>(arithmetic: Arithmetic<T>, matrix: readonly T[][]): Factors<T> {
  const { sub, mul, div } = arithmetic;
  const n = matrix.length;
  const rows = matrix.map((row) => row.slice());
  const order = matrix.map((_, i) => i);
  for (let k = 0; k < n - 1; k++) {
    // The largest entry of column k becomes the pivot.
    for (let i = k + 1; i < n; i++) {
      if (compareSizes(arithmetic, rows[i][k], rows[k][k]) > 0) {
        [rows[k], rows[i]] = [rows[i], rows[k]];
        [order[k], order[i]] = [order[i], order[k]];
      }
    }
    const filledColumns: number[] = [];
    for (let j = k + 1; j < n; j++) {
      if (!canSkip(arithmetic, n, rows[k][j])) filledColumns.push(j);
    }
    for (let i = k + 1; i < n; i++) {
      if (canSkip(arithmetic, n, rows[i][k])) continue;
      rows[i][k] = div(rows[i][k], rows[k][k]);
      for (const j of filledColumns) rows[i][j] = sub(rows[i][j], mul(rows[i][k], rows[k][j]));
    }
  }
  return { rows, order };
}
