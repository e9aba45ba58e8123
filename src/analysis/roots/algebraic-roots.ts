import { type Expr, hasUnknown, integerValue } from "../../language/expression.ts";
import type { Iteration } from "../../language/iteration.ts";
import { polynomialDegree } from "../../language/polynomial.ts";
import * as C from "../../numbers/complex.ts";
import { distance, norm, type Point } from "../../numbers/point.ts";
import { polynomialRoots } from "../../numbers/polynomial/roots.ts";
import { type Bivariate, realSystemRoots } from "../../numbers/polynomial/system.ts";
import { coefficientsOf, mayVanish } from "./coefficients.ts";

export interface Root {
  readonly point: Point;
  /** How far the true root may be from the point. */
  readonly error: number;
}

/** Beyond this product of degrees, solving a system exactly takes longer than drawing its plane. */
const MAX_BEZOUT_NUMBER = 64;

/** Roots less certain than this are better found from the formula as it was typed. */
const MAX_RELATIVE_ERROR = 1e-3;

/** All the roots of a polynomial, or all the real ones of a polynomial system. Nothing if the list cannot be had. */
export function algebraicRoots(iteration: Iteration): Root[] | undefined {
  const degrees = iteration.equations.map((equation) => polynomialDegree(equation) ?? Infinity);
  if (iteration.isSystem) {
    if (!(degrees[0] * degrees[1] <= MAX_BEZOUT_NUMBER)) return undefined;
    const [p, q] = iteration.equations.map((equation, k) => coefficientTable(iteration, equation, degrees[k] + 1));
    const points = p && q && realSystemRoots(p, q);
    const solves = (point: Point): boolean =>
      iteration.equations.every((equation) =>
        mayVanish(
          iteration,
          equation,
          point.map((part) => C.complex(part)),
          1e-9 * norm(point),
        ),
      );
    return points?.every(solves) ? points.map((point) => ({ point, error: 0 })) : undefined;
  }
  if (degrees[0] === Infinity) return undefined;
  const roots: Root[] = [];
  for (const factor of factorsOf(iteration.equations[0])) {
    const found = rootsOf(iteration, factor);
    if (!found) return undefined;
    for (const root of found) {
      const isSame = (other: Root): boolean => distance(other.point, root.point) <= 1e-13 * norm(root.point);
      if (!roots.some(isSame)) roots.push(root);
    }
  }
  return roots;
}

/** Multiplied out about 0, the roots of (z - 10)^12 - 1 blur into one. About their mean they do not. */
function rootsOf(iteration: Iteration, polynomial: Expr): Root[] | undefined {
  const plain = coefficientsOf(iteration, polynomial, 0, C.ZERO);
  const degree = plain?.findLastIndex((coefficient) => !C.isZero(coefficient)) ?? -1;
  if (!plain || degree <= 0) return degree === 0 ? [] : undefined;
  const mean = C.div(plain[degree - 1], C.scale(plain[degree], -degree));
  const rounded = C.complex(Number(mean.re.toPrecision(12)), Number(mean.im.toPrecision(12)));

  let best: { roots: Root[]; error: number } | undefined;
  for (const centre of C.isZero(rounded) ? [C.ZERO] : [C.ZERO, rounded]) {
    const coefficients = centre === C.ZERO ? plain : coefficientsOf(iteration, polynomial, 0, centre);
    const found = polynomialRoots(coefficients ?? []).map((root) => ({ ...root, point: C.add(root.point, centre) }));
    const isTrue = found.every(
      ({ point, multiplicity, error }) => multiplicity === 1 || mayVanish(iteration, polynomial, [point], error),
    );
    const error = Math.max(...found.map((root) => root.error / Math.max(1, C.abs(root.point))));
    if (!coefficients || !isTrue || error >= (best?.error ?? MAX_RELATIVE_ERROR)) continue;
    best = { roots: found.map((root) => ({ point: [root.point.re, root.point.im], error: root.error })), error };
    if (error < 1e-13) break;
  }
  return best?.roots;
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
  const flat = coefficientsOf(iteration, equation, stride, C.ZERO);
  const at = (i: number, j: number): number => flat?.[i + stride * j]?.re ?? 0;
  return flat && Array.from({ length: stride }, (_, i) => Array.from({ length: stride - i }, (_, j) => at(i, j)));
}
