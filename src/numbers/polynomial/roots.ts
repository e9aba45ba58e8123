import { abs, type Complex, complex, conj, distance, div, finite, isZero, scale, ZERO } from "../complex.ts";
import { aberth, newtonPolygonStarts } from "./aberth.ts";
import { taylorTermsAt } from "./compensated-horner.ts";
import { gatherRoots, type PolynomialRoot } from "./multiplicity.ts";
import { scaleToOne } from "./scaling.ts";

export type { PolynomialRoot };

/** A real or imaginary part above this share of the modulus is kept, however uncertain the root is. */
const LARGEST_NOISE = 1e-12;

/**
 * Every distinct root of the sum of coefficients[k] z^k, in no particular order. Roots that the rounding of the
 * coefficients could have split from one multiple root are returned as that root.
 */
export function polynomialRoots(coefficients: readonly Complex[]): PolynomialRoot[] {
  if (!coefficients.every(finite)) throw new RangeError("the coefficients of a polynomial must be finite");
  const lowest = coefficients.findIndex((coefficient) => !isZero(coefficient));
  const degree = coefficients.findLastIndex((coefficient) => !isZero(coefficient));
  const atOrigin = lowest > 0 ? [{ point: ZERO, multiplicity: lowest, error: 0 }] : [];
  if (degree === lowest) return atOrigin;

  const reduced = centreExponents(coefficients.slice(lowest, degree + 1));
  const starts = newtonPolygonStarts(reduced.map((coefficient) => Math.log2(abs(coefficient))));
  // A point that has not converged needs no flag: its residual enters its error.
  const { points } = aberth(starts, (z) => roughNewtonStep(reduced, z) ?? newtonStep(reduced, z));
  const roots = gatherRoots(reduced, points);
  const symmetric = reduced.every(({ im }) => im === 0) ? pairConjugates(roots) : roots;
  return [...atOrigin, ...symmetric.map(dropNoise)];
}

/** Scales by a power of two, which is exact, to leave the most room against both overflow and underflow. */
function centreExponents(coefficients: readonly Complex[]): Complex[] {
  const exponents = coefficients.map((coefficient) => Math.log2(abs(coefficient))).filter(Number.isFinite);
  const factor = scaleToOne((Math.min(...exponents) + Math.max(...exponents)) / 2);
  return coefficients.map((coefficient) => scale(coefficient, factor));
}

/**
 * p / p' by the plain Horner rule, which is several times faster than the compensated one. The result is undefined near
 * a root or on overflow, where that rule cannot be trusted.
 */
function roughNewtonStep(coefficients: readonly Complex[], z: Complex): Complex | undefined {
  const modulus = abs(z);
  let re = 0;
  let im = 0;
  let slopeRe = 0;
  let slopeIm = 0;
  let bound = 0;
  for (let k = coefficients.length - 1; k >= 0; k--) {
    const nextSlopeRe = slopeRe * z.re - slopeIm * z.im + re;
    slopeIm = slopeRe * z.im + slopeIm * z.re + im;
    slopeRe = nextSlopeRe;
    const nextRe = re * z.re - im * z.im + coefficients[k].re;
    im = re * z.im + im * z.re + coefficients[k].im;
    re = nextRe;
    bound = bound * modulus + Math.abs(coefficients[k].re) + Math.abs(coefficients[k].im);
  }
  const value = complex(re, im);
  const slope = complex(slopeRe, slopeIm);
  // The rule errs by a few times n epsilon times the sum of |a[k]| |z|^k.
  const isTrusted = finite(slope) && abs(value) > 16 * coefficients.length * Number.EPSILON * bound;
  return isTrusted ? div(value, slope) : undefined;
}

/** p / p' by the compensated Horner rule, or zero where even that cannot tell p from zero. */
function newtonStep(coefficients: readonly Complex[], z: Complex): Complex {
  const { unit, terms, bounds } = taylorTermsAt(coefficients, z, 2);
  const lostInRounding = abs(terms[0]) < coefficients.length * Number.EPSILON ** 2 * bounds[0];
  return lostInRounding ? ZERO : scale(div(terms[0], terms[1]), unit);
}

/**
 * Makes the roots of a real polynomial exactly symmetric. A root is real if no other root is nearer to its mirror image
 * than it is itself.
 */
function pairConjugates(roots: readonly PolynomialRoot[]): PolynomialRoot[] {
  const unpaired = new Set(roots);
  const paired: PolynomialRoot[] = [];
  for (const root of unpaired) {
    const mirror = conj(root.point);
    let partner = root;
    for (const other of unpaired) {
      if (other.multiplicity !== root.multiplicity) continue;
      if (distance(other.point, mirror) < distance(partner.point, mirror)) partner = other;
    }
    unpaired.delete(root);
    unpaired.delete(partner);
    const error = Math.max(root.error, partner.error) + distance(partner.point, mirror);
    if (partner === root) paired.push({ ...root, point: complex(mirror.re), error });
    else paired.push({ ...root, error }, { ...root, point: mirror, error });
  }
  return paired;
}

/** Sets a real or imaginary part to zero if it is within the root's error. */
function dropNoise(root: PolynomialRoot): PolynomialRoot {
  const noise = Math.min(root.error, LARGEST_NOISE * abs(root.point));
  const clean = (part: number) => (Math.abs(part) < noise ? 0 : part);
  return { ...root, point: complex(clean(root.point.re), clean(root.point.im)) };
}
