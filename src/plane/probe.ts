import { Decimal, type ExactPoint } from "../numbers/decimal.ts";
import { bitsFor } from "../numbers/multiprecision/mpfr.ts";
import type { Point } from "../numbers/point.ts";
import { fateOf } from "../reference/fate.ts";
import { type PlanarIteration, planar } from "../reference/planar.ts";
import { float64FunctionOf, PrecisePlane } from "../reference/precise.ts";
import { ampleDigits } from "./precision/precisions.ts";
import type { Setup } from "./setup.ts";

/** More would only fill the picture. */
const MAX_ORBIT = 10000;

/** Single points of a plane, on the reference and with the digits that its view needs. */
export interface Probe {
  /** Undefined in float64. */
  readonly digits: number | undefined;
  root(point: Point): ExactPoint;
  /** The start and the finite iterates. They end as a pixel's would, or after `length` iterations. */
  follow(start: ExactPoint, roots: readonly Point[], length?: number): ExactPoint[];
}

const exactly = ([x, y]: Point): ExactPoint => [Decimal.from(x), Decimal.from(y)];

export async function probeOf({ scene, task, grid, resolution, flow }: Setup): Promise<Probe> {
  if (flow) {
    const follow: Probe["follow"] = ([x, y], _, length = Infinity) =>
      flow
        .follow([x.toNumber(), y.toNumber()])
        .slice(0, length + 1)
        .map(exactly);
    return { digits: undefined, root: exactly, follow };
  }
  const rule = { ...task.rule, maxIter: Math.min(task.rule.maxIter, MAX_ORBIT) };
  const probe = <P>(
    plane: PlanarIteration<P>,
    to: { start(point: ExactPoint): P; root(point: Point): P; exact(point: P): ExactPoint },
  ): Omit<Probe, "digits"> => ({
    root: (point) => to.exact(to.root(point)),
    follow(start, roots, length) {
      const iterations = length ?? fateOf(plane, rule, roots.map(to.root), to.start(start)).iterations;
      const points = [start];
      for (const point of plane.orbit(to.start(start)))
        if (!plane.isFinite(point) || points.push(to.exact(point)) > Math.min(iterations, MAX_ORBIT)) break;
      return points;
    },
  });

  if (!grid.exact || float64FunctionOf(task.iteration)) {
    const start = ([x, y]: ExactPoint): Point => [x.toNumber(), y.toNumber()];
    return { digits: undefined, ...probe(planar(task.iteration), { start, root: (point) => point, exact: exactly }) };
  }
  // Twice what the view needs, since no trial looks out for a critical point on the way.
  const digits = scene.digits ?? 2 * ampleDigits(resolution);
  const plane = await PrecisePlane.load(bitsFor(digits), task.iteration, task.listedRoots);
  return {
    digits,
    ...probe(plane.iteration, {
      start: (point) => plane.point(point),
      root: (point) => plane.root(point),
      exact: (point) => plane.exact(point),
    }),
  };
}
