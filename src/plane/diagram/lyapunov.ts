import { listOf, type Starts } from "../../kernel/backends/starts.ts";
import { OUTCOMES } from "../../language/stop-rule.ts";
import type { Stepper } from "../orbits/stepper.ts";

/** The relative step of the central differences. */
const OFFSET = 1e-6;
/** A smaller derivative is lost in their rounding. */
const LEAST_GROWTH = 1e-9;

/**
 * The largest Lyapunov exponents of many orbits: the mean of ln |R'(x) v| for a unit vector v that each carries along.
 * Lengths are taken on the sphere, by the factor (1 + |x|²) / (1 + |R(x)|²), or an orbit that infinity attracts would look
 * chaotic.
 */
export class Exponents {
  private readonly stepper: Stepper;
  private readonly vectors: Starts;
  private readonly sums: Float64Array;
  private steps = 0;

  constructor(stepper: Stepper, orbits: number, isSystem: boolean) {
    this.stepper = stepper;
    this.vectors = listOf(
      new Float64Array(orbits).fill(isSystem ? 0.8 : 1),
      new Float64Array(orbits).fill(isSystem ? 0.6 : 0),
    );
    this.sums = new Float64Array(orbits);
  }

  /** It has to be called with consecutive iterates. */
  async add(points: Starts): Promise<void> {
    const { x: u, y: v } = this.vectors;
    const offsets = points.x.map((x, k) => OFFSET * Math.max(1e-3, Math.abs(x), Math.abs(points.y[k])));
    const imageAt = (sign: number) =>
      this.stepper.advance(
        listOf(
          points.x.map((x, k) => x + sign * offsets[k] * u[k]),
          points.y.map((y, k) => y + sign * offsets[k] * v[k]),
          points.varied,
        ),
        1,
      );
    const ahead = await imageAt(1);
    const behind = await imageAt(-1);
    for (let k = 0; k < offsets.length; k++) {
      const dx = ahead.ends.x[k] - behind.ends.x[k];
      const dy = ahead.ends.y[k] - behind.ends.y[k];
      const length = Math.hypot(dx, dy);
      const isLost = ahead.label[k] !== OUTCOMES.limit || behind.label[k] !== OUTCOMES.limit;
      const isOnRoot = ahead.label[k] === OUTCOMES.stalled || behind.label[k] === OUTCOMES.stalled;
      let growth = length / (2 * offsets[k]);
      if (isOnRoot) growth = 0;
      else if (isLost) growth = Number.NaN;
      const image = Math.hypot(1, ahead.ends.x[k] - dx / 2, ahead.ends.y[k] - dy / 2);
      const stretch = Math.hypot(1, points.x[k], points.y[k]) / image;
      this.sums[k] += Math.log(Math.max(growth, LEAST_GROWTH)) + 2 * Math.log(stretch);
      if (!(growth >= LEAST_GROWTH)) continue;
      u[k] = dx / length;
      v[k] = dy / length;
    }
    this.steps++;
  }

  /** The exponent is NaN for an orbit that was lost, and minus infinity on a point that attracts faster than can be measured. */
  of(orbit: number): number {
    const mean = this.sums[orbit] / this.steps;
    return mean < Math.log(LEAST_GROWTH) + 1 ? -Infinity : mean;
  }
}
