import {
  abs,
  add,
  type Complex,
  complex,
  div,
  exp,
  finite,
  isZero,
  log,
  mul,
  NOT_A_NUMBER,
  neg,
  ONE,
  scale,
  sqrt,
  sub,
  ZERO,
} from "../complex.ts";
import { better, type Estimate, isSharp, NO_ESTIMATE, trustedValue } from "./estimate.ts";
import { isGammaPole, logGamma } from "./gamma.ts";

const MAX_TERMS = 2000;
/** A sum ends at a term below this share of it. */
const NEGLIGIBLE = 1e-18;
/** Further left, the terms of a series can underflow before they grow again. */
const LOWEST_REAL_PART = -150;

/** sum * z^a exp(shift) / gamma(a), formed in logarithms since the factors overflow before the product does. */
function withPrefactor(sum: Estimate, a: Complex, z: Complex, shift: Complex): Estimate {
  const logPower = mul(a, log(z));
  const logDivisor = logGamma(a);
  const logSum = log(sum.value);
  const exponent = add(add(sub(logPower, logDivisor), shift), logSum);
  const rounding = Number.EPSILON * (abs(logPower) + abs(logDivisor) + abs(shift) + abs(logSum));
  const error = Math.exp(exponent.re + rounding) * (rounding + sum.error / abs(sum.value));
  // A sum with no correct digit says nothing about the size of the result, however small it comes out.
  return sum.error < 0.01 * abs(sum.value) ? { value: exp(exponent), error } : NO_ESTIMATE;
}

/**
 * P(a, z) = z^a exp(-z) / gamma(a) times the sum of z^k / (a (a + 1) ... (a + k)), DLMF 8.7.1. The sum does not cancel
 * for |z| < |a| or near the positive axis.
 */
function risingSeries(a: Complex, z: Complex): Estimate {
  let term = div(ONE, a);
  let sum = term;
  let magnitude = abs(term);
  for (let k = 1; k < MAX_TERMS && Number.isFinite(magnitude); k++) {
    term = mul(term, div(z, complex(a.re + k, a.im)));
    sum = add(sum, term);
    const size = abs(term);
    magnitude += size;
    // The terms grow again as a + k passes 0.
    if (a.re + k > 0 && size <= NEGLIGIBLE * magnitude) {
      return withPrefactor({ value: sum, error: 2 * Number.EPSILON * magnitude }, a, z, neg(z));
    }
  }
  return NO_ESTIMATE;
}

/**
 * P(a, z) = z^a / gamma(a) times the sum of (-z)^k / (k! (a + k)), DLMF 8.7.1. The sum does not cancel near the
 * negative axis.
 */
function alternatingSeries(a: Complex, z: Complex): Estimate {
  let power = ONE;
  let sum = ZERO;
  let magnitude = 0;
  for (let k = 0; k < MAX_TERMS && Number.isFinite(magnitude); k++) {
    const term = div(power, complex(a.re + k, a.im));
    sum = add(sum, term);
    const size = abs(term);
    magnitude += size;
    if (a.re + k > 0 && size <= NEGLIGIBLE * magnitude) {
      return withPrefactor({ value: sum, error: 2 * Number.EPSILON * magnitude }, a, z, ZERO);
    }
    power = mul(power, scale(z, -1 / (k + 1)));
  }
  return NO_ESTIMATE;
}

/**
 * The continued fraction can rest for many terms on a wrong value (Gautschi, Math. Comp. 31, 1977). That happens when
 * the two solutions of its recurrence exchange dominance, which they do if Re((z - a) / sqrt(z)) < 0. The wrong value
 * lacks a constant term, 1 or 1 - exp(2 pi i a), and so is harmless where Q is far larger.
 */
function plateauError(a: Complex, z: Complex): number {
  if (div(sub(z, a), sqrt(z)).re > 0) return 0;
  return 1 + Math.exp(2 * Math.PI * (z.im < 0 ? a.im : -a.im));
}

/**
 * P(a, z) = 1 - Q(a, z), from the even part of Legendre's continued fraction (DLMF 8.9.2):
 *
 *     Q(a, z) = z^a exp(-z) / gamma(a) / (b[0] - c[1] / (b[1] - c[2] / ...)),
 *     b[k] = z - a + 2k + 1,    c[k] = k (k - a).
 *
 * It is summed as the differences of its convergents (Steed's method).
 */
function continuedFraction(a: Complex, z: Complex): Estimate {
  const first = add(sub(z, a), ONE);
  let ratio = div(ONE, first);
  let difference = ratio;
  let sum = ratio;
  let magnitude = abs(ratio);
  for (let k = 1; k < MAX_TERMS && Number.isFinite(magnitude); k++) {
    const coupling = mul(complex(k * (k - a.re), -k * a.im), ratio);
    ratio = div(ONE, sub(complex(first.re + 2 * k, first.im), coupling));
    difference = mul(difference, mul(coupling, ratio));
    sum = add(sum, difference);
    const size = abs(difference);
    magnitude += size;
    if (size <= NEGLIGIBLE * abs(sum)) {
      const upper = withPrefactor({ value: sum, error: 4 * Number.EPSILON * magnitude }, a, z, neg(z));
      return { value: sub(ONE, upper.value), error: upper.error + Number.EPSILON + plateauError(a, z) };
    }
  }
  return NO_ESTIMATE;
}

type Method = (a: Complex, z: Complex) => Estimate;

/** The methods that apply, with the most promising first. */
function methodsFor(a: Complex, z: Complex): Method[] {
  if (a.re < LOWEST_REAL_PART) return [continuedFraction];
  const modulus = abs(z);
  // The continued fraction is slow in a parabola around the negative axis, unless z is far out.
  const isNearCut = modulus + z.re < 3 && modulus < 60 + 2 * abs(a);
  if (isNearCut && modulus > abs(a)) return [alternatingSeries, risingSeries, continuedFraction];
  if (isNearCut || modulus < abs(a) + 1) return [risingSeries, alternatingSeries, continuedFraction];
  return [continuedFraction, risingSeries, alternatingSeries];
}

function bestEstimate(a: Complex, z: Complex): Estimate {
  let best = NO_ESTIMATE;
  for (const method of methodsFor(a, z)) {
    best = better(best, method(a, z));
    if (isSharp(best)) break;
  }
  return best;
}

/**
 * The regularised lower incomplete gamma function P(a, z): the integral of t^(a-1) exp(-t) from 0 to z, over gamma(a).
 * On its cut, z < 0, it is continuous from above.
 */
export function gammaP(a: Complex, z: Complex): Complex {
  if (!finite(a) || !finite(z)) return NOT_A_NUMBER;
  if (isZero(z)) return a.re > 0 ? ZERO : NOT_A_NUMBER;
  if (isGammaPole(a)) return ONE;
  const value = trustedValue(bestEstimate(a, z));
  const isReal = a.im === 0 && z.im === 0 && (z.re > 0 || Number.isInteger(a.re));
  return isReal ? complex(value.re) : value;
}
