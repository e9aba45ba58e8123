import { norm, type Point } from "../../numbers/point.ts";
import type { View } from "../../scene/view.ts";
import { type Jacobian, timesVector } from "./plane-map.ts";

/** So many iterates of a chaotic set are kept, by which another orbit is known to be in it. */
const MAX_SAMPLE = 4000;

/** What is measured along an orbit that has not closed: where it goes, and how fast its neighbours part from it. */
export class OrbitRecord {
  /** The first iterates. */
  readonly sample: Point[] = [];
  /** A unit vector, which starts off both axes. The steps turn it towards the direction of fastest growth. */
  private tangent: Point = [0.8, 0.6];
  private logGrowth = 0;
  private steps = 0;
  private readonly low = [Infinity, Infinity];
  private readonly high = [-Infinity, -Infinity];

  add(point: Point, jacobian: Jacobian): void {
    const stretched = timesVector(jacobian, this.tangent);
    const length = norm(stretched);
    this.logGrowth += Math.log(length);
    this.steps++;
    this.tangent = [stretched[0] / length, stretched[1] / length];
    for (let axis = 0; axis < 2; axis++) {
      this.low[axis] = Math.min(this.low[axis], point[axis]);
      this.high[axis] = Math.max(this.high[axis], point[axis]);
    }
    if (this.sample.length < MAX_SAMPLE) this.sample.push(point);
  }

  /** The largest Lyapunov exponent: the mean of log |J v| over the steps, with v scaled back to length 1 after each. */
  get lyapunov(): number {
    return this.logGrowth / this.steps;
  }

  /** Whether the exponent is clearly positive. An average over n steps is uncertain by about 1 / sqrt(n). */
  get isChaotic(): boolean {
    return this.lyapunov > 1 / Math.sqrt(this.steps);
  }

  get extent(): View {
    return { x: [this.low[0], this.high[0]], y: [this.low[1], this.high[1]] };
  }
}
