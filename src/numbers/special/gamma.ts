import {
  abs,
  add,
  type Complex,
  complex,
  conj,
  div,
  exp,
  finite,
  log,
  mul,
  NOT_A_NUMBER,
  neg,
  ONE,
  scale,
  sub,
  ZERO,
} from "../complex.ts";
import { sin } from "../complex-trigonometry.ts";
import { ASYMPTOTIC_RADIUS, EVEN_BERNOULLI_NUMBERS } from "./bernoulli.ts";
import { LARGEST_TRUSTED_ERROR } from "./estimate.ts";

const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);
/** The exponential of anything less is 0 in float64. */
const LOG_OF_UNDERFLOW = -746;
/** Beyond this, gamma and its reciprocal are outside the range of float64 on either side of 0. */
const LARGEST_REAL_ARGUMENT = 200;
/** The factorial of anything larger overflows. */
const LARGEST_FACTORIAL = 170;
/** From this height on, exp(i pi z) is lost in the rounding of exp(-i pi z). */
const FAR_FROM_AXIS = 7;
/** B_2k / (2k (2k - 1)), with the highest k first for Horner's rule. */
const STIRLING_COEFFICIENTS = EVEN_BERNOULLI_NUMBERS.map((b, k) => b / ((2 * k + 1) * (2 * k + 2))).reverse();

/** Each factorial is rounded once, from its exact value. */
const FACTORIALS = [1];
for (let n = 1, exact = 1n; n <= LARGEST_FACTORIAL; n++) {
  exact *= BigInt(n);
  FACTORIALS.push(Number(exact));
}

export const isGammaPole = (z: Complex): boolean => z.im === 0 && z.re <= 0 && Number.isInteger(z.re);

/**
 * The sum in Stirling's series, DLMF 5.11.1:
 *
 *     log gamma(z) ~ (z - 1/2) log z - z + log(2 pi) / 2 + the sum of B_2k / (2k (2k - 1) z^(2k - 1)).
 */
function stirlingCorrection(z: Complex): Complex {
  const inverse = div(ONE, z);
  const inverseSquared = mul(inverse, inverse);
  let sum = ZERO;
  for (const coefficient of STIRLING_COEFFICIENTS) sum = add(mul(sum, inverseSquared), complex(coefficient));
  return mul(sum, inverse);
}

/** Two factors of gamma(x), each in range where their product is not. Powers keep digits that exp(log) would lose. */
function realFactors(x: number): [number, number] {
  if (Number.isInteger(x) && x > 0 && x <= FACTORIALS.length) return [FACTORIALS[x - 1], 1];
  if (x > LARGEST_REAL_ARGUMENT) return [Number.MAX_VALUE, Number.MAX_VALUE];
  return x < -1 ? factorsByReflection(x) : factorsByStirling(x);
}

/** gamma(x) = -pi / (x sin(pi x) gamma(-x)), DLMF 5.5.3. */
function factorsByReflection(x: number): [number, number] {
  // Removing the nearest integer is exact, so the sine is accurate next to a pole.
  const nearest = Math.round(x);
  const sine = (nearest % 2 === 0 ? 1 : -1) * Math.sin(Math.PI * (x - nearest));
  const [first, second] = realFactors(-x);
  return [-Math.PI / (x * sine) / first, 1 / second];
}

/** gamma(x) = gamma(x + n) / (x (x + 1) ... (x + n - 1)), where the shift n brings x + n into Stirling's range. */
function factorsByStirling(x: number): [number, number] {
  const shift = Math.max(0, Math.ceil(ASYMPTOTIC_RADIUS - x));
  let rising = 1;
  for (let k = 1; k < shift; k++) rising *= x + k;
  const shifted = x + shift;
  // The sum has rounded off the last digits of x. To first order they change log gamma by log(shifted) times as much.
  const lostInShift = x - (shifted - shift);
  const halfPower = shifted ** (shifted / 2 - 0.25);
  const correction = Math.exp(stirlingCorrection(complex(shifted)).re + lostInShift * Math.log(shifted));
  const rest = (ROOT_TWO_PI * correction * Math.exp(-shifted) * halfPower) / rising;
  return shift === 0 ? [rest, halfPower] : [rest * halfPower, 1 / x];
}

/** A logarithm of sin(pi z) for Im z >= 0. Far from the axis the sine overflows, and one exponential is all of it. */
function logSinPi(z: Complex): Complex {
  const nearest = Math.round(z.re);
  const angle = scale(complex(z.re - nearest, z.im), Math.PI);
  const reduced = z.im > FAR_FROM_AXIS ? complex(angle.im - Math.LN2, Math.PI / 2 - angle.re) : log(sin(angle));
  return nearest % 2 === 0 ? reduced : complex(reduced.re, reduced.im - Math.PI);
}

/** Some logarithm of gamma(z), for use in an exponent: the imaginary part is right only modulo 2 pi. */
export function logGamma(z: Complex): Complex {
  if (!finite(z) || isGammaPole(z)) return NOT_A_NUMBER;
  if (z.im < 0) return conj(logGamma(conj(z)));
  // The reflection formula is gamma(z) gamma(1 - z) = pi / sin(pi z), DLMF 5.5.3.
  if (z.re < 0) return sub(complex(Math.log(Math.PI)), add(logSinPi(z), logGamma(sub(ONE, z))));

  // As on the real axis, the argument is shifted into Stirling's range.
  let shifted = z;
  let rising = ONE;
  while (abs(shifted) < ASYMPTOTIC_RADIUS) {
    rising = mul(rising, shifted);
    shifted = add(shifted, ONE);
  }
  const leading = sub(mul(sub(shifted, complex(0.5)), log(shifted)), shifted);
  return add(leading, sub(stirlingCorrection(shifted), log(scale(rising, 1 / ROOT_TWO_PI))));
}

/** The rounding error of a logarithm becomes the relative error of its exponential. */
function exponentiate(logarithm: Complex, z: Complex): Complex {
  const error = Number.EPSILON * abs(z) * Math.log(1 + abs(z));
  if (logarithm.re + 4 * error < LOG_OF_UNDERFLOW) return ZERO;
  return error <= LARGEST_TRUSTED_ERROR ? exp(logarithm) : NOT_A_NUMBER;
}

export function gamma(z: Complex): Complex {
  if (!finite(z) || isGammaPole(z)) return NOT_A_NUMBER;
  if (z.im !== 0) return exponentiate(logGamma(z), z);
  const [first, second] = realFactors(z.re);
  return complex(first * second);
}

/** 1 / gamma(z), which is entire. */
export function reciprocalGamma(z: Complex): Complex {
  if (!finite(z)) return NOT_A_NUMBER;
  if (isGammaPole(z)) return ZERO;
  if (z.im !== 0) return exponentiate(neg(logGamma(z)), z);
  const [first, second] = realFactors(z.re);
  return complex(1 / first / second);
}

/** 1 / gamma(x) for a real x. It is 0 at the poles. */
export const overGamma = (x: number): number => reciprocalGamma(complex(x)).re;
