import { findNonAnalytic } from "../../language/differentiate.ts";
import type { Iteration } from "../../language/iteration.ts";
import { real64 } from "../../numbers/float64.ts";
import { solveLinear } from "../../numbers/linear-solve.ts";
import { isFinitePoint, norm, type Point } from "../../numbers/point.ts";
import { type PlanarIteration, planar } from "../../reference/planar.ts";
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
    const { point, size } = this.descend(start);
    const scale = scaleOf(point);
    const isSharp = size < Math.min(1e-11 * scale, 1e-6);
    // At a multiple root the steps end in noise, well short of full precision.
    const isInNoise = size < 1e-3 && norm(this.problem.residual(point)) < 1e-14;
    if (!(isSharp || isInNoise) || !this.isDip(point) || !this.counts(point)) return undefined;
    const error = this.blur(point) ?? (isSharp ? 1e-7 * scale : undefined);
    if (error === undefined) return undefined;
    const clean = (part: number): number => (Math.abs(part) <= error + 1e-15 * scale ? 0 : part);
    return { point: [clean(point[0]), clean(point[1])], error };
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

  /** Newton's method, up to the point with the shortest correction. */
  private descend(start: Point): { point: Point; size: number } {
    let best = { point: start, size: Infinity };
    for (let step = 0, idle = 0, point = start; step < MAX_STEPS && idle < MAX_STEPS_WITHOUT_GAIN; step++) {
      const correction = this.correction(point);
      if (!isFinitePoint(correction)) break;
      const size = norm(correction);
      idle = size < best.size ? 0 : idle + 1;
      if (idle === 0) best = { point, size };
      if (size <= Number.EPSILON * norm(point) || size < 1e-30) break;
      point = [point[0] - correction[0], point[1] - correction[1]];
    }
    return best;
  }

  /** Newton's correction also vanishes at a pole, and far out exp(-z^2) underflows to 0 without having a root. */
  private isDip([x, y]: Point): boolean {
    const around = [-0.02, 0.02]
      .flatMap((d): Point[] => [
        [x + d, y + d / 3],
        [x - d / 3, y + d],
      ])
      .map((point) => norm(this.problem.residual(point)))
      .filter((size) => !Number.isNaN(size));
    return !around.includes(0) && norm(this.problem.residual([x, y])) < 1e-2 * Math.max(...around);
  }

  /** How far rounding may have left the point from the root, or nothing if Newton's method does not point back at it. */
  private blur([x, y]: Point): number | undefined {
    /** 1 beside a simple root, and 1/m beside one of multiplicity m. */
    const shareBack = (d: number): number => {
      const [u, v] = this.correction([x + 0.8 * d, y + 0.6 * d]);
      return Math.hypot(u, v) < 4 * Math.abs(d) ? (0.8 * u + 0.6 * v) / d : 0;
    };
    // Rounding splits a multiple root into simple ones about the square root of the precision apart.
    const split = 1e-7 * Math.min(scaleOf([x, y]), 1e3);
    const sharp = Math.max(1e-10, 1e-13 * norm([x, y]));
    const least = shareBack(100 * split) < 0.7 ? Math.max(split, sharp) : sharp;
    for (let radius = least; radius < 0.01 * scaleOf([x, y]); radius *= 3) {
      if ([1, -1, 3, -3, 9, -9].every((factor) => shareBack(factor * radius) > 0.03))
        return radius > sharp ? radius : 0;
    }
    return undefined;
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
