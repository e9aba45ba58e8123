import { binary, type Expr, number } from "../language/expression.ts";
import { parseConstant } from "../language/formula.ts";
import { InputError, type KeyPath } from "../language/input-error.ts";
import { finite } from "../numbers/complex.ts";
import { Decimal, type ExactPoint } from "../numbers/decimal.ts";
import { complex64 } from "../numbers/float64.ts";
import { complexMultiprecision } from "../numbers/multiprecision/complex.ts";
import { bitsFor, Mpfr } from "../numbers/multiprecision/mpfr.ts";
import type { Point } from "../numbers/point.ts";
import { evaluateConstant } from "../reference/formulas.ts";
import { findFloat64Function } from "../reference/precise.ts";
import type { Quantity, QuantityPair } from "./scene.ts";

/** A pair is the real and the imaginary part. */
export function constantOf(value: Quantity | QuantityPair, path: KeyPath): Expr {
  if (typeof value === "number") return number(value);
  if (typeof value !== "string") {
    const [re, im] = value.map((part, k) => constantOf(part, [...path, k]));
    return binary("+", re, binary("*", im, { kind: "constant", name: "i" }));
  }
  const expr = parseConstant({ path, text: value });
  if (finite(evaluateConstant(complex64, expr))) return expr;
  throw new InputError(`"${value}" is not a finite number; give one that is`, path);
}

export function realConstantOf(value: Quantity, path: KeyPath): Expr {
  const expr = constantOf(value, path);
  if (evaluateConstant(complex64, expr).im === 0) return expr;
  throw new InputError(`expected a real number, but got "${value}"; leave out the imaginary part`, path);
}

export const realOf = (value: Quantity, path: KeyPath): number =>
  evaluateConstant(complex64, realConstantOf(value, path)).re;

export const pointOf = ([x, y]: QuantityPair, path: KeyPath): Point => [
  realOf(x, [...path, 0]),
  realOf(y, [...path, 1]),
];

export const isFormula = (value: Quantity | undefined): boolean => typeof value === "string" && !Decimal.parse(value);

/** A plain number with all its digits. A formula to so many digits, or without them in float64. */
export async function exactOf(value: Quantity, path: KeyPath, digits?: number): Promise<Decimal> {
  const expr = realConstantOf(value, path);
  if (!isFormula(value)) return Decimal.from(value);
  if (digits === undefined) return Decimal.from(evaluateConstant(complex64, expr).re);
  const lacking = findFloat64Function([expr], new Map());
  if (lacking) throw new InputError(`${lacking} is computed only in float64; write this number's digits out`, path);
  const mpfr = await Mpfr.load(bitsFor(digits));
  return mpfr.toDecimal(evaluateConstant(complexMultiprecision(mpfr), expr)[0]);
}

export async function exactPointOf([x, y]: QuantityPair, path: KeyPath, digits?: number): Promise<ExactPoint> {
  return [await exactOf(x, [...path, 0], digits), await exactOf(y, [...path, 1], digits)];
}

/** A tolerance or a radius, which may be far below float64's range. */
export function positiveOf(value: Quantity, path: KeyPath): Decimal {
  // What is left of a power that was copied from a PDF.
  const [, exponent] = /^\s*10[-−–](\d+)\s*$/.exec(String(value)) ?? [];
  if (exponent) throw new InputError(`"${value}" is a difference; for the power, write 1e-${exponent}`, path);
  const power = /^\s*10\s*(?:\^|\*\*)\s*[({]?\s*[-−]\s*(\d+)\s*[)}]?\s*$/.exec(String(value));
  const decimal = Decimal.parse(power ? `1e-${power[1]}` : String(value)) ?? Decimal.from(realOf(value, path));
  if (decimal.sign > 0) return decimal;
  throw new InputError(`expected a positive number such as 1e-3, but got "${value}"`, path);
}
