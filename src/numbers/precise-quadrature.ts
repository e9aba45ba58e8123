import type { Arithmetic } from "./arithmetic.ts";
import { caputoQuadrature } from "./gauss-jacobi.ts";

const FLOAT64_BITS = 53;
/** So many bits of a float64 node are taken to be right. Each Newton step doubles them. */
const TRUSTED_BITS = 24;

/** One step of p[k+1](s) = (s - shift) p[k](s) - ratio p[k-1](s). The ratio is also |p[k]|^2 / |p[k-1]|^2. */
interface RecurrenceStep<T> {
  readonly shift: T;
  readonly ratio: T;
}

/**
 * The nodes and weights of `caputoQuadrature` to the precision of an arithmetic. The nodes are the zeros of the
 * orthogonal polynomial of degree `count`, and Newton's method refines them from their float64 values.
 */
export function caputoRule<T>(arithmetic: Arithmetic<T>, alpha: T, count: number): [node: T, weight: T][] {
  const { sub, fromNumber, realPart, bits } = arithmetic;
  const { nodes, weights } = caputoQuadrature(realPart(alpha), count);
  if (bits <= FLOAT64_BITS || realPart(alpha) === 1) {
    return nodes.map((node, j) => [fromNumber(node), fromNumber(weights[j])]);
  }

  const recurrence = nodes.map((_, k) => recurrenceStep(arithmetic, alpha, k));
  return nodes.map((start) => {
    let node = fromNumber(start);
    for (let correctBits = TRUSTED_BITS; correctBits < bits; correctBits *= 2) {
      node = sub(node, evaluate(arithmetic, recurrence, node).correction);
    }
    return [node, evaluate(arithmetic, recurrence, node).weight];
  });
}

/**
 * The monic Jacobi polynomials on (0, 1), from DLMF 18.9.2. With m = 2k - alpha,
 *
 *     shift = (1 - alpha^2 / (m (m + 2))) / 2,    ratio = (k (k - alpha) / m)^2 / ((m - 1) (m + 1)).
 */
function recurrenceStep<T>(arithmetic: Arithmetic<T>, alpha: T, k: number): RecurrenceStep<T> {
  const { add, sub, mul, div, fromNumber } = arithmetic;
  const one = fromNumber(1);
  const two = fromNumber(2);
  const m = sub(fromNumber(2 * k), alpha);
  if (k === 0) return { shift: div(one, add(m, two)), ratio: one };
  const factor = div(mul(fromNumber(k), sub(fromNumber(k), alpha)), m);
  return {
    shift: div(sub(one, div(mul(alpha, alpha), mul(m, add(m, two)))), two),
    ratio: div(mul(factor, factor), mul(sub(m, one), add(m, one))),
  };
}

/** Newton's correction p[n](s) / p[n]'(s), and the Christoffel number 1 / (the sum of p[k](s)^2 / |p[k]|^2, k < n). */
function evaluate<T>(
  { add, sub, mul, div, fromNumber }: Arithmetic<T>,
  recurrence: readonly RecurrenceStep<T>[],
  s: T,
): { correction: T; weight: T } {
  const zero = fromNumber(0);
  const one = fromNumber(1);
  let value = one;
  let valueBefore = zero;
  let slope = zero;
  let slopeBefore = zero;
  let squaredNorm = one;
  let sumOfSquares = zero;
  for (const { shift, ratio } of recurrence) {
    squaredNorm = mul(squaredNorm, ratio);
    sumOfSquares = add(sumOfSquares, div(mul(value, value), squaredNorm));
    const offset = sub(s, shift);
    const nextSlope = add(value, sub(mul(offset, slope), mul(ratio, slopeBefore)));
    const nextValue = sub(mul(offset, value), mul(ratio, valueBefore));
    slopeBefore = slope;
    slope = nextSlope;
    valueBefore = value;
    value = nextValue;
  }
  return { correction: div(value, slope), weight: div(one, sumOfSquares) };
}
