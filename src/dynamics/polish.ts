import { findNonAnalytic } from "../language/differentiate.ts";
import type { Iteration } from "../language/iteration.ts";
import { real64 } from "../numbers/float64.ts";
import { solveLinear } from "../numbers/linear-solve.ts";
import { isFinitePoint, norm, type Point } from "../numbers/point.ts";
import { type PlanarIteration, planar } from "../reference/planar.ts";
import type { Root } from "./algebraic-roots.ts";

const MAX_STEPS = 200;
const MAX_STEPS_WITHOUT_GAIN = 8;

export const scaleOf = (point: Point): number => Math.max(1, norm(point));

/** Turns a point near a root into the root, or finds that there is none. */
export class Polisher {
  private readonly problem: PlanarIteration;
  private readonly hasDerivative: boolean;
  private readonly isMap: boolean;

  constructor(iteration: Iteration) {
    this.problem = planar(iteration);
    this.hasDerivative = iteration.isSystem || !findNonAnalytic(iteration.equations[0]);
    this.isMap = "map" in iteration.rule;
  }

  polish(start: Point): Root | undefined {
    let point = start;
    let best = { point, size: Infinity, error: 0 };
    for (
      let step = 0, idle = 0, last = Infinity, error = 0;
      step < MAX_STEPS && idle < MAX_STEPS_WITHOUT_GAIN;
      step++
    ) {
      const correction = this.correction(point);
      if (!isFinitePoint(correction)) break;
      const size = norm(correction);
      // At a multiple root the steps shrink slowly and end in noise, well short of full precision.
      if (size > 0) error = size > 0.1 * last ? 30 * size : 0;
      idle = size < best.size ? 0 : idle + 1;
      if (idle === 0) best = { point, size, error };
      if (size <= Number.EPSILON * norm(point) || size < 1e-30) break;
      [point, last] = [[point[0] - correction[0], point[1] - correction[1]], size];
    }
    const scale = scaleOf(best.point);
    const isNoise = best.size < 1e-5 && norm(this.problem.residual(best.point)) < 1e-14;
    const hasConverged = best.size < Math.min(1e-11 * scale, 1e-6) || isNoise;
    if (!hasConverged || !this.isIsolated(best.point) || !this.counts(best.point)) return undefined;
    const clean = (part: number): number => (Math.abs(part) <= best.error + 1e-15 * scale ? 0 : part);
    return { point: [clean(best.point[0]), clean(best.point[1])], error: best.error };
  }

  /** Every root of a problem counts, but of a map's fixed points only those that do not repel. */
  counts(point: Point): boolean {
    if (!this.isMap) return true;
    const [[a, b], [c, d]] = this.differences(point);
    const [halfTrace, determinant] = [(a + d) / 2 + 1, (a + 1) * (d + 1) - b * c];
    const discriminant = halfTrace ** 2 - determinant;
    const spectralRadius = discriminant < 0 ? Math.sqrt(determinant) : Math.abs(halfTrace) + Math.sqrt(discriminant);
    return spectralRadius <= 1 + 1e-5;
  }

  /** Far out, exp(-z^2) underflows to 0 without having a root. */
  private isIsolated([x, y]: Point): boolean {
    const offsets = [-0.02, 0.02].flatMap((d): Point[] => [
      [x + d, y + d / 3],
      [x - d / 3, y + d],
    ]);
    return offsets.every((point) => norm(this.problem.residual(point)) !== 0);
  }

  private correction(point: Point): Point {
    if (this.hasDerivative) return this.problem.newtonCorrection(point);
    const residual = this.problem.residual(point);
    if (norm(residual) === 0) return residual;
    const [[x], [y]] = solveLinear(real64, this.differences(point), [[residual[0]], [residual[1]]]);
    return [x, y];
  }

  /** The Jacobian as a map of the real plane, which exists also where a complex derivative does not. */
  private differences([x, y]: Point): number[][] {
    const h = 1e-6 * scaleOf([x, y]);
    const at = (dx: number, dy: number): Point => this.problem.residual([x + dx, y + dy]);
    const [right, left, up, down] = [at(h, 0), at(-h, 0), at(0, h), at(0, -h)];
    return [0, 1].map((i) => [(right[i] - left[i]) / (2 * h), (up[i] - down[i]) / (2 * h)]);
  }
}
