import type { Iteration } from "../../language/iteration.ts";
import { isFinitePoint, type Point } from "../../numbers/point.ts";
import { planar } from "../../reference/planar.ts";

/** Up to `count` iterates of a start on the reference, ending before the first that is not finite. */
export function finiteIterates(iteration: Iteration, start: Point, count: number): Point[] {
  const points: Point[] = [];
  for (const point of planar(iteration).orbit(start)) {
    if (!isFinitePoint(point)) break;
    points.push(point);
    if (points.length >= count) break;
  }
  return points;
}

const TOO_FAR_TO_SHOW = 1e100;

/** The last `kept` of `count` iterates, which a default view has to show. An orbit that breaks down gives only its end. */
export function laterIterates(iteration: Iteration, start: Point, count: number, kept: number): Point[] {
  const points = finiteIterates(iteration, start, count);
  const later = points.slice(points.length < count ? -1 : -kept);
  return later.filter((point) => point.every((part) => Math.abs(part) < TOO_FAR_TO_SHOW));
}
