import { binary, type Expr, number } from "../language/expression.ts";
import { parseConstant } from "../language/formula.ts";
import { InputError, type KeyPath } from "../language/input-error.ts";
import { finite } from "../numbers/complex.ts";
import { complex64 } from "../numbers/float64.ts";
import type { Point } from "../numbers/point.ts";
import { evaluateConstant } from "../reference/formulas.ts";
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

export function realOf(value: Quantity, path: KeyPath): number {
  const { re, im } = evaluateConstant(complex64, constantOf(value, path));
  if (im !== 0) throw new InputError(`expected a real number, but got "${value}"; leave out the imaginary part`, path);
  return re;
}

export const pointOf = ([x, y]: QuantityPair, path: KeyPath): Point => [
  realOf(x, [...path, 0]),
  realOf(y, [...path, 1]),
];
