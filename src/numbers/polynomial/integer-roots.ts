import {
  abs,
  add,
  type Complex,
  complex,
  div,
  exp,
  finite,
  isZero,
  mul,
  NOT_A_NUMBER,
  scale,
  ZERO,
} from "../complex.ts";
import { aberth, newtonPolygonStarts, START_ANGLE } from "./aberth.ts";
import { bitLength, squareFreePart } from "./integer.ts";
import { type PolynomialRoot, polynomialRoots } from "./roots.ts";

/** Bits kept when passing between floats and integers: a few more than float64 has. */
const PRECISION = 62;
/** The starts are multiplied by this, since a conjugate pair could never part into two real roots. */
const ASYMMETRY = complex(1, 1e-9);
/** Starts that would coincide are put at least this far from their centre, relatively. */
const MIN_SPREAD = 1e-6;

/**
 * The distinct complex roots of a nonzero integer polynomial, or undefined if they could not all be found. Evaluation
 * is in long integers, so they are accurate to the last place however ill-conditioned the polynomial is.
 */
export function integerPolynomialRoots(polynomial: readonly bigint[]): Complex[] | undefined {
  const lowest = polynomial.findIndex((value) => value !== 0n);
  const simple = squareFreePart(polynomial.slice(lowest));
  const roots = simple && simpleRoots({ re: simple, im: simple.map(() => 0n) });
  return roots && lowest > 0 ? [ZERO, ...roots] : roots;
}

/** The real and the imaginary parts of the coefficients. */
export interface GaussianPolynomial {
  readonly re: readonly bigint[];
  readonly im: readonly bigint[];
}

/**
 * The roots of a polynomial over the Gaussian integers that has no multiple root, by Aberth's iteration. The result is
 * undefined if that does not converge.
 */
export function simpleRoots(polynomial: GaussianPolynomial): Complex[] | undefined {
  const { re, im } = polynomial;
  if (re[0] === 0n && im[0] === 0n) return simpleRoots({ re: re.slice(1), im: im.slice(1) })?.concat(ZERO);
  const fractionBits = 4 * PRECISION + Math.max(...[...re, ...im].map(bitLength));
  const { points, converged } = aberth(starts(polynomial), (z) => newtonStep(polynomial, z, fractionBits));
  return converged ? points : undefined;
}

/** Evaluation in long integers is slow, so the roots of the rounded polynomial are the starts if none is missing. */
function starts({ re, im }: GaussianPolynomial): Complex[] {
  const floats = re.map((value, k) => toFloat(value, im[k]));
  const highest = Math.max(...floats.map(({ exponent }) => exponent));
  const rounded = floats.map(({ mantissa, exponent }) => scale(mantissa, 2 ** (exponent - highest)));
  const points = polynomialRoots(rounded).flatMap(spreadOut);
  const isComplete = points.length === re.length - 1 && !points.some(isZero);
  if (isComplete) return points.map((point) => mul(point, ASYMMETRY));
  return newtonPolygonStarts(floats.map(({ mantissa, exponent }) => Math.log2(abs(mantissa)) + exponent));
}

/** Roots that rounding has merged start on a circle around where they met. */
function spreadOut({ point, multiplicity, error }: PolynomialRoot): Complex[] {
  const radius = multiplicity > 1 ? Math.min(Math.max(error, MIN_SPREAD * abs(point)), abs(point) / 2) : 0;
  return Array.from({ length: multiplicity }, (_, k) => {
    const direction = exp(complex(0, START_ANGLE + (2 * Math.PI * k) / multiplicity));
    return add(point, scale(direction, radius));
  });
}

/**
 * p / p' by Horner's rule in fixed point, with z = (x + iy) / 2^shift. Exact sums would grow by the length of z at each
 * step, so they are cut `fractionBits` below the units, where that does no harm.
 */
function newtonStep(polynomial: GaussianPolynomial, z: Complex, fractionBits: number): Complex {
  const shift = Math.max(0, PRECISION - Math.round(Math.log2(abs(z))));
  const whole = scale(z, 2 ** shift);
  if (!finite(whole)) return NOT_A_NUMBER;
  const x = BigInt(Math.round(whole.re));
  const y = BigInt(Math.round(whole.im));
  const up = BigInt(fractionBits);
  const down = BigInt(shift);
  let re = 0n;
  let im = 0n;
  let slopeRe = 0n;
  let slopeIm = 0n;
  for (let k = polynomial.re.length - 1; k >= 0; k--) {
    const nextSlopeRe = ((slopeRe * x - slopeIm * y) >> down) + re;
    slopeIm = ((slopeRe * y + slopeIm * x) >> down) + im;
    slopeRe = nextSlopeRe;
    const nextRe = ((re * x - im * y) >> down) + (polynomial.re[k] << up);
    im = ((re * y + im * x) >> down) + (polynomial.im[k] << up);
    re = nextRe;
  }
  const value = toFloat(re, im);
  const slope = toFloat(slopeRe, slopeIm);
  return scale(div(value.mantissa, slope.mantissa), 2 ** (value.exponent - slope.exponent));
}

/** A Gaussian integer as mantissa * 2^exponent, since it may be beyond the range of float64. */
function toFloat(re: bigint, im: bigint): { mantissa: Complex; exponent: number } {
  const exponent = Math.max(bitLength(re), bitLength(im)) - PRECISION;
  return { mantissa: complex(Number(re >> BigInt(exponent)), Number(im >> BigInt(exponent))), exponent };
}
