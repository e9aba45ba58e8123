import { type Expr, hasUnknown, integerValue } from "../language/expression.ts";
import type { Iteration } from "../language/iteration.ts";
import { expandPolynomial, polynomialDegree } from "../language/polynomial.ts";
import type { Field } from "../numbers/arithmetic.ts";
import * as C from "../numbers/complex.ts";
import { complex64 } from "../numbers/float64.ts";
import { distance, norm, type Point } from "../numbers/point.ts";
import { createContext, evaluateFormula } from "../reference/formulas.ts";
import { polynomialRoots } from "./polynomial/roots.ts";
import { type Bivariate, realSystemRoots } from "./polynomial/system.ts";

export interface Root {
  readonly point: Point;
  /** How far the true root may be from the point. */
  readonly error: number;
}

/** Beyond this product of degrees, solving a system exactly takes longer than drawing its plane. */
const MAX_BEZOUT_NUMBER = 64;

/** All the roots of a polynomial, or all the real ones of a polynomial system. Nothing if the list cannot be had. */
export function algebraicRoots(iteration: Iteration): Root[] | undefined {
  const degrees = iteration.equations.map((equation) => polynomialDegree(equation) ?? Infinity);
  if (iteration.isSystem) {
    if (!(degrees[0] * degrees[1] <= MAX_BEZOUT_NUMBER)) return undefined;
    const [p, q] = iteration.equations.map((equation, k) => coefficientTable(iteration, equation, degrees[k] + 1));
    return p && q && realSystemRoots(p, q)?.map((point) => ({ point, error: 0 }));
  }
  if (degrees[0] === Infinity) return undefined;
  const roots: Root[] = [];
  for (const factor of factorsOf(iteration.equations[0])) {
    const coefficients = coefficientsOf(iteration, factor, 0);
    if (!coefficients || coefficients.every(C.isZero)) return undefined;
    for (const { point, error } of polynomialRoots(coefficients)) {
      const root: Root = { point: [point.re, point.im], error };
      const isSame = (other: Root): boolean => distance(other.point, root.point) <= 1e-13 * norm(root.point);
      if (!roots.some(isSame)) roots.push(root);
    }
  }
  return roots;
}

/** What is typed as a product is solved as one, since multiplying out blurs multiple and close roots. */
function factorsOf(expr: Expr): Expr[] {
  if (expr.kind === "negate") return factorsOf(expr.args[0]);
  if (expr.kind !== "binary" || !hasUnknown(expr)) return [expr];
  if (expr.operator === "*") return expr.args.flatMap(factorsOf);
  const keepsRoots = expr.operator === "/" || (expr.operator === "^" && integerValue(expr.args[1]) !== 0);
  return keepsRoots ? factorsOf(expr.args[0]) : [expr];
}

function coefficientTable(iteration: Iteration, equation: Expr, stride: number): Bivariate | undefined {
  const flat = coefficientsOf(iteration, equation, stride);
  const at = (i: number, j: number): number => flat?.[i + stride * j]?.re ?? 0;
  return flat && Array.from({ length: stride }, (_, i) => Array.from({ length: stride - i }, (_, j) => at(i, j)));
}

/** A number, and how large it would be had nothing cancelled. */
interface Bounded {
  readonly value: C.Complex;
  readonly bound: number;
}

const bounded = (value: C.Complex): Bounded => ({ value, bound: C.abs(value) });

const BOUNDED: Field<Bounded> = {
  fromNumber: (value) => bounded(C.complex(value)),
  add: (a, b) => ({ value: C.add(a.value, b.value), bound: a.bound + b.bound }),
  sub: (a, b) => ({ value: C.sub(a.value, b.value), bound: a.bound + b.bound }),
  mul: (a, b) => ({ value: C.mul(a.value, b.value), bound: a.bound * b.bound }),
  div: (a, b) => ({ value: C.div(a.value, b.value), bound: a.bound / C.abs(b.value) }),
  neg: (a) => ({ value: C.neg(a.value), bound: a.bound }),
};

/** x^i y^j is at index i + stride j. */
function coefficientsOf(iteration: Iteration, polynomial: Expr, stride: number): C.Complex[] | undefined {
  const context = createContext(complex64, iteration.parameters);
  const terms = expandPolynomial(polynomial, {
    field: BOUNDED,
    constant: (expr) => bounded(evaluateFormula(context, expr, [])),
    unknown: (index) => new Map([[index === 0 ? 1 : stride, bounded(C.ONE)]]),
  });
  const coefficients = Array<C.Complex>(Math.max(...terms.keys()) + 1).fill(C.ZERO);
  for (const [power, { value, bound }] of terms) {
    if (!Number.isFinite(bound)) return undefined;
    // What is left of a leading term that cancels would put a false root near 1e16.
    if (C.abs(value) > 4 * Number.EPSILON * bound) coefficients[power] = value;
  }
  return coefficients;
}
