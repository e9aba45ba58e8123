import type { Task } from "../../kernel/compile/task.ts";
import { Decimal, type ExactPoint } from "../../numbers/decimal.ts";
import { bitsFor } from "../../numbers/multiprecision/mpfr.ts";
import type { Point } from "../../numbers/point.ts";
import { fateOf } from "../../reference/fate.ts";
import { type PlanarIteration, planar } from "../../reference/planar.ts";
import { float64FunctionOf, PrecisePlane } from "../../reference/precise.ts";
import type { Probe } from "../kinds/kind.ts";
import { ampleDigits } from "../precision/precisions.ts";
import type { Sampling } from "../sampling.ts";

/** More iterates would only fill the picture. */
const MAX_ORBIT = 10000;

export const exactly = ([x, y]: Point): ExactPoint => [Decimal.from(x), Decimal.from(y)];
export const inFloat64 = ([x, y]: ExactPoint): Point => [x.toNumber(), y.toNumber()];

/** How points go into an arithmetic and come out of it. */
interface Conversions<P> {
  start(point: ExactPoint): P;
  root(point: Point): P;
  exact(point: P): ExactPoint;
}

export async function probeMethod(task: Task, { scene, grid, resolution }: Sampling): Promise<Probe> {
  if (!grid.exact || float64FunctionOf(task.iteration)) {
    const conversions: Conversions<Point> = { start: inFloat64, root: (point) => point, exact: exactly };
    return probeIn(task, planar(task.iteration), conversions, undefined);
  }
  // This is twice what the view needs, since no trial looks out for a critical point on the way.
  const digits = scene.digits ?? 2 * ampleDigits(resolution);
  const plane = await PrecisePlane.load(bitsFor(digits), task.iteration, task.listedRoots);
  return probeIn(
    task,
    plane.iteration,
    {
      start: (point) => plane.point(point),
      root: (point) => plane.root(point),
      exact: (point) => plane.exact(point),
    },
    digits,
  );
}

function probeIn<P>(task: Task, plane: PlanarIteration<P>, to: Conversions<P>, digits: number | undefined): Probe {
  const rule = { ...task.rule, maxIter: Math.min(task.rule.maxIter, MAX_ORBIT) };
  return {
    digits,
    root: (point) => to.exact(to.root(point)),
    follow(start, roots, length) {
      const iterations = length ?? fateOf(plane, rule, roots.map(to.root), to.start(start)).iterations;
      const points = [start];
      for (const point of plane.orbit(to.start(start))) {
        if (!plane.isFinite(point)) break;
        points.push(to.exact(point));
        if (points.length > Math.min(iterations, MAX_ORBIT)) break;
      }
      return points;
    },
  };
}
