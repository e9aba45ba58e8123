import { factorise, substitute } from "../../numbers/lu.ts";
import { type NewtonSystem, solveByNewton } from "../newton.ts";
import type { Slope } from "../problem/problem.ts";
import { type BlockWeights, blockWeights } from "./block-weights.ts";
import { Memory } from "./memory.ts";

export interface BlockProblem {
  readonly orders: readonly number[];
  /** Each unknown's value at 0, and its derivative if its order is above 1. */
  readonly initial: readonly (readonly number[])[];
  readonly slope: Slope;
  readonly step: number;
  readonly blocks: number;
}

export const MAX_NEWTON = 12;
/** The last correction is at most this share of the value. The error that is left is about its square, or 1e-8 of it. */
const TOLERANCE = 1e-9;
/** Near underflow, numbers have too few digits for that tolerance. */
const NEGLIGIBLE = 1e-280;
/** The relative shift in a difference quotient, which is about the square root of the rounding unit. */
const SHIFT = 1.5e-8;

/** The fractional integral of one unknown's slope. */
interface Integral {
  readonly weights: BlockWeights;
  /** h^order, since the weights are for a step of 1. */
  readonly scale: number;
  readonly memory: Memory;
}

/**
 * The block scheme of Kumar and Agrawal, Signal Processing 86, 2602 (2006), from the time 0. D^a y = f(t, y) is taken as
 * y = y(0) + t y'(0) + I^a f. With the weights W of `block-weights.ts` and the slopes F, a block solves
 *
 *     y_(n+1) = H_(n+1) + h^a (W1(1) F_(n+1) + W2(1) F_(n+2))
 *     y_(n+2) = H_(n+2) + h^a (W1(2) F_(n+1) + W2(2) F_(n+2))
 *
 * for both points at once, where H has the initial values and the slopes up to F_n.
 */
export class BlockMarch implements NewtonSystem {
  readonly values: readonly Float64Array[];
  /** df/dy at the newest point, by rows, and each row times its unknown's h^order. */
  readonly jacobian: Float64Array;
  /** How many blocks are complete. */
  done = 0;
  private readonly problem: BlockProblem;
  private readonly integrals: readonly Integral[];
  private readonly firstSlopes: Float64Array;
  /** The largest size that each unknown has had at the end of a block. */
  private readonly sizes: Float64Array;

  // These have the unknowns of the first new point, and then those of the second.
  private readonly y: Float64Array;
  private readonly slopes: Float64Array;
  private readonly history: Float64Array;
  private readonly correction: Float64Array;
  /** Views of `y` and `slopes` for each of the two points. */
  private readonly points: readonly { y: Float64Array; slopes: Float64Array }[];

  // A block allocates nothing, so this room is kept for it.
  private readonly matrix: Float64Array;
  private readonly pivots: Int32Array<ArrayBuffer>;
  private readonly shiftedSlopes: Float64Array;
  private readonly slopePair = new Float64Array(2);

  constructor(problem: BlockProblem) {
    const { orders, initial, step, blocks } = problem;
    const d = orders.length;
    const start = Float64Array.from(initial, ([value]) => value);
    this.problem = problem;
    this.values = initial.map(([value]) => new Float64Array(2 * blocks + 1).fill(value, 0, 1));
    this.jacobian = new Float64Array(d * d);
    this.integrals = orders.map((order) => {
      const weights = blockWeights(order, blocks);
      return { weights, scale: step ** order, memory: new Memory(weights.kernel, blocks) };
    });
    this.sizes = start.map(Math.abs);
    this.y = new Float64Array(2 * d);
    this.slopes = new Float64Array(2 * d);
    this.history = new Float64Array(2 * d);
    this.correction = new Float64Array(2 * d);
    this.points = [0, d].map((at) => ({ y: this.y.subarray(at, at + d), slopes: this.slopes.subarray(at, at + d) }));
    this.matrix = new Float64Array(4 * d * d);
    this.pivots = new Int32Array(2 * d);
    this.shiftedSlopes = new Float64Array(d);
    this.firstSlopes = new Float64Array(d);
    problem.slope(0, start, this.firstSlopes);
  }

  get canStart(): boolean {
    return this.firstSlopes.every(Number.isFinite);
  }

