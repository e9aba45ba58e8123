import type { Arithmetic } from "./arithmetic.ts";
import { caputoQuadrature } from "./gauss-jacobi.ts";

/** The nodes and weights of `caputoQuadrature` to the precision of an arithmetic, by Newton's method from its own. */
export function caputoRule<T>(arithmetic: Arithmetic<T>, alpha: T, count: number): [node: T, weight: T][] {
  const { add, sub, mul, div, fromNumber, realPart, bits } = arithmetic;
  const { nodes, weights } = caputoQuadrature(realPart(alpha), count);
  if (bits <= 53 || realPart(alpha) === 1) return nodes.map((node, j) => [fromNumber(node), fromNumber(weights[j])]);

  // The monic orthogonal polynomials on (0, 1): p[k + 1] = (s - shift) p[k] - ratio p[k - 1], from DLMF 18.9.2.
  const [zero, one, two] = [0, 1, 2].map(fromNumber);
  const recurrence = nodes.map((_, k) => {
    const m = sub(fromNumber(2 * k), alpha);
    if (k === 0) return { shift: div(one, add(m, two)), ratio: one };
    const factor = div(mul(fromNumber(k), sub(fromNumber(k), alpha)), m);
    const shift = div(sub(one, div(mul(alpha, alpha), mul(m, add(m, two)))), two);
    return { shift, ratio: div(mul(factor, factor), mul(sub(m, one), add(m, one))) };
  });
  const evaluate = (s: T): { correction: T; weight: T } => {
    let [value, before, slope, slopeBefore, squaredNorm, christoffel] = [one, zero, zero, zero, one, zero];
    for (const { shift, ratio } of recurrence) {
      squaredNorm = mul(squaredNorm, ratio);
      christoffel = add(christoffel, div(mul(value, value), squaredNorm));
      const next = (now: T, earlier: T): T => sub(mul(sub(s, shift), now), mul(ratio, earlier));
      [slope, slopeBefore] = [add(value, next(slope, slopeBefore)), slope];
      [value, before] = [next(value, before), value];
    }
    return { correction: div(value, slope), weight: div(one, christoffel) };
  };
  return nodes.map((start) => {
    let node = fromNumber(start);
    for (let correct = 24; correct < bits; correct *= 2) node = sub(node, evaluate(node).correction);
    return [node, evaluate(node).weight];
  });
}
