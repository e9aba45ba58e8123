// Multiplies a typed polynomial out, and carries a bound on the rounding error along (running error analysis).

import type { Expr } from "../../language/expression.ts";
import type { Iteration } from "../../language/iteration.ts";
import { expandPolynomial, type Polynomial } from "../../language/polynomial.ts";
import type { Field } from "../../numbers/arithmetic.ts";
import * as C from "../../numbers/complex.ts";
import { complex64 } from "../../numbers/float64.ts";
import type { Bivariate } from "../../numbers/polynomial/bivariate.ts";
import { createContext, evaluateFormula } from "../../reference/formulas.ts";

/** A number and a bound on what rounding has done to it. */
interface Rounded {
  readonly value: C.Complex;
  readonly error: number;
}

/** The bounds are of first order, so a value counts as nonzero only beyond this multiple of its bound. */
const SAFETY_FACTOR = 8;

/** A result has the error that it inherits from its operands, and half a unit in its own last place. */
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
  div(a, b) {
    const quotient = C.div(a.value, b.value);
    return rounded(quotient, (a.error + b.error * C.abs(quotient)) / C.abs(b.value));
  },
  neg: (a) => ({ value: C.neg(a.value), error: a.error }),
};

/** The polynomial, with each unknown replaced by a polynomial in one variable. */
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

const monomial = (power: number): Polynomial<Rounded> => new Map([[power, exact(1)]]);

/** The coefficients of a polynomial in one unknown, in powers of t = z - centre, or undefined if one overflows. */
export function coefficientsAbout(iteration: Iteration, polynomial: Expr, centre: C.Complex): C.Complex[] | undefined {
  const shifted = (): Polynomial<Rounded> => {
    if (C.isZero(centre)) return monomial(1);
    return new Map([
      [0, { value: centre, error: 0 }],
      [1, exact(1)],
    ]);
  };
  return coefficientsOf(expand(iteration, polynomial, shifted));
}

/** The coefficients of a real polynomial in two unknowns, or undefined if one overflows. */
export function coefficientTable(iteration: Iteration, polynomial: Expr, degree: number): Bivariate | undefined {
  // With x = t and y = t^stride (Kronecker substitution), x^i y^j is the power i + stride j of one variable.
  const stride = degree + 1;
  const flat = coefficientsOf(expand(iteration, polynomial, (index) => monomial(index === 0 ? 1 : stride)));
  if (!flat) return undefined;
  const row = (i: number): number[] => Array.from({ length: stride - i }, (_, j) => flat[i + stride * j]?.re ?? 0);
  return Array.from({ length: stride }, (_, i) => row(i));
}

function coefficientsOf(terms: Polynomial<Rounded>): C.Complex[] | undefined {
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
  const asConstant = (index: number): Polynomial<Rounded> => new Map([[0, rounded(point[index], radius)]]);
  const [result] = expand(iteration, polynomial, asConstant).values();
  return C.abs(result.value) <= SAFETY_FACTOR * result.error;
}
