// The characteristic function Q(z) = Σ A_k z^(a_k) of the operator Σ A_k D^(a_k), with principal powers. Its zeros are
// the poles of the solution's Laplace transform.

import { abs, type Complex, complex, distance, div, exp, log, scale, sub } from "../../numbers/complex.ts";
import { argumentChange } from "../../numbers/winding.ts";
import { solveByNewton } from "../newton.ts";

export interface Power {
  readonly factor: number;
  readonly power: number;
}

/** The search for zeros starts from a polar grid in the upper half plane. */
const RINGS = 25;
const RAYS = 16;
const MAX_NEWTON = 80;
const MAX_LOG_RADIUS = 200;

export function sumOfPowers(terms: readonly Power[], logZ: Complex): Complex {
  let re = 0;
  let im = 0;
  for (const { factor, power } of terms) {
    const size = factor * Math.exp(power * logZ.re);
    re += size * Math.cos(power * logZ.im);
    im += size * Math.sin(power * logZ.im);
  }
  return complex(re, im);
}

const sumOfModuli = (terms: readonly Power[], logRadius: number): number =>
  terms.reduce((sum, { factor, power }) => sum + Math.abs(factor) * Math.exp(power * logRadius), 0);

/** The logarithm of a radius beyond which the highest power outweighs the others, so that no zero lies there. */
function logBoundOfZeros(terms: readonly Power[]): number {
  const [highest, ...others] = terms.toSorted((a, b) => b.power - a.power);
  let logRadius = 0;
  while (logRadius < MAX_LOG_RADIUS && sumOfModuli([highest], logRadius) <= sumOfModuli(others, logRadius))
    logRadius += Math.LN2;
  return logRadius;
}

/** The zeros with Im z >= 0 that a grid of starts leads to. The search may miss some. */
export function zerosOf(terms: readonly Power[]): Complex[] {
  const outer = logBoundOfZeros(terms);
  const inner = Math.min(outer - 12, -8);
  const zeros: Complex[] = [];
  for (let ring = 0; ring < RINGS; ring++) {
    for (let ray = 0; ray < RAYS; ray++) {
      const logStart = complex(inner + ((outer - inner) * ring) / (RINGS - 1), (Math.PI * (ray + 0.5)) / RAYS);
      const zero = zeroFrom(terms, logStart);
      if (zero && !zeros.some((other) => distance(other, zero) < 1e-6 * abs(zero))) zeros.push(zero);
    }
  }
  return zeros;
}

/** Newton's method on Q(exp(w)), with each step cut to the length 1. */
function zeroFrom(terms: readonly Power[], logStart: Complex): Complex | undefined {
  const derivative = terms.map(({ factor, power }) => ({ factor: factor * power, power }));
  let w = logStart;
  let length = 0;
  const correct = (): boolean => {
    const step = div(sumOfPowers(terms, w), sumOfPowers(derivative, w));
    length = abs(step);
    w = sub(w, scale(step, 1 / Math.max(1, length)));
    return !Number.isNaN(length);
  };
  // The steps need not settle at a multiple zero, so it is the residual that decides.
  solveByNewton({ correct, hasConverged: () => length <= 1e-14 }, MAX_NEWTON);
  const isOnPrincipalSheet = Math.abs(w.im) <= Math.PI;
  const isZero = abs(sumOfPowers(terms, w)) < 1e-10 * sumOfModuli(terms, w.re);
  return isOnPrincipalSheet && isZero ? exp(complex(w.re, Math.abs(w.im))) : undefined;
}

/**
 * Whether no zero lies to the right of a corner, or above it, by the argument principle. The path runs up from the real
 * axis to the corner, left to a circle around all zeros, along that circle to the real axis, and back.
 */
export function hasNoZeroBeyond(terms: readonly Power[], corner: Complex): boolean {
  const radius = 2 * Math.max(Math.exp(logBoundOfZeros(terms)), abs(corner));
  const farLeft = complex(-Math.sqrt(radius ** 2 - corner.im ** 2), corner.im);
  // The steps grow away from the corner, since the radius may be huge.
  const outwards = (share: number, length: number): number =>
    corner.im * Math.expm1(share * Math.log1p(length / corner.im));
  const legs: ((share: number) => Complex)[] = [
    (share) => complex(corner.re, share * corner.im),
    (share) => complex(corner.re - outwards(share, corner.re - farLeft.re), corner.im),
    (share) => exp(complex(Math.log(radius), (1 - share) * log(farLeft).im)),
    (share) => complex(corner.re + outwards(1 - share, radius - corner.re)),
  ];
  const change = legs.reduce((sum, leg) => sum + argumentChange((share) => sumOfPowers(terms, log(leg(share)))), 0);
  return Math.abs(change) < 1;
}
