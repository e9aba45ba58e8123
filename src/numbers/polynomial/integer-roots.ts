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
import { aberth, newtonPolygonStarts } from "./aberth.ts";
import { bitLength, squareFreePart } from "./integer.ts";
import { polynomialRoots } from "./roots.ts";

/** Bits kept when passing between floats and integers: a few more than float64 has. */
const PRECISION = 62;
/** A conjugate pair of starts could never part into two real roots. */
const ASYMMETRY = complex(1, 1e-9);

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

/** The same for a polynomial over the Gaussian integers that has no multiple root. */
export function simpleRoots(polynomial: GaussianPolynomial): Complex[] | undefined {
  const { re, im } = polynomial;
  if (re[0] === 0n && im[0] === 0n) return simpleRoots({ re: re.slice(1), im: im.slice(1) })?.concat(ZERO);
  const fractionBits = 4 * PRECISION + Math.max(...[...re, ...im].map(bitLength));
  const { points, converged } = aberth(starts(polynomial), (z) => newtonStep(polynomial, z, fractionBits));
  return converged ? points : undefined;
}

/** That evaluation is slow, so the roots of the rounded polynomial serve as starts wherever they are reliable. */
function starts({ re, im }: GaussianPolynomial): Complex[] {
  const floats = re.map((value, k) => toFloat(value, im[k]));
  const heights = floats.map(({ mantissa, exponent }) => Math.log2(abs(mantissa)) + exponent);
  const highest = Math.max(...floats.map(({ exponent }) => exponent));
  const rounded = floats.map(({ mantissa, exponent }) => scale(mantissa, 2 ** (exponent - highest)));
  const points = polynomialRoots(rounded).flatMap(({ point, multiplicity, error }) => {
    // Roots that rounding has merged start on a circle around where they met.
    const radius = multiplicity > 1 ? Math.min(Math.max(error, 1e-6 * abs(point)), abs(point) / 2) : 0;
    const turn = (k: number): Complex => exp(complex(0, 0.7 + (2 * Math.PI * k) / multiplicity));
    return Array.from({ length: multiplicity }, (_, k) => add(point, scale(turn(k), radius)));
  });
  const complete = points.length === re.length - 1 && !points.some(isZero);
  return complete ? points.map((point) => mul(point, ASYMMETRY)) : newtonPolygonStarts(heights);
}

function newtonStep(polynomial: GaussianPolynomial, z: Complex, fractionBits: number): Complex {
  const shift = Math.max(0, PRECISION - Math.round(Math.log2(abs(z))));
  const whole = scale(z, 2 ** shift);
  if (!finite(whole)) return NOT_A_NUMBER;
  const [x, y] = [BigInt(Math.round(whole.re)), BigInt(Math.round(whole.im))];
  // Exact sums would grow by the length of z at each step. Cut so far below the units, they are as good.
  const [places, down] = [BigInt(fractionBits), BigInt(shift)];
  let [re, im, slopeRe, slopeIm] = [0n, 0n, 0n, 0n];
  for (let k = polynomial.re.length - 1; k >= 0; k--) {
    [slopeRe, slopeIm] = [((slopeRe * x - slopeIm * y) >> down) + re, ((slopeRe * y + slopeIm * x) >> down) + im];
    [re, im] = [
      ((re * x - im * y) >> down) + (polynomial.re[k] << places),
      ((re * y + im * x) >> down) + (polynomial.im[k] << places),
    ];
  }
  const [value, slope] = [toFloat(re, im), toFloat(slopeRe, slopeIm)];
  return scale(div(value.mantissa, slope.mantissa), 2 ** (value.exponent - slope.exponent));
}

function toFloat(re: bigint, im: bigint): { mantissa: Complex; exponent: number } {
  const exponent = Math.max(bitLength(re), bitLength(im)) - PRECISION;
  return { mantissa: complex(Number(re >> BigInt(exponent)), Number(im >> BigInt(exponent))), exponent };
}
