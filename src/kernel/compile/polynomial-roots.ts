// All the roots of a polynomial whose coefficients differ from pixel to pixel. Coefficients ascend, and the first and the
// last are not zero. None of these formulas is safe on its own: `aberthSweep` and `roundingError` tell whether to trust them.

import { START_ANGLE } from "../../numbers/polynomial/aberth.ts";
import { COMPLEX_FUNCTIONS } from "./complex-functions.ts";
import { FORMATS, type Value } from "./ir.ts";
import type { Pair, Pairs } from "./pairs.ts";

/** `closedFormRoots` goes up to this degree. */
export const CLOSED_FORM_DEGREE = 3;

/** Convergence is cubic, so after a step this small, relatively, a root is as good as the word allows. */
const LAST_STEP = { f32: 1e-2, f64: 1e-6 };
/** Rounding can split a double root by about the square root of its unit. Points that are relatively closer may be one root. */
const LEAST_GAP = { f32: 1e-3, f64: 1e-6 };

export function closedFormRoots(c: Pairs, coefficients: readonly Pair[]): Pair[] {
  const [constant, linear, quadratic] = coefficients;
  if (coefficients.length === 2) return [c.neg(c.div(constant, linear))];
  if (coefficients.length === 3) return quadraticRoots(c, quadratic, linear, constant);
  return cubicRoots(c, coefficients);
}

/** The roots of a z^2 + b z + d are q / a and d / q, where q = -(b ± sqrt(b^2 - 4 a d)) / 2 does not cancel. */
function quadraticRoots(c: Pairs, a: Pair, b: Pair, d: Pair): Pair[] {
  const q = c.scale(plusRootOf(c, b, c.sub(c.mul(b, b), c.scale(c.mul(a, d), 4))), -0.5);
  return [c.div(q, a), c.div(d, q)];
}

/** term ± sqrt(square), with the sign that gives the larger modulus. */
function plusRootOf(c: Pairs, term: Pair, square: Pair): Pair {
  const g = c.graph;
  const root = COMPLEX_FUNCTIONS.sqrt(c, square);
  const opposes = g.lt(g.add(g.mul(term.re, root.re), g.mul(term.im, root.im)), 0);
  return c.add(term, c.select(opposes, c.neg(root), root));
}

/**
 * Cardano's formula for z^3 + 3 s z^2 + b z + d. With Q = s^2 - b / 3, R = s^3 - s b / 2 + d / 2 and
 * A^3 = -(R ± sqrt(R^2 - Q^3)), the roots are A + Q / A - s for the three values of A. That sum cancels for the smaller
 * roots, so only the largest is taken from it. Vieta's formulas give the product and the sum of the other two.
 */
function cubicRoots(c: Pairs, coefficients: readonly Pair[]): Pair[] {
  const g = c.graph;
  const [d, b, a] = coefficients.map((coefficient) => c.div(coefficient, coefficients[3]));
  const s = c.scale(a, 1 / 3);
  const q = c.sub(c.mul(s, s), c.scale(b, 1 / 3));
  const r = c.add(c.wholePower(s, 3), c.scale(c.sub(d, c.mul(s, b)), 0.5));
  const first = principalRoot(c, c.neg(plusRootOf(c, r, c.sub(c.mul(r, r), c.wholePower(q, 3)))), 3);
  const second = c.div(q, first);
  const largest = [0, 1, -1]
    .map((turn) => c.sub(c.add(turned(c, first, turn, 3), turned(c, second, -turn, 3)), s))
    .reduce((best, root) => c.select(g.lt(c.squaredNorm(best), c.squaredNorm(root)), root, best));
  const product = c.neg(c.div(d, largest));
  const sum = c.div(c.sub(b, product), largest);
  return [largest, ...quadraticRoots(c, c.pair(1), c.neg(sum), product)];
}

/** The principal n-th root of a number that is not 0. */
export function principalRoot(c: Pairs, z: Pair, n: number): Pair {
  if (n === 1) return z;
  if (n === 2) return COMPLEX_FUNCTIONS.sqrt(c, z);
  return COMPLEX_FUNCTIONS.exp(c, c.scale(COMPLEX_FUNCTIONS.log(c, z), 1 / n));
}

/** z exp(2 pi i turn / n). Half a turn is exact. */
export function turned(c: Pairs, z: Pair, turn: number, n: number): Pair {
  if (2 * turn === n) return c.neg(z);
  const angle = (2 * Math.PI * turn) / n;
  return c.mul(z, c.pair(Math.cos(angle), Math.sin(angle)));
}

