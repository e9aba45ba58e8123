import {
  abs,
  add,
  type Complex,
  complex,
  conj,
  div,
  exp,
  finite,
  I,
  integerPower,
  log,
  mul,
  NOT_A_NUMBER,
  ONE,
  scale,
  sub,
  ZERO,
} from "../complex.ts";
import { ASYMPTOTIC_RADIUS, EVEN_BERNOULLI_NUMBERS } from "./bernoulli.ts";
import { isGammaPole } from "./gamma.ts";

const HIGHEST_ORDER = 100;
/** At order 0 and Im z >= 1, so many terms of the Fourier series reach rounding error. Each order takes one more. */
const FOURIER_TERMS = 7;

/** The derivative of 1/z of the given order, built factor by factor since n! and z^n leave the range before it does. */
function reciprocalDerivative(order: number, z: Complex): Complex {
  const inverse = div(ONE, z);
  let derivative = inverse;
  for (let k = 1; k <= order; k++) derivative = mul(derivative, scale(inverse, -k));
  return derivative;
}

/** psi(z) ~ log z - 1 / (2z) - the sum of B_2k / (2k z^2k), differentiated term by term (DLMF 5.11.2 and 5.15.8). */
function asymptoticSeries(order: number, z: Complex): Complex {
  const inverse = div(ONE, z);
  const inverseSquared = mul(inverse, inverse);
  const derivative = reciprocalDerivative(order, z);
  let sum = scale(derivative, 0.5);
  let factor = scale(mul(derivative, inverse), (order + 1) / 2);
  let index = 2;
  for (const bernoulli of EVEN_BERNOULLI_NUMBERS) {
    sum = add(sum, scale(factor, bernoulli));
    factor = scale(mul(factor, inverseSquared), ((index + order) * (index + order + 1)) / ((index + 1) * (index + 2)));
    index += 2;
  }
  return sub(order === 0 ? log(z) : reciprocalDerivative(order - 1, z), sum);
}

/** psi(z) = psi(z + 1) - 1 / z and its derivatives (DLMF 5.15.5) lead from Re z >= -1/2 to the asymptotic series. */
function byRecurrence(order: number, z: Complex): Complex {
  let sum = ZERO;
  let shifted = z;
  for (let k = 1; abs(shifted) < ASYMPTOTIC_RADIUS + order; k++) {
    sum = add(sum, reciprocalDerivative(order, shifted));
    shifted = complex(z.re + k, z.im);
  }
  return sub(asymptoticSeries(order, shifted), sum);
}

/** The derivative of psi(1 - z) of the given order. */
const mirrored = (order: number, z: Complex): Complex => scale(byRecurrence(order, sub(ONE, z)), (-1) ** order);

/**
 * The derivative of -pi cot(pi z) of the given order, for Im z >= 0. The usual polynomial in the cotangent cancels off
 * the real axis, so this takes the Fourier series there, and near the axis reads the reflection formula backwards.
 */
function periodicPart(order: number, z: Complex): Complex {
  const reduced = complex(z.re + Math.round(-z.re), z.im);
  if (z.im < 1) return sub(byRecurrence(order, reduced), mirrored(order, reduced));
  // With q = exp(2 pi i z), -pi cot(pi z) = 2 pi i (1/2 + q + q^2 + ...).
  const twoPiI = scale(I, 2 * Math.PI);
  const ratio = exp(mul(twoPiI, reduced));
  let sum = complex(order === 0 ? 0.5 : 0);
  let power = ONE;
  for (let k = 1; k <= FOURIER_TERMS + order; k++) {
    power = mul(power, ratio);
    sum = add(sum, scale(power, k ** order));
  }
  return mul(sum, integerPower(twoPiI, order + 1));
}

/** The derivative of log gamma of order `order + 1`; order 0 is the digamma function psi. */
export function polygamma(order: number, z: Complex): Complex {
  if (!Number.isInteger(order) || order < 0 || order > HIGHEST_ORDER) return NOT_A_NUMBER;
  if (!finite(z) || isGammaPole(z)) return NOT_A_NUMBER;
  if (z.im < 0) return conj(polygamma(order, conj(z)));
  // The reflection formula is psi(z) = psi(1 - z) - pi cot(pi z), with its derivatives (DLMF 5.15.6).
  const value = z.re < 0 ? add(mirrored(order, z), periodicPart(order, z)) : byRecurrence(order, z);
  return z.im === 0 ? complex(value.re) : value;
}
