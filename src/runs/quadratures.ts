import type { Iteration } from "../language/iteration.ts";
import { type Arithmetic, log2SizeOf } from "../numbers/arithmetic.ts";
import { Interpreter } from "../reference/interpreter.ts";

/** The float64 rule that the finer ones start from goes no further. */
export const MAX_NODES = 512;
/** Rounding in the sum takes about so many of the last bits. */
export const LOST_BITS = 12;

/** Interpreters of one iteration with different quadrature rules, each of which takes long to compute. */
export class Rules<T> {
  private readonly arithmetic: Arithmetic<T>;
  private readonly iteration: Iteration;
  private readonly known = new Map<number, Interpreter<T>>();

  constructor(arithmetic: Arithmetic<T>, iteration: Iteration) {
    [this.arithmetic, this.iteration] = [arithmetic, iteration];
  }

  with(nodes: number): Interpreter<T> {
    if (!this.known.has(nodes)) this.known.set(nodes, new Interpreter(this.arithmetic, { ...this.iteration, nodes }));
    return this.known.get(nodes) as Interpreter<T>;
  }

  /**
   * The bits of the fractional derivative at the worst of the points. The errors of a quarter and of half the nodes show
   * how fast it converges: they double the bits where f is analytic, and add a few where it is not.
   */
  bitsAt(nodes: number, points: readonly T[]): number {
    const { arithmetic } = this;
    const bitsOf = (point: T): number => {
      const [quarter, half, whole] = [4, 2, 1].map((divisor) =>
        this.with(Math.ceil(nodes / divisor)).fractionalDerivative(point),
      );
      const [coarse, fine] = [quarter, half].map(
        (value) => log2SizeOf(arithmetic, whole) - log2SizeOf(arithmetic, arithmetic.sub(value, whole)),
      );
      if (!(fine < arithmetic.bits - LOST_BITS)) return nodes > 3 ? arithmetic.bits : 0;
      const gain = Math.max(0, fine - Math.max(0, coarse));
      return Math.max(0, Math.min(arithmetic.bits, fine + (gain > 12 ? 1.8 * gain : gain)));
    };
    return Math.min(...points.map(bitsOf));
  }

  /** The fewest, from `nodes` on, that reach the working precision. */
  enough(nodes: number, points: readonly T[]): number {
    const isEnough = nodes >= MAX_NODES || this.bitsAt(nodes, points) >= this.arithmetic.bits - LOST_BITS;
    return isEnough ? nodes : this.enough(2 * nodes, points);
  }
}
