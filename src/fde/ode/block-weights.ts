import { caputoQuadrature } from "../../numbers/gauss-jacobi.ts";
import { overGamma } from "../../numbers/special/gamma.ts";
import { Recent } from "../../recent.ts";
import { Kernel, type Weights } from "./memory.ts";

/** Of one order, for a step of 1. Each pair of weights is for the two new points of a block. */
export interface BlockWeights {
  /** Of the slope at the start, by block. */
  readonly start: Weights;
  /** Of the slopes at the odd and the even point of each earlier block. */
  readonly kernel: Kernel;
  /** Of the block's own slopes: the first point's equation, then the second's. */
  readonly own: readonly [number, number, number, number];
}

const known = new Recent<BlockWeights>(4);

/** The integrals of a pair of steps' three Lagrange parabolas, seen from r steps after its beginning, for r from 1. */
function moments(a: number, count: number): Float64Array[] {
  const tables = [0, 1, 2].map(() => new Float64Array(count + 1));
  const put = (r: number, factor: number, values: readonly number[]): void => {
    for (const [k, value] of values.entries()) tables[k][r] = factor * value;
  };
  put(1, overGamma(a + 3), [(a * (2 * a + 3)) / 2, 2 * (a + 1), -a / 2]);
  put(2, 2 ** a * overGamma(a + 3), [a * a, 4 * a, 2 - a]);
  const [m0, m1, m2] = [0, 1, 2].map((k) => (3 ** (a + k) - 1) / (a + k));
  const [s1, s2] = [3 * m0 - m1, 9 * m0 - 6 * m1 + m2];
  put(3, overGamma(a), [(s2 - 3 * s1 + 2 * m0) / 2, 2 * s1 - s2, (s2 - s1) / 2]);
  // The closed form cancels from here on. Far away, four points are exact to rounding.
  const [near, far, factor] = [caputoQuadrature(0, 12), caputoQuadrature(0, 4), 2 * overGamma(a)];
  for (let r = 4; r <= count; r++) {
    const { nodes, weights } = r < 400 ? near : far;
    for (let j = 0; j < nodes.length; j++) {
      const s = 2 * nodes[j];
      const weight = factor * weights[j] * (r - s) ** (a - 1);
      tables[0][r] += (weight * (s - 1) * (s - 2)) / 2;
      tables[1][r] += weight * s * (2 - s);
      tables[2][r] += (weight * s * (s - 1)) / 2;
    }
  }
  return tables;
}

/** Kumar and Agrawal, Signal Processing 86, 2602 (2006). */
export function blockWeights(order: number, blocks: number): BlockWeights {
  return known.get(`${order} ${blocks}`, () => {
    const [w0, w1, w2] = moments(order, 2 * blocks + 2);
    const both = (weight: (r: number) => number): Weights => [
      Float64Array.from({ length: blocks }, (_, age) => weight(2 * age + 1)),
      Float64Array.from({ length: blocks }, (_, age) => weight(2 * age + 2)),
    ];
    const kernel = new Kernel([both((r) => w1[r + 2]), both((r) => w0[r] + w2[r + 2])]);
    return { start: both((r) => w0[r]), kernel, own: [w1[1], w2[1], w1[2], w2[2]] };
  });
}
