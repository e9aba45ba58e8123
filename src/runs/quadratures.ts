import type { Iteration } from "../language/iteration.ts";
import { type Arithmetic, log2SizeOf } from "../numbers/arithmetic.ts";
import { Interpreter } from "../reference/interpreter.ts";

/** The float64 rule that the finer ones start from goes no further. */
export const MAX_NODES = 512;
/** Rounding in the sum takes about so many of the last bits. */
export const LOST_BITS = 12;
/** With fewer nodes, the coarser rules that estimate the error are too few to tell anything. */
const MIN_NODES = 4;
/** If doubling the nodes gains more bits than this, the convergence is geometric. */
const GEOMETRIC_GAIN = 12;
/** The next doubling then gains twice as many. This factor leaves a margin. */
const GAIN_GROWTH = 1.8;

/** Interpreters of one iteration with different quadrature rules, each of which takes long to compute. */
export class Quadratures<T> {
  private readonly arithmetic: Arithmetic<T>;
  private readonly iteration: Iteration;
  private readonly interpreters = new Map<number, Interpreter<T>>();

  constructor(arithmetic: Arithmetic<T>, iteration: Iteration) {
    this.arithmetic = arithmetic;
    this.iteration = iteration;
  }

  interpreterWith(nodes: number): Interpreter<T> {
    const interpreter = this.interpreters.get(nodes) ?? new Interpreter(this.arithmetic, { ...this.iteration, nodes });
    this.interpreters.set(nodes, interpreter);
    return interpreter;
  }

  /** The correct bits of the fractional derivative at the worst of the points. */
  correctBits(nodes: number, points: readonly T[]): number {
    return Math.min(...points.map((point) => this.correctBitsAt(nodes, point)));
  }

  /** Doubles the nodes until they reach the working precision, or `MAX_NODES`. */
  enoughNodes(least: number, points: readonly T[]): number {
    const isEnough = (nodes: number): boolean =>
      nodes >= MAX_NODES || this.correctBits(nodes, points) >= this.arithmetic.bits - LOST_BITS;
    let nodes = least;
    while (!isEnough(nodes)) nodes *= 2;
    return nodes;
  }

  /**
   * The errors with a quarter and with half of the nodes show how fast the rule converges: twice the nodes give twice the
   * bits where f is analytic, and a few more where it is not.
   */
  private correctBitsAt(nodes: number, point: T): number {
    const { arithmetic } = this;
    const derivativeWith = (count: number): T => this.interpreterWith(Math.ceil(count)).fractionalDerivative(point);
    const quarter = derivativeWith(nodes / 4);
    const half = derivativeWith(nodes / 2);
    const whole = derivativeWith(nodes);
    const agreeingBits = (value: T): number =>
      log2SizeOf(arithmetic, whole) - log2SizeOf(arithmetic, arithmetic.sub(value, whole));
    const quarterBits = agreeingBits(quarter);
    const halfBits = agreeingBits(half);
    if (!(halfBits < arithmetic.bits - LOST_BITS)) return nodes >= MIN_NODES ? arithmetic.bits : 0;
    const gain = Math.max(0, halfBits - Math.max(0, quarterBits));
    const nextGain = gain > GEOMETRIC_GAIN ? GAIN_GROWTH * gain : gain;
    return Math.max(0, Math.min(arithmetic.bits, halfBits + nextGain));
  }
}
