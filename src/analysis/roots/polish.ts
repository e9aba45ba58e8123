import { findNonAnalytic } from "../../language/differentiate.ts";
import type { Iteration } from "../../language/iteration.ts";
import { real64 } from "../../numbers/float64.ts";
import { solveLinear } from "../../numbers/linear-solve.ts";
import { isFinitePoint, norm, type Point, scaleOf } from "../../numbers/point.ts";
import { type PlanarIteration, planar } from "../../reference/planar.ts";
import type { Root } from "./algebraic-roots.ts";

const MAX_STEPS = 200;
const MAX_STEPS_WITHOUT_GAIN = 8;
/** A shorter correction ends the descent even at the origin, where no relative test can. */
const NEGLIGIBLE_CORRECTION = 1e-30;
/** The step of a central difference, relative to the point's scale. */
const DIFFERENCE_STEP = 1e-6;

/** Newton's method has converged if its correction is below both of these bounds. */
const CONVERGED = { relative: 1e-11, absolute: 1e-6 };
/** At a multiple root the steps end in noise, well short of full precision. Both of these are then small. */
const IN_NOISE = { correction: 1e-3, residual: 1e-14 };
/** A coordinate is 0 if it exceeds the root's error by no more than this share of the scale. */
const ROUNDING = 1e-15;
/** A fixed point repels if its spectral radius exceeds 1 by more than the error of the differences. */
const NEUTRAL_MARGIN = 1e-5;
/** At a root, the residual is below this share of the largest one at about this distance. */
const DIP = { share: 1e-2, distance: 0.02 };

