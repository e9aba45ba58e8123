import { binary, type Expr, number } from "../language/expression.ts";
import { parseConstant } from "../language/formula.ts";
import { InputError, type KeyPath, wrongValue } from "../language/input-error.ts";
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
  throw wrongValue(`expected a real number, but got "${value}"; leave out the imaginary part`, path);
}

export const realOf = (value: Quantity, path: KeyPath): number =>
  evaluateConstant(complex64, realConstantOf(value, path)).re;

export const pointOf = ([x, y]: QuantityPair, path: KeyPath): Point => [
  realOf(x, [...path, 0]),
  realOf(y, [...path, 1]),
];

export const isFormula = (value: Quantity | undefined): boolean => typeof value === "string" && !Decimal.parse(value);

/** A plain number keeps all its digits. A formula is evaluated to so many `digits`, or without them in float64. */
export async function exactOf(value: Quantity, path: KeyPath, digits?: number): Promise<Decimal> {
  const expr = realConstantOf(value, path);
  if (!isFormula(value)) return Decimal.from(value);
  if (digits === undefined) return Decimal.from(evaluateConstant(complex64, expr).re);
  const lacking = findFloat64Function([expr], new Map());
  if (lacking) throw new InputError(`${lacking} is computed only in float64; write this number's digits out`, path);
  const mpfr = await Mpfr.load(bitsFor(digits));
  const [real] = evaluateConstant(complexMultiprecision(mpfr), expr);
  return mpfr.toDecimal(real);
}

export async function exactPointOf([x, y]: QuantityPair, path: KeyPath, digits?: number): Promise<ExactPoint> {
  return [await exactOf(x, [...path, 0], digits), await exactOf(y, [...path, 1], digits)];
}

/** This is what is left of a power of ten that was copied from a PDF, such as 10−3. */
const FLATTENED_POWER = /^\s*10[-−–](\d+)\s*$/;
/** A power such as 10^-400 or 10**(-400) is read as text, since float64 would make it 0. */
const NEGATIVE_POWER_OF_TEN = /^\s*10\s*(?:\^|\*\*)\s*[({]?\s*[-−]\s*(\d+)\s*[)}]?\s*$/;

/** A tolerance or a radius, which may be far below float64's range. */
export function positiveOf(value: Quantity, path: KeyPath): Decimal {
  const text = String(value);
  const lostExponent = FLATTENED_POWER.exec(text)?.[1];
  if (lostExponent) throw new InputError(`"${value}" is a difference; for the power, write 1e-${lostExponent}`, path);
  const exponent = NEGATIVE_POWER_OF_TEN.exec(text)?.[1];
  const decimal = Decimal.parse(exponent ? `1e-${exponent}` : text) ?? Decimal.from(realOf(value, path));
  if (decimal.sign > 0) return decimal;
  throw wrongValue(`expected a positive number such as 1e-3, but got "${value}"`, path);
}
