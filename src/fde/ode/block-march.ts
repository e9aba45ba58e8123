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
/** Of a correction. The error that is left is about its square, or 1e-8 of it. */
const TOLERANCE = 1e-9;
/** Near underflow, numbers have too few digits for that. */
const NEGLIGIBLE = 1e-280;

/** The block scheme from the time 0, two steps at a time. */
export class BlockMarch implements NewtonSystem {
  readonly values: readonly Float64Array[];
  /** At the newest point, by rows, and each row times its unknown's h^order. */
  readonly jacobian: Float64Array;
  /** Of blocks. */
  done = 0;
  private readonly problem: BlockProblem;
  private readonly parts: readonly { weights: BlockWeights; scale: number; memory: Memory }[];
  private readonly first: Float64Array;
  /** The two new points one after the other, as are their slopes, the known parts and the corrections. */
  private readonly work: Record<
    "y" | "slopes" | "known" | "right" | "matrix" | "moved" | "sizes" | "pair",
    Float64Array
  >;
  private readonly halves: readonly { y: Float64Array; slopes: Float64Array }[];
  private readonly order: Int32Array<ArrayBuffer>;

  constructor(problem: BlockProblem) {
    const { orders, initial, step, blocks } = problem;
    const d = orders.length;
    const room = (length: number): Float64Array => new Float64Array(length);
    this.problem = problem;
    this.values = initial.map(([value]) => room(2 * blocks + 1).fill(value, 0, 1));
    this.parts = orders.map((order) => {
      const weights = blockWeights(order, blocks);
      return { weights, scale: step ** order, memory: new Memory(weights.kernel, blocks) };
    });
    const start = Float64Array.from(initial, ([value]) => value);
    const [y, slopes, known, right] = [0, 1, 2, 3].map(() => room(2 * d));
    this.work = {
      y,
      slopes,
      known,
      right,
      matrix: room(4 * d * d),
      moved: room(d),
      sizes: start.map(Math.abs),
      pair: room(2),
    };
    this.halves = [0, d].map((at) => ({ y: y.subarray(at, at + d), slopes: slopes.subarray(at, at + d) }));
    [this.first, this.jacobian, this.order] = [room(d), room(d * d), new Int32Array(2 * d)];
    problem.slope(0, start, this.first);
  }

  get canStart(): boolean {
    return this.first.every(Number.isFinite);
  }

  /** One block, unless Newton's method fails. */
  advance(): boolean {
    const { initial, step, slope } = this.problem;
    const { y, slopes, known, sizes, pair } = this.work;
    const { parts, values } = this;
    const [d, n] = [parts.length, 2 * this.done];
    for (let at = 0; at < 2 * d; at++) {
      const [i, p] = [at % d, at < d ? 0 : 1];
      const { weights, scale, memory } = parts[i];
      const free = initial[i][0] + (initial[i][1] ?? 0) * (n + p + 1) * step;
      known[at] = free + scale * (weights.start[p][this.done] * this.first[i] + memory.sums[p]);
      y[at] = values[i][n];
    }
    if (!solveByNewton(this, MAX_NEWTON)) return false;
    for (let p = 0; p < 2; p++) slope((n + p + 1) * step, this.halves[p].y, this.halves[p].slopes);
    for (let i = 0; i < d; i++) {
      for (let p = 0; p < 2; p++) {
        values[i][n + p + 1] = y[p * d + i];
        pair[p] = slopes[p * d + i];
      }
      if (!Number.isFinite(pair[0] + pair[1])) return false;
      sizes[i] = Math.max(sizes[i], Math.abs(y[d + i]));
      parts[i].memory.push(pair);
    }
    this.done++;
    return true;
  }

  correct(): boolean {
    const { y, slopes, known, right, matrix } = this.work;
    const { parts } = this;
    const d = parts.length;
    this.linearise(0);
    this.linearise(1);
    for (let at = 0; at < 2 * d; at++) {
      const { weights, scale } = parts[at % d];
      const row = at < d ? 0 : 2;
      right[at] =
        known[at] + scale * (weights.own[row] * slopes[at % d] + weights.own[row + 1] * slopes[d + (at % d)]) - y[at];
    }
    factorise(matrix, 2 * d, this.order);
    substitute(matrix, this.order, right);
    for (let at = 0; at < 2 * d; at++) {
      y[at] += right[at];
      if (!Number.isFinite(y[at])) return false;
    }
    return true;
  }

  hasConverged(): boolean {
    const { y, known, right, sizes } = this.work;
    const d = this.parts.length;
    for (let at = 0; at < 2 * d; at++) {
      const size = Math.abs(y[at]) + Math.abs(known[at]) + 1e-3 * sizes[at % d] + NEGLIGIBLE;
      if (!(Math.abs(right[at]) <= TOLERANCE * size)) return false;
    }
    return true;
  }

  /** The slopes at one of the new points, and its columns of Newton's matrix from difference quotients. */
  private linearise(p: number): void {
    const { slope, step } = this.problem;
    const { matrix, moved, sizes } = this.work;
    const { y, slopes } = this.halves[p];
    const [d, time] = [y.length, (2 * this.done + p + 1) * step];
    slope(time, y, slopes);
    for (let j = 0; j < d; j++) {
      const value = y[j];
      y[j] += 1.5e-8 * (Math.max(Math.abs(value), 0.01 * sizes[j]) || 1) + NEGLIGIBLE;
      const shift = y[j] - value;
      slope(time, y, moved);
      y[j] = value;
      for (let i = 0; i < d; i++) {
        const { weights, scale } = this.parts[i];
        const entry = (scale * (moved[i] - slopes[i])) / shift;
        this.jacobian[i * d + j] = entry;
        for (let row = 0; row < 2; row++)
          matrix[(row * d + i) * 2 * d + p * d + j] = Number(row === p && i === j) - weights.own[2 * row + p] * entry;
      }
    }
  }
}
