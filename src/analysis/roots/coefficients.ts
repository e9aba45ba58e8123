import type { Expr } from "../../language/expression.ts";
import type { Iteration } from "../../language/iteration.ts";
import { expandPolynomial, type Polynomial } from "../../language/polynomial.ts";
import type { Field } from "../../numbers/arithmetic.ts";
import * as C from "../../numbers/complex.ts";
import { complex64 } from "../../numbers/float64.ts";
import { createContext, evaluateFormula } from "../../reference/formulas.ts";

/** A number and a bound on what rounding has done to it. */
interface Rounded {
  readonly value: C.Complex;
  readonly error: number;
}

const rounded = (value: C.Complex, inherited = 0): Rounded => ({
  value,
  error: inherited + (Number.EPSILON / 2) * C.abs(value),
});
const exact = (value: number): Rounded => ({ value: C.complex(value), error: 0 });

const ROUNDED: Field<Rounded> = {
  fromNumber: exact,
  add: (a, b) => rounded(C.add(a.value, b.value), a.error + b.error),
  sub: (a, b) => rounded(C.sub(a.value, b.value), a.error + b.error),
  mul: (a, b) => rounded(C.mul(a.value, b.value), a.error * (C.abs(b.value) + b.error) + b.error * C.abs(a.value)),
  div: (a, b) =>
    rounded(C.div(a.value, b.value), (a.error + b.error * C.abs(C.div(a.value, b.value))) / C.abs(b.value)),
  neg: (a) => ({ value: C.neg(a.value), error: a.error }),
};

function expand(
  iteration: Iteration,
  polynomial: Expr,
  unknown: (index: number) => Polynomial<Rounded>,
): Polynomial<Rounded> {
  const context = createContext(complex64, iteration.parameters);
  return expandPolynomial(polynomial, {
    field: ROUNDED,
    constant: (expr) => rounded(evaluateFormula(context, expr, [])),
    unknown,
  });
}

/** In powers of the first unknown minus `centre`; x^i y^j is at index i + stride j. Nothing if one overflows. */
export function coefficientsOf(
  iteration: Iteration,
  polynomial: Expr,
  stride: number,
  centre: C.Complex,
): C.Complex[] | undefined {
  const shift = C.isZero(centre) ? [] : [[0, { value: centre, error: 0 }] as const];
  const terms = expand(
    iteration,
    polynomial,
    (index) => new Map(index === 0 ? [...shift, [1, exact(1)]] : [[stride, exact(1)]]),
  );
  const coefficients = Array<C.Complex>(Math.max(...terms.keys()) + 1).fill(C.ZERO);
  for (const [power, { value, error }] of terms) {
    if (!Number.isFinite(error)) return undefined;
    // What is left of a leading term that cancels would put a false root near 1e16.
    if (C.abs(value) > error) coefficients[power] = value;
  }
  return coefficients;
}

/** Whether the polynomial, evaluated as it was typed, can be 0 within `radius` of the point. */
export function mayVanish(
  iteration: Iteration,
  polynomial: Expr,
  point: readonly C.Complex[],
  radius: number,
): boolean {
  const [result] = expand(iteration, polynomial, (index) => new Map([[0, rounded(point[index], radius)]])).values();
  return C.abs(result.value) <= 8 * result.error;
}
