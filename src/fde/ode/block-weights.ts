// The weights of the block scheme of Kumar and Agrawal, Signal Processing 86, 2602 (2006), for a step of 1. On each
// pair of steps the slope is replaced by its parabola, with the basis L0 = (s-1)(s-2)/2, L1 = s(2-s), L2 = s(s-1)/2.
// Seen from r steps after the pair's beginning, the fractional integral of order a gives its three slopes the weights
//
//     Wk(r) = 1/Γ(a) ∫_0^min(r,2) (r - s)^(a-1) Lk(s) ds.

import { caputoQuadrature } from "../../numbers/gauss-jacobi.ts";
import { overGamma } from "../../numbers/special/gamma.ts";
import { Recent } from "../../recent.ts";
import { Kernel, type Weights } from "./memory.ts";

/** Each pair of weights is for the two new points of a block. */
export interface BlockWeights {
  /** The weights of the slope at the start, by block. */
  readonly start: Weights;
  /** The weights of the slopes at the odd and at the even point of each earlier block. */
  readonly kernel: Kernel;
  /** The weights of the block's own two slopes in the first point's equation, and then in the second's. */
  readonly own: readonly [number, number, number, number];
}

/** From this many steps away, four Gauss points are exact to rounding. */
const FAR = 400;

const known = new Recent<BlockWeights>(4);

export function blockWeights(order: number, blocks: number): BlockWeights {
  return known.get(`${order} ${blocks}`, () => {
    const [w0, w1, w2] = parabolaIntegrals(order, 2 * blocks + 2);
    const atBothPoints = (weight: (r: number) => number): Weights => [
      Float64Array.from({ length: blocks }, (_, age) => weight(2 * age + 1)),
      Float64Array.from({ length: blocks }, (_, age) => weight(2 * age + 2)),
    ];
    const ofOdd = atBothPoints((r) => w1[r + 2]);
    // An even point ends one pair of steps and begins the next.
    const ofEven = atBothPoints((r) => w0[r] + w2[r + 2]);
    return {
      start: atBothPoints((r) => w0[r]),
      kernel: new Kernel([ofOdd, ofEven]),
      own: [w1[1], w2[1], w1[2], w2[2]],
    };
  });
}

/** The tables of W0, W1 and W2, for r from 1 to `count`. */
function parabolaIntegrals(a: number, count: number): Float64Array[] {
  const w0 = new Float64Array(count + 1);
  const w1 = new Float64Array(count + 1);
  const w2 = new Float64Array(count + 1);
  const put = (r: number, factor: number, [first, second, third]: readonly number[]): void => {
    w0[r] = factor * first;
    w1[r] = factor * second;
    w2[r] = factor * third;
  };
  put(1, overGamma(a + 3), [(a * (2 * a + 3)) / 2, 2 * (a + 1), -a / 2]);
  put(2, 2 ** a * overGamma(a + 3), [a * a, 4 * a, 2 - a]);
  // At r = 3, mk is the integral of (3 - s)^(a-1+k), and sk that of (3 - s)^(a-1) s^k.
  const [m0, m1, m2] = [0, 1, 2].map((k) => (3 ** (a + k) - 1) / (a + k));
  const s1 = 3 * m0 - m1;
  const s2 = 9 * m0 - 6 * m1 + m2;
  put(3, overGamma(a), [(s2 - 3 * s1 + 2 * m0) / 2, 2 * s1 - s2, (s2 - s1) / 2]);

  // The closed form cancels from here on, so Gauss and Legendre's rule takes over.
  const nearRule = caputoQuadrature(0, 12);
  const farRule = caputoQuadrature(0, 4);
  const factor = 2 * overGamma(a);
  for (let r = 4; r <= count; r++) {
    const { nodes, weights } = r < FAR ? nearRule : farRule;
    for (let j = 0; j < nodes.length; j++) {
      const s = 2 * nodes[j];
      const weight = factor * weights[j] * (r - s) ** (a - 1);
      w0[r] += (weight * (s - 1) * (s - 2)) / 2;
      w1[r] += weight * s * (2 - s);
      w2[r] += (weight * s * (s - 1)) / 2;
    }
  }
  return [w0, w1, w2];
}