  /** Adds one block. It returns false if Newton's method fails, or ends where the slope is not finite. */
  advance(): boolean {
    this.beginBlock();
    return solveByNewton(this, MAX_NEWTON) && this.finishBlock();
  }

  correct(): boolean {
    const { integrals, y, slopes, history, correction, matrix, pivots } = this;
    const d = integrals.length;
    this.linearise(0);
    this.linearise(1);
    for (let i = 0; i < d; i++) {
      const { weights, scale } = integrals[i];
      for (let p = 0; p < 2; p++) {
        const at = p * d + i;
        const fromBlock = weights.own[2 * p] * slopes[i] + weights.own[2 * p + 1] * slopes[d + i];
        correction[at] = history[at] + scale * fromBlock - y[at];
      }
    }
    factorise(matrix, 2 * d, pivots);
    substitute(matrix, pivots, correction);
    for (let at = 0; at < 2 * d; at++) {
      y[at] += correction[at];
      if (!Number.isFinite(y[at])) return false;
    }
    return true;
  }

  hasConverged(): boolean {
    const { y, history, correction, sizes } = this;
    const d = sizes.length;
    for (let at = 0; at < 2 * d; at++) {
      // A value near 0 is judged by the terms that cancel in it, and by the size that it has had.
      const size = Math.abs(y[at]) + Math.abs(history[at]) + 1e-3 * sizes[at % d] + NEGLIGIBLE;
      if (Math.abs(correction[at]) > TOLERANCE * size) return false;
    }
    return true;
  }

  /** Works out H, and starts both new points at the last value. */
  private beginBlock(): void {
    const { integrals, values, y, history, firstSlopes, done } = this;
    const { initial, step } = this.problem;
    const d = integrals.length;
    const n = 2 * done;
    for (let i = 0; i < d; i++) {
      const { weights, scale, memory } = integrals[i];
      for (let p = 0; p < 2; p++) {
        const taylor = initial[i][0] + (initial[i][1] ?? 0) * (n + p + 1) * step;
        history[p * d + i] = taylor + scale * (weights.start[p][done] * firstSlopes[i] + memory.sums[p]);
        y[p * d + i] = values[i][n];
      }
    }
  }

  /** Stores the new values, and adds their slopes to the memory if they are finite. */
  private finishBlock(): boolean {
    const { integrals, values, y, slopes, points, sizes, slopePair } = this;
    const { step, slope } = this.problem;
    const d = integrals.length;
    const n = 2 * this.done;
    for (let p = 0; p < 2; p++) slope((n + p + 1) * step, points[p].y, points[p].slopes);
    for (let i = 0; i < d; i++) {
      for (let p = 0; p < 2; p++) {
        values[i][n + p + 1] = y[p * d + i];
        slopePair[p] = slopes[p * d + i];
      }
      if (!Number.isFinite(slopePair[0] + slopePair[1])) return false;
      sizes[i] = Math.max(sizes[i], Math.abs(y[d + i]));
      integrals[i].memory.push(slopePair);
    }
    this.done++;
    return true;
  }

  /** Evaluates the slopes at the new point p, and its columns of Newton's matrix I - h^a W df/dy by difference quotients. */
  private linearise(p: number): void {
    const { integrals, matrix, shiftedSlopes, sizes, jacobian } = this;
    const { slope, step } = this.problem;
    const { y, slopes } = this.points[p];
    const d = y.length;
    const time = (2 * this.done + p + 1) * step;
    slope(time, y, slopes);
    for (let j = 0; j < d; j++) {
      const value = y[j];
      y[j] += SHIFT * (Math.max(Math.abs(value), 0.01 * sizes[j]) || 1) + NEGLIGIBLE;
      const shift = y[j] - value;
      slope(time, y, shiftedSlopes);
      y[j] = value;
      for (let i = 0; i < d; i++) {
        const { weights, scale } = integrals[i];
        const entry = (scale * (shiftedSlopes[i] - slopes[i])) / shift;
        jacobian[i * d + j] = entry;
        for (let row = 0; row < 2; row++) {
          const identity = row === p && i === j ? 1 : 0;
          matrix[(row * d + i) * 2 * d + p * d + j] = identity - weights.own[2 * row + p] * entry;
        }
      }
    }
  }
}
