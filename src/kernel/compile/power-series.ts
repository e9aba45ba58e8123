import type { Graph } from "./graph.ts";
import type { Value } from "./ir.ts";

/** A coefficient as a fraction, which each format rounds itself. */
export type Coefficient = (k: number) => readonly [above: number, below: number];

type Interval = readonly [low: number, high: number];

export const factorial = (n: number): number => (n <= 1 ? 1 : n * factorial(n - 1));

export const sinhCoefficient: Coefficient = (k) => [1, factorial(2 * k + 1)];
export const logCoefficient: Coefficient = (k) => [2, 2 * k + 1];

/** A Taylor series, to the precision of the format while x is in the interval. */
export function taylor(g: Graph, x: Value, interval: Interval, coefficient: Coefficient): Value {
  const { bits, words } = g.format;
  const bound = Math.max(-interval[0], interval[1]);
  const fractions: ReturnType<Coefficient>[] = [];
  for (
    let k = 0;
    Math.abs(coefficient(k)[0] / coefficient(k)[1]) * bound ** k > 2 ** -(bits + (words > 1 ? 2 : 5));
    k++
  )
    fractions.push(coefficient(k));
  if (words > 1)
    return g.polynomial(
      x,
      fractions.map(([above, below]) => g.div(above, below)),
    );

  // The first term stays as it is, so that the result is exact at 0.
  const [first, ...rest] = fractions.map(([above, below]) => above / below);
  const tail = economised(rest, interval, (Math.abs(first) * 2 ** -(bits + 1)) / bound).map((c) => g.constant(c));
  // Even and odd terms apart, which makes two chains of half the length.
  const [even, odd] = [0, 1].map((parity) =>
    g.polynomial(
      g.mul(x, x),
      tail.filter((_, k) => k % 2 === parity),
    ),
  );
  return g.add(first, g.mul(x, tail.length > 4 ? g.add(even, g.mul(x, odd)) : g.polynomial(x, tail)));
}

/** Trades the highest terms for multiples of Chebyshev polynomials, for as long as the error allows (Lanczos, 1938). */
function economised(coefficients: readonly number[], [low, high]: Interval, allowed: number): readonly number[] {
  const degree = coefficients.length - 1;
  const [slope, shift] = [2 / (high - low), (low + high) / (low - high)];
  let [before, chebyshev] = [[1], [shift, slope]];
  for (let n = 1; n < degree; n++) {
    const [last, older] = [chebyshev, before];
    before = last;
    chebyshev = [...last, 0].map((c, k) => 2 * (shift * c + slope * (last[k - 1] ?? 0)) - (older[k] ?? 0));
  }
  const error = coefficients[degree] / chebyshev[degree];
  if (degree < 1 || Math.abs(error) > allowed) return coefficients;
  const shorter = coefficients.slice(0, -1).map((c, k) => c - error * chebyshev[k]);
  return economised(shorter, [low, high], allowed - Math.abs(error));
}
