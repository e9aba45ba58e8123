import { abs, add, type Complex, complex, mul, ZERO } from "../complex.ts";
import { scaleToOne } from "./scaling.ts";

/** p[i][j] is the coefficient of x^i y^j. Rows may differ in length. */
export type Bivariate = readonly (readonly number[])[];

/** A solution of a real system may be complex in both unknowns. */
export type ComplexPoint = readonly [x: Complex, y: Complex];

/** The zero polynomial has the degree -Infinity. */
export const totalDegree = (p: Bivariate): number =>
  Math.max(...p.flatMap((row, i) => row.map((value, j) => (value === 0 ? -Infinity : i + j))));

/** The polynomial without trailing zeros or holes, and with a largest coefficient near 1. The scaling is exact. */
export function normalize(p: Bivariate): Bivariate {
  const largest = Math.max(...p.flat().map(Math.abs));
  const factor = scaleToOne(Math.log2(largest));
  const rows = Array.from(p, (row = []) => Array.from(row, (value = 0) => value * factor));
  const trimmed = rows.map((row) => row.slice(0, row.findLastIndex((value) => value !== 0) + 1));
  return trimmed.slice(0, trimmed.findLastIndex((row) => row.length > 0) + 1);
}

export function swapVariables(p: Bivariate): Bivariate {
  return Array.from({ length: Math.max(...p.map((row) => row.length)) }, (_, j) => p.map((row) => row[j] ?? 0));
}

/** The polynomial in x that is left when y is fixed. */
export const atFixedY = (p: Bivariate, y: Complex): Complex[] =>
  p.map((row) => row.reduceRight((sum, value) => add(mul(sum, y), complex(value)), ZERO));

export function evaluate(p: Bivariate, [x, y]: ComplexPoint): Complex {
  return atFixedY(p, y).reduceRight((sum, value) => add(mul(sum, x), value), ZERO);
}

export const derivativeInX = (p: Bivariate): Bivariate =>
  p.slice(1).map((row, i) => row.map((value) => value * (i + 1)));

export const derivativeInY = (p: Bivariate): Bivariate =>
  p.map((row) => row.slice(1).map((value, j) => value * (j + 1)));

/** Whether a relative change of at most `tolerance` in each coefficient would make p vanish at the point. */
export function vanishes(p: Bivariate, point: ComplexPoint, tolerance: number): boolean {
  const sizeOfX = abs(point[0]);
  const sizeOfY = abs(point[1]);
  const rowBound = (row: readonly number[]) => row.reduceRight((sum, value) => sum * sizeOfY + Math.abs(value), 0);
  const bound = p.reduceRight((sum, row) => sum * sizeOfX + rowBound(row), 0);
  return abs(evaluate(p, point)) <= tolerance * bound;
}
