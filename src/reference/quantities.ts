import type { Operator } from "../language/expression.ts";
import type { Arithmetic } from "../numbers/arithmetic.ts";
import { solveLinear } from "../numbers/linear-solve.ts";
import { operate } from "./formulas.ts";

/** A value in a scheme: a number, or a matrix by rows. A vector is a matrix of one column. */
export type Quantity<T> = { readonly number: T } | { readonly rows: T[][] };

export function identity<T>(arithmetic: Arithmetic<T>, n: number): T[][] {
  return Array.from({ length: n }, (_, i) =>
    Array.from({ length: n }, (_, j) => arithmetic.fromNumber(i === j ? 1 : 0)),
  );
}

export function mapEntries<T>(quantity: Quantity<T>, change: (entry: T, i: number, j: number) => T): Quantity<T> {
  if ("number" in quantity) return { number: change(quantity.number, 0, 0) };
  return { rows: quantity.rows.map((row, i) => row.map((entry, j) => change(entry, i, j))) };
}

/** The shapes have been checked, so every pair that arrives here has a meaning. */
export function combine<T>(
  arithmetic: Arithmetic<T>,
  operator: Operator,
  left: Quantity<T>,
  right: Quantity<T>,
): Quantity<T> {
  if ("number" in left && "number" in right)
    return { number: operate(arithmetic, operator, left.number, right.number) };
  if ("number" in left) return mapEntries(right, (entry) => operate(arithmetic, operator, left.number, entry));
  if ("rows" in right) {
    if (operator === "*") return { rows: multiply(arithmetic, left.rows, right.rows) };
    if (operator === "\\") return { rows: solveLinear(arithmetic, left.rows, right.rows) };
    return mapEntries(left, (entry, i, j) => operate(arithmetic, operator, entry, right.rows[i][j]));
  }
  if (operator === "^") return { rows: power(arithmetic, left.rows, arithmetic.realPart(right.number)) };
  if (operator === "\\") return combine(arithmetic, "*", right, { rows: power(arithmetic, left.rows, -1) });
  return mapEntries(left, (entry) => operate(arithmetic, operator, entry, right.number));
}

function multiply<T>({ add, mul }: Arithmetic<T>, a: T[][], b: T[][]): T[][] {
  return a.map((row) => b[0].map((_, j) => row.map((entry, k) => mul(entry, b[k][j])).reduce((s, t) => add(s, t))));
}

function power<T>(arithmetic: Arithmetic<T>, matrix: T[][], exponent: number): T[][] {
  let result = identity(arithmetic, matrix.length);
  for (let k = 0; k < Math.abs(exponent); k++) {
    result = exponent > 0 ? multiply(arithmetic, matrix, result) : solveLinear(arithmetic, matrix, result);
  }
  return result;
}
