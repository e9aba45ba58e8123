import type { StepCost } from "../../compile/kernel.ts";

/** These are cautious: they stand for a slow integrated GPU, and for a software one on two cores. */
const SECONDS_PER_OPERATION = { hardware: 1e-11, software: 1e-10 };
/** Desktop systems reset a GPU after about 2 s in one dispatch. */
export const DISPATCH_SECONDS = 0.25;
/** A GPU takes as long for a few starts as for as many as it has lanes. */
export const GPU_LANES = 4096;
/** So many starts keep a GPU busy. If it can finish them in one dispatch, its shader need not keep their states. */
const FULL_TILE = 2 ** 16;
/** This is half of what every device allows a buffer. */
const MAX_STATE_BYTES = 2 ** 26;
/** This is half of what llvmpipe allows an invocation, which leaves room for the loop that labels the orbit. */
const MAX_LOOP_PASSES = 32000;

/** How much of a task fits into one dispatch. A step may loop over the roots, so all depends on their number. */
export class DispatchBudget {
  private readonly costOf: (roots: number) => StepCost;
  private readonly secondsPerOperation: number;
  private readonly maxIter: number;

  constructor(costOf: (roots: number) => StepCost, isSoftware: boolean, maxIter: number) {
    this.costOf = costOf;
    this.secondsPerOperation = isSoftware ? SECONDS_PER_OPERATION.software : SECONDS_PER_OPERATION.hardware;
    this.maxIter = maxIter;
  }

  secondsPerIteration(roots: number): number {
    return this.costOf(roots).operations * this.secondsPerOperation;
  }

  /** The most iterations that one dispatch may do for so many starts. */
  roundFor(count: number, roots: number): number {
    const byTime = DISPATCH_SECONDS / (this.secondsPerIteration(roots) * Math.max(count, GPU_LANES));
    const byPasses = MAX_LOOP_PASSES / this.costOf(roots).passes;
    return Math.max(1, Math.floor(Math.min(byTime, byPasses)));
  }

  /** Whether a tile that keeps the GPU busy takes more than one dispatch. */
  needsRounds(roots: number): boolean {
    return this.roundFor(FULL_TILE, roots) < this.maxIter;
  }

  /** The largest tile whose states fit their buffer, and that takes one dispatch where that can be had. */
  bestTile(roots: number, stateBytes = 1): number {
    const byMemory = MAX_STATE_BYTES / stateBytes;
    if (this.needsRounds(roots)) return byMemory;
    // The margin keeps rounding from leaving such a tile one iteration short.
    const byTime = (0.999 * DISPATCH_SECONDS) / (this.secondsPerIteration(roots) * this.maxIter);
    return Math.min(byMemory, byTime);
  }
}
