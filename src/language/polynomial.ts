import type { Field } from "../numbers/arithmetic.ts";
import { type Expr, hasUnknown, integerValue } from "./expression.ts";

const MAX_DEGREE = 1000;

/** Coefficients by power. Powers that do not occur are absent. */
export type Polynomial<T> = ReadonlyMap<number, T>;

/** The total degree as the formula is written, with x^0 as high as x, or nothing if it is no polynomial of at most `MAX_DEGREE`. */
export function polynomialDegree(formula: Expr): number | undefined {
  const degree = degreeOf(formula);
  return degree <= MAX_DEGREE ? degree : undefined;
}

function degreeOf(expr: Expr): number {
  if (expr.kind === "unknown") return 1;
  if (expr.kind === "negate") return degreeOf(expr.args[0]);
  if (expr.kind !== "binary") return hasUnknown(expr) ? Infinity : 0;
  const [left, right] = expr.args.map(degreeOf);
  if (expr.operator === "+" || expr.operator === "-") return Math.max(left, right);
  if (expr.operator === "*") return left + right;
  if (right > 0) return Infinity;
  if (expr.operator === "/" || left === 0) return left;
  const exponent = integerValue(expr.args[1]) ?? -1;
  return exponent < 0 || left === Infinity ? Infinity : left * Math.max(1, exponent);
}

export interface Expansion<T> {
  readonly field: Field<T>;
  /** The value of a part without unknowns. */
  constant(expr: Expr): T;
  /** What to put for an unknown: `t + w` shifts the polynomial, and `w^k` packs a second unknown into the powers. */
  unknown(index: number): Polynomial<T>;
}

/** Multiplies out a formula that has a `polynomialDegree`. */
export function expandPolynomial<T>(formula: Expr, expansion: Expansion<T>): Polynomial<T> {
  const { field } = expansion;
  const collect = (terms: Iterable<readonly [number, T]>): Polynomial<T> => {
    const sum = new Map<number, T>();
    for (const [power, value] of terms) {
      const earlier = sum.get(power);
      sum.set(power, earlier === undefined ? value : field.add(earlier, value));
    }
    return sum;
  };
  const map = (p: Polynomial<T>, change: (value: T) => T): Polynomial<T> =>
    new Map([...p].map(([power, value]) => [power, change(value)]));
  const multiply = (p: Polynomial<T>, q: Polynomial<T>): Polynomial<T> =>
    collect([...p].flatMap(([i, a]) => [...q].map(([j, b]) => [i + j, field.mul(a, b)] as const)));

  const expand = (expr: Expr): Polynomial<T> => {
    if (expr.kind === "unknown") return expansion.unknown(expr.index);
    if (expr.kind === "negate") return map(expand(expr.args[0]), field.neg);
    if (expr.kind !== "binary" || !hasUnknown(expr)) return new Map([[0, expansion.constant(expr)]]);
    const left = expand(expr.args[0]);
    const right = expr.args[1];
    if (expr.operator === "+") return collect([...left, ...expand(right)]);
    if (expr.operator === "-") return collect([...left, ...map(expand(right), field.neg)]);
    if (expr.operator === "*") return multiply(left, expand(right));
    if (expr.operator === "/") return map(left, (value) => field.div(value, expansion.constant(right)));
    let power: Polynomial<T> = new Map([[0, field.fromNumber(1)]]);
    for (let k = integerValue(right) ?? 0; k > 0; k--) power = multiply(power, left);
    return power;
  };
  return expand(formula);
}
