import type { Overlays } from "../figure/overlays.ts";
import type { Orbit, Style } from "../figure/style.ts";
import { isFinitePoint, type Point } from "../numbers/point.ts";
import type { Setup } from "../plane/setup.ts";
import { fateOf } from "../reference/fate.ts";
import { planar } from "../reference/planar.ts";

/** More would only fill the picture. */
const MAX_ORBIT = 10000;

/** Where a figure's markers and orbits lie. Orbits come from the reference, and end as a pixel's would. */
export function overlayPoints({ markers, orbits }: Style, { task }: Setup, roots: readonly Point[]): Overlays {
  const iteration = planar(task.iteration);
  const follow = ({ start, iterations }: Orbit): Point[] => {
    const length =
      iterations ??
      fateOf(iteration, { ...task.rule, maxIter: Math.min(task.rule.maxIter, MAX_ORBIT) }, roots, start).iterations;
    const points = [start];
    for (const point of iteration.orbit(start)) if (!isFinitePoint(point) || points.push(point) > length) break;
    return points;
  };
  return {
    markers: markers.flatMap((marker) =>
      (marker.at === "roots" ? roots : [marker.at]).map((at) => ({ ...marker, at })),
    ),
    orbits: orbits.map((orbit) => ({ points: follow(orbit), color: orbit.color })),
  };
}
