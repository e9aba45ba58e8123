import { type Arithmetic, compareSizes } from "./arithmetic.ts";

/** The multipliers below the diagonal and the upper triangle, with the matrix's rows in the order of `order`. */
interface Factors<T> {
  readonly rows: readonly (readonly T[])[];
  readonly order: readonly number[];
}

/** A scheme solves with one matrix several times. No matrix is ever changed, or used in two arithmetics. */
const known = new WeakMap<object, Factors<unknown>>();

/** Solves `matrix * result = right`, both given by rows, with partial pivoting. A zero pivot gives non-finite entries. */
export function solveLinear<T>(arithmetic: Arithmetic<T>, matrix: readonly T[][], right: readonly T[][]): T[][] {
  const { sub, mul, div } = arithmetic;
  const n = matrix.length;
  const { rows, order } = (n > 2 && (known.get(matrix) as Factors<T>)) || factorise(arithmetic, matrix);
  if (n > 2) known.set(matrix, { rows, order });
  const result = order.map((i) => right[i].slice());
  for (let column = 0; column < result[0].length; column++) {
    const eliminate = (i: number, from: number, to: number): T => {
      let rest = result[i][column];
      for (let j = from; j < to; j++)
        if (!isSkipped(arithmetic, n, rows[i][j])) rest = sub(rest, mul(rows[i][j], result[j][column]));
      return rest;
    };
    for (let i = 1; i < n; i++) result[i][column] = eliminate(i, 0, i);
    for (let i = n - 1; i >= 0; i--) result[i][column] = div(eliminate(i, i + 1, n), rows[i][i]);
  }
  return result;
}

/** Large systems are mostly sparse. In a plane's, a zero times an overflow has to stay a breakdown. */
const isSkipped = <T>({ log2Size, magnitude }: Arithmetic<T>, n: number, entry: T): boolean =>
  n > 2 && (log2Size ? log2Size(entry) === -Infinity : magnitude(entry) === 0);

function factorise<T>(arithmetic: Arithmetic<T>, matrix: readonly T[][]): Factors<T> {
  const { sub, mul, div } = arithmetic;
  const n = matrix.length;
  const rows = matrix.map((row) => row.slice());
  const order = matrix.map((_, i) => i);
  for (let k = 0; k < n - 1; k++) {
    for (let i = k + 1; i < n; i++) {
      if (!(compareSizes(arithmetic, rows[i][k], rows[k][k]) > 0)) continue;
      [rows[k], rows[i], order[k], order[i]] = [rows[i], rows[k], order[i], order[k]];
    }
    const columns: number[] = [];
    for (let j = k + 1; j < n; j++) if (!isSkipped(arithmetic, n, rows[k][j])) columns.push(j);
    for (let i = k + 1; i < n; i++) {
      if (isSkipped(arithmetic, n, rows[i][k])) continue;
      rows[i][k] = div(rows[i][k], rows[k][k]);
      for (const j of columns) rows[i][j] = sub(rows[i][j], mul(rows[i][k], rows[k][j]));
    }
  }
  return { rows, order };
}
