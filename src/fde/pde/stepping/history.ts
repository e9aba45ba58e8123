import { addMultiple } from "../../../numbers/least-squares.ts";
import type { StepWeights } from "./time-weights.ts";

/** During one step, an operator in time makes newWeight v + past of the coefficients v at the new level. */
export interface SplitOperator {
  readonly newWeight: number;
  readonly past: Float64Array;
}

/** Sums the part of an operator that is known from the levels so far and the initial velocity. */
export function splitOperator(
  weights: StepWeights,
  levels: readonly Float64Array[],
  initialVelocity: Float64Array,
): SplitOperator {
  const past = weights.velocity
    ? initialVelocity.map((value) => weights.velocity * value)
    : new Float64Array(levels[0].length);
  addLevels(past, weights.levels, levels);
  return { newWeight: weights.levels[levels.length], past };
}

/** Adds sum_k weights[k] levels[k], four levels at a time, since this is where a long run spends its time. */
function addLevels(sum: Float64Array, weights: Float64Array, levels: readonly Float64Array[]): void {
  const inFours = levels.length - (levels.length % 4);
  for (let k = 0; k < inFours; k += 4) {
    if (weights[k] || weights[k + 1] || weights[k + 2] || weights[k + 3])
      addFour(sum, weights, k, levels[k], levels[k + 1], levels[k + 2], levels[k + 3]);
  }
  for (let k = inFours; k < levels.length; k++) addMultiple(sum, weights[k], levels[k]);
}

function addFour(
  sum: Float64Array,
  weights: Float64Array,
  first: number,
  v0: Float64Array,
  v1: Float64Array,
  v2: Float64Array,
  v3: Float64Array,
): void {
  const w0 = weights[first];
  const w1 = weights[first + 1];
  const w2 = weights[first + 2];
  const w3 = weights[first + 3];
  for (let i = 0; i < sum.length; i++) sum[i] += w0 * v0[i] + w1 * v1[i] + (w2 * v2[i] + w3 * v3[i]);
}
