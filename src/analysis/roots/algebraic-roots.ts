import { type Expr, hasUnknown, integerValue } from "../../language/expression.ts";
import type { Iteration } from "../../language/iteration.ts";
import { polynomialDegree } from "../../language/polynomial.ts";
import * as C from "../../numbers/complex.ts";
import { distance, norm, type Point } from "../../numbers/point.ts";
import { polynomialRoots } from "../../numbers/polynomial/roots.ts";
import { realSystemRoots } from "../../numbers/polynomial/system.ts";
import { coefficientsAbout, coefficientTable, mayVanish } from "./coefficients.ts";

export interface Root {
  readonly point: Point;
  /** How far the true root may be from the point. */
  readonly error: number;
}

/** Beyond this product of degrees, solving a system exactly takes longer than drawing its plane. */
const MAX_BEZOUT_NUMBER = 64;

/** Roots less certain than this are better found from the formula as it was typed. */
const MAX_RELATIVE_ERROR = 1e-3;

/** Roots this certain, relatively, leave nothing to gain. Two that agree as closely are one. */
const FULL_ACCURACY = 1e-13;

/** The equations as they were typed have to vanish within this relative distance of a system's root. */
const SYSTEM_TOLERANCE = 1e-9;

/** The mean of the roots is rounded to so many digits, so that a centre such as 10 is met exactly. */
const CENTRE_DIGITS = 12;

/** All the roots of a polynomial, or all the real ones of a polynomial system, or undefined if they cannot be had. */
export function algebraicRoots(iteration: Iteration): Root[] | undefined {
  return iteration.isSystem ? rootsOfSystem(iteration) : rootsOfEquation(iteration);
}

function rootsOfSystem(iteration: Iteration): Root[] | undefined {
  const { equations } = iteration;
  const degrees = equations.map((equation) => polynomialDegree(equation) ?? Infinity);
  const isSmall = degrees[0] * degrees[1] <= MAX_BEZOUT_NUMBER;
  if (!isSmall) return undefined;
  const [p, q] = equations.map((equation, k) => coefficientTable(iteration, equation, degrees[k]));
  if (!p || !q) return undefined;

  const solves = (point: Point): boolean => {
    const coordinates = point.map((part) => C.complex(part));
    return equations.every((equation) => mayVanish(iteration, equation, coordinates, SYSTEM_TOLERANCE * norm(point)));
  };
  const points = realSystemRoots(p, q);
  return points?.every(solves) ? points.map((point) => ({ point, error: 0 })) : undefined;
}

function rootsOfEquation(iteration: Iteration): Root[] | undefined {
  const [equation] = iteration.equations;
  const degree = polynomialDegree(equation) ?? Infinity;
  if (degree === Infinity) return undefined;
  const roots: Root[] = [];
  for (const factor of factorsOf(equation)) {
    const found = rootsOfFactor(iteration, factor);
    if (!found) return undefined;
    for (const root of found) {
      const isSame = (other: Root): boolean => distance(other.point, root.point) <= FULL_ACCURACY * norm(root.point);
      if (!roots.some(isSame)) roots.push(root);
    }
  }
  return roots;
}

/**
 * Multiplied out about 0, the roots of (z - 10)^12 - 1 blur into one. About their mean they do not, so both are tried.
 */
function rootsOfFactor(iteration: Iteration, polynomial: Expr): Root[] | undefined {
  const aboutZero = coefficientsAbout(iteration, polynomial, C.ZERO);
  if (!aboutZero) return undefined;
  const degree = aboutZero.findLastIndex((coefficient) => !C.isZero(coefficient));
  if (degree < 0) return undefined;
  if (degree === 0) return [];

  const mean = meanOfRoots(aboutZero, degree);
  let best: Root[] | undefined;
  let errorToBeat = MAX_RELATIVE_ERROR;
  for (const centre of C.isZero(mean) ? [C.ZERO] : [C.ZERO, mean]) {
    const coefficients = centre === C.ZERO ? aboutZero : coefficientsAbout(iteration, polynomial, centre);
    if (!coefficients) continue;
    const found = polynomialRoots(coefficients).map((root) => ({ ...root, point: C.add(root.point, centre) }));
    // A multiple root may be simple ones that have blurred, and then the formula as typed does not vanish there.
    const areTrue = found.every(
      ({ point, multiplicity, error }) => multiplicity === 1 || mayVanish(iteration, polynomial, [point], error),
    );
    const relativeError = Math.max(...found.map(({ point, error }) => error / Math.max(1, C.abs(point))));
    if (!areTrue || relativeError >= errorToBeat) continue;
    best = found.map(({ point, error }) => ({ point: [point.re, point.im], error }));
    errorToBeat = relativeError;
    if (relativeError < FULL_ACCURACY) break;
  }
  return best;
}

/** By Vieta's formula, the mean is -a[n-1] / (n a[n]). */
function meanOfRoots(coefficients: readonly C.Complex[], degree: number): C.Complex {
  const { re, im } = C.div(coefficients[degree - 1], C.scale(coefficients[degree], -degree));
  return C.complex(Number(re.toPrecision(CENTRE_DIGITS)), Number(im.toPrecision(CENTRE_DIGITS)));
}

/** What is typed as a product is solved as one, since multiplying out blurs multiple and close roots. */
function factorsOf(expr: Expr): Expr[] {
  if (expr.kind === "negate") return factorsOf(expr.args[0]);
  if (expr.kind !== "binary" || !hasUnknown(expr)) return [expr];
  if (expr.operator === "*") return expr.args.flatMap(factorsOf);
  const keepsRoots = expr.operator === "/" || (expr.operator === "^" && integerValue(expr.args[1]) !== 0);
  return keepsRoots ? factorsOf(expr.args[0]) : [expr];
}
