import type { Graph } from "./graph.ts";
import type { Value } from "./ir.ts";

/** A coefficient as a fraction, which each format rounds itself. */
export type Coefficient = (k: number) => readonly [above: number, below: number];

export type Interval = readonly [low: number, high: number];

export const factorial = (n: number): number => (n <= 1 ? 1 : n * factorial(n - 1));

/** The series of sinh(x) / x, in powers of x^2. */
export const sinhCoefficient: Coefficient = (k) => [1, factorial(2 * k + 1)];
/** The series of log((1 + s) / (1 - s)) / s, in powers of s^2. */
export const logCoefficient: Coefficient = (k) => [2, 2 * k + 1];

/** A series is cut off so many bits below the format's last. */
const GUARD_BITS = { single: 5, double: 2 };

/** A polynomial with more terms than this is split into its even and its odd ones. */
const LONGEST_CHAIN = 4;

/** Σ coefficient(k) x^k, to the precision of the format while x is in the interval. */
export function taylor(g: Graph, x: Value, interval: Interval, coefficient: Coefficient): Value {
  const { bits, words } = g.format;
  const bound = Math.max(-interval[0], interval[1]);
  if (words > 1) {
    const fractions = termsAbove(2 ** -(bits + GUARD_BITS.double), bound, coefficient);
    const coefficients = fractions.map(([above, below]) => g.div(above, below));
    return g.polynomial(x, coefficients);
  }

  // The first term stays as it is, so that the result is exact at 0. The others may be off by half a unit of it.
  const fractions = termsAbove(2 ** -(bits + GUARD_BITS.single), bound, coefficient);
  const [first, ...rest] = fractions.map(([above, below]) => above / below);
  const allowed = (Math.abs(first) * 2 ** -(bits + 1)) / bound;
  const tail = economised(rest, interval, allowed).map((c) => g.constant(c));
  return g.add(first, g.mul(x, inShortChains(g, x, tail)));
}

/** The coefficients up to the first term that is negligible for |x| <= bound. */
function termsAbove(negligible: number, bound: number, coefficient: Coefficient): ReturnType<Coefficient>[] {
  const fractions: ReturnType<Coefficient>[] = [];
  for (let k = 0; ; k++) {
    const [above, below] = coefficient(k);
    if (Math.abs(above / below) * bound ** k <= negligible) return fractions;
    fractions.push([above, below]);
  }
}

/** p(x) = even(x^2) + x odd(x^2), which makes two independent chains of half the length. */
function inShortChains(g: Graph, x: Value, coefficients: readonly Value[]): Value {
  const square = g.mul(x, x);
  const withParity = (parity: number): Value[] => coefficients.filter((_, k) => k % 2 === parity);
  const even = g.polynomial(square, withParity(0));
  const odd = g.polynomial(square, withParity(1));
  return coefficients.length > LONGEST_CHAIN ? g.add(even, g.mul(x, odd)) : g.polynomial(x, coefficients);
}

/**
 * Chebyshev economisation (Lanczos, 1938). Subtracting the multiple e T_n that cancels the highest term lowers the
 * degree, and changes the values on the interval by at most |e|. This is repeated for as long as the error allows.
 */
function economised(coefficients: readonly number[], interval: Interval, allowed: number): readonly number[] {
  const degree = coefficients.length - 1;
  if (degree < 1) return coefficients;
  const chebyshev = chebyshevOn(interval, degree);
  const error = coefficients[degree] / chebyshev[degree];
  if (Math.abs(error) > allowed) return coefficients;
  const shorter = coefficients.slice(0, degree).map((c, k) => c - error * chebyshev[k]);
  return economised(shorter, interval, allowed - Math.abs(error));
}

/** The coefficients in x of T_n(t), where t = shift + slope x takes the interval to [-1, 1]. T_(n+1) = 2t T_n - T_(n-1). */
function chebyshevOn([low, high]: Interval, degree: number): number[] {
  const slope = 2 / (high - low);
  const shift = (low + high) / (low - high);
  const polynomials = [[1], [shift, slope]];
  for (let n = 1; n < degree; n++) {
    const last = polynomials[n];
    const older = polynomials[n - 1];
    polynomials.push([...last, 0].map((c, k) => 2 * (shift * c + slope * (last[k - 1] ?? 0)) - (older[k] ?? 0)));
  }
  return polynomials[degree];
}