/** A start for each root: the closed form if there is one, and otherwise a circle of the roots' mean geometric modulus. */
export function startsForRoots(c: Pairs, coefficients: readonly Pair[]): Pair[] {
  const g = c.graph;
  const degree = coefficients.length - 1;
  if (degree <= CLOSED_FORM_DEGREE) return closedFormRoots(c, coefficients);
  const product = g.div(sizeOf(c, coefficients[0]), sizeOf(c, coefficients[degree]));
  const radius = g.op("exp", g.mul(g.op("log", product), 1 / degree));
  return Array.from({ length: degree }, (_, k) => {
    const angle = START_ANGLE + (2 * Math.PI * k) / degree;
    return c.scale(c.pair(Math.cos(angle), Math.sin(angle)), radius);
  });
}

export interface Sweep {
  readonly roots: Pair[];
  /** Whether these are all the roots, each once. */
  readonly isSettled: Value;
}

/**
 * One sweep of Aberth's iteration, as in numbers/polynomial/aberth.ts, but with all the roots moving at once:
 *
 *     z[k] <- z[k] - p / (p' - p S),    S = the sum of 1 / (z[k] - z[j]) over j != k.
 *
 * A root lies within n |p / p'| of any point. So if each step is far shorter than the way to the nearest other point,
 * each point has a root of its own. A multiple root never settles.
 */
export function aberthSweep(c: Pairs, coefficients: readonly Pair[], points: readonly Pair[]): Sweep {
  const g = c.graph;
  const { word } = g.format;
  const repulsions = points.map(() => c.pair(0));
  // Each is the least squared distance to another point, or to 0.
  const clearances = points.map((z) => c.squaredNorm(z));
  for (let k = 0; k < points.length; k++) {
    for (let j = 0; j < k; j++) {
      const gap = c.sub(points[k], points[j]);
      const squared = c.squaredNorm(gap);
      const inverse = c.scale(c.pair(gap.re, g.neg(gap.im)), g.div(1, squared));
      repulsions[k] = c.add(repulsions[k], inverse);
      repulsions[j] = c.sub(repulsions[j], inverse);
      clearances[k] = g.op("min", clearances[k], squared);
      clearances[j] = g.op("min", clearances[j], squared);
    }
  }
  let isSettled = g.constant(1);
  const roots = points.map((z, k) => {
    const { value, slope } = valueAndSlope(c, coefficients, z);
    const step = c.div(value, c.sub(slope, c.mul(value, repulsions[k])));
    const isShort = g.lt(c.squaredNorm(step), g.mul(clearances[k], LAST_STEP[word] ** 2));
    const isApart = g.lt(g.mul(c.squaredNorm(z), LEAST_GAP[word] ** 2), clearances[k]);
    isSettled = g.and(isSettled, g.and(isShort, isApart));
    return c.sub(z, step);
  });
  return { roots, isSettled };
}

/**
 * A bound on the relative errors that rounding causes in the roots: the sum over them of
 * eps (sizes[0] + sizes[1] |z| + ...) / |z p'(z)|. A coefficient's size is what it would be if nothing in it cancelled.
 */
export function roundingError(
  c: Pairs,
  coefficients: readonly Pair[],
  sizes: readonly Value[],
  roots: readonly Pair[],
): Value {
  const g = c.graph;
  const { bits, maxExponent } = FORMATS[g.format.word];
  const errors = roots.map((z) => {
    const modulus = sizeOf(c, z);
    // A term that underflows is lost whole.
    const noise = g.add(g.mul(g.polynomial(modulus, sizes), 2 ** (1 - bits)), 2 ** (2 - maxExponent));
    return g.div(noise, g.mul(modulus, sizeOf(c, valueAndSlope(c, coefficients, z).slope)));
  });
  return errors.reduce((sum, error) => g.add(sum, error));
}

/** |x| + |y|, which stands for the modulus in a bound. */
export const sizeOf = ({ graph: g }: Pairs, z: Pair): Value => g.add(g.abs(z.re), g.abs(z.im));

/** Horner's rule for p and p' together. */
function valueAndSlope(c: Pairs, coefficients: readonly Pair[], z: Pair): { value: Pair; slope: Pair } {
  let value = c.pair(0);
  let slope = c.pair(0);
  for (const coefficient of coefficients.toReversed()) {
    slope = c.add(c.mul(slope, z), value);
    value = c.add(c.mul(value, z), coefficient);
  }
  return { value, slope };
}