/** Rounding splits a multiple root into simple ones about the square root of the precision apart. */
const SPLIT = { relative: 1e-7, maxScale: 1e3 };
/** A root that Newton's method points back to from the larger of these distances has no error to speak of. */
const SHARP = { absolute: 1e-10, relative: 1e-13 };
/** The blur of a root is sought at radii that grow by this factor, up to this share of the scale. */
const BLUR = { growth: 3, maxShare: 0.01 };
/** Newton's method has to point back from each of these multiples of a radius. */
const PROBES = [1, -1, 3, -3, 9, -9];
/** The probes lie along this unit vector, which is off the axes. */
const PROBE_DIRECTION: Point = [0.8, 0.6];
/** The least share of the way back that a correction covers: beside a simple root, and beside any root. */
const MIN_SHARE_BACK = { simple: 0.7, any: 0.03 };
/** A correction longer than so many times the way back is aimed at something else. */
const MAX_OVERSHOOT = 4;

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
    const { point, correctionSize } = this.descend(start);
    const scale = scaleOf(point);
    const hasConverged = correctionSize < Math.min(CONVERGED.relative * scale, CONVERGED.absolute);
    const isInNoise = correctionSize < IN_NOISE.correction && this.residualSize(point) < IN_NOISE.residual;
    if (!hasConverged && !isInNoise) return undefined;
    if (!this.isDip(point) || !this.countsAsRoot(point)) return undefined;

    const blur = this.blur(point);
    if (blur === undefined && !hasConverged) return undefined;
    const error = blur ?? SPLIT.relative * scale;
    const clean = (part: number): number => (Math.abs(part) <= error + ROUNDING * scale ? 0 : part);
    return { point: [clean(point[0]), clean(point[1])], error };
  }

  /** Every root of a problem counts, but of a map's fixed points only those that do not repel. */
  countsAsRoot(point: Point): boolean {
    if (!this.isMap) return true;
    // The residual of a map R is R(x) - x, so the Jacobian of R is that of the residual plus the identity.
    const [[a, b], [c, d]] = this.differenceJacobian(point);
    const halfTrace = (a + d) / 2 + 1;
    const determinant = (a + 1) * (d + 1) - b * c;
    const discriminant = halfTrace ** 2 - determinant;
    const spectralRadius = discriminant < 0 ? Math.sqrt(determinant) : Math.abs(halfTrace) + Math.sqrt(discriminant);
    return spectralRadius <= 1 + NEUTRAL_MARGIN;
  }

  /** Runs Newton's method, and returns the iterate with the shortest correction. */
  private descend(start: Point): { point: Point; correctionSize: number } {
    let best = { point: start, correctionSize: Infinity };
    let point = start;
    let stepsWithoutGain = 0;
    for (let step = 0; step < MAX_STEPS && stepsWithoutGain < MAX_STEPS_WITHOUT_GAIN; step++) {
      const correction = this.correction(point);
      if (!isFinitePoint(correction)) break;
      const correctionSize = norm(correction);
      if (correctionSize < best.correctionSize) {
        best = { point, correctionSize };
        stepsWithoutGain = 0;
      } else {
        stepsWithoutGain++;
      }
      if (correctionSize <= Number.EPSILON * norm(point) || correctionSize < NEGLIGIBLE_CORRECTION) break;
      point = [point[0] - correction[0], point[1] - correction[1]];
    }
    return best;
  }

  /**
   * Whether the residual is much smaller at the point than around it. Newton's correction also vanishes at a pole, and
   * far out exp(-z^2) underflows to 0 without having a root.
   */
  private isDip([x, y]: Point): boolean {
    const d = DIP.distance;
    const neighbours: Point[] = [
      [x - d, y - d / 3],
      [x + d / 3, y - d],
      [x + d, y + d / 3],
      [x - d / 3, y + d],
    ];
    const around = neighbours.map((point) => this.residualSize(point)).filter((size) => !Number.isNaN(size));
    return !around.includes(0) && this.residualSize([x, y]) < DIP.share * Math.max(...around);
  }

  /**
   * How far rounding may have left the point from the root: the least radius from which Newton's method points back at
   * it. The result is undefined if there is no such radius.
   */
  private blur(point: Point): number | undefined {
    const scale = scaleOf(point);
    const splitRadius = SPLIT.relative * Math.min(scale, SPLIT.maxScale);
    const sharpRadius = Math.max(SHARP.absolute, SHARP.relative * norm(point));
    // From well outside, the simple roots into which a multiple one has split still act as one.
    const isMultiple = this.shareBack(point, 100 * splitRadius) < MIN_SHARE_BACK.simple;
    const leastRadius = isMultiple ? Math.max(splitRadius, sharpRadius) : sharpRadius;
    for (let radius = leastRadius; radius < BLUR.maxShare * scale; radius *= BLUR.growth) {
      const pointsBack = PROBES.every((factor) => this.shareBack(point, factor * radius) > MIN_SHARE_BACK.any);
      if (pointsBack) return radius > sharpRadius ? radius : 0;
    }
    return undefined;
  }

  /**
   * The share of the way back that a Newton step covers from an offset. Beside a root of multiplicity m it is 1 / m.
   */
  private shareBack([x, y]: Point, offset: number): number {
    const [dx, dy] = PROBE_DIRECTION;
    const [u, v] = this.correction([x + dx * offset, y + dy * offset]);
    return Math.hypot(u, v) < MAX_OVERSHOOT * Math.abs(offset) ? (dx * u + dy * v) / offset : 0;
  }

  private residualSize(point: Point): number {
    return norm(this.problem.residual(point));
  }

  /** Newton's correction J^-1 F. */
  private correction(point: Point): Point {
    if (this.hasDerivative) return this.problem.newtonCorrection(point);
    const residual = this.problem.residual(point);
    if (norm(residual) === 0) return residual;
    const [[x], [y]] = solveLinear(real64, this.differenceJacobian(point), [[residual[0]], [residual[1]]]);
    return [x, y];
  }

  /**
   * The rows of the residual's real Jacobian, by central differences. It exists also where a complex derivative does
   * not.
   */
  private differenceJacobian([x, y]: Point): number[][] {
    const h = DIFFERENCE_STEP * scaleOf([x, y]);
    const residualAt = (dx: number, dy: number): Point => this.problem.residual([x + dx, y + dy]);
    const right = residualAt(h, 0);
    const left = residualAt(-h, 0);
    const up = residualAt(0, h);
    const down = residualAt(0, -h);
    const row = (i: number): number[] => [(right[i] - left[i]) / (2 * h), (up[i] - down[i]) / (2 * h)];
    return [row(0), row(1)];
  }
}
