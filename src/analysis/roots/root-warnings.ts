// Warnings about roots that the stop rule cannot recognise. Each function gives the first finding, or none.

import type { Iteration } from "../../language/iteration.ts";
import type { StopRule } from "../../language/stop-rule.ts";
import { distance, norm, type Point } from "../../numbers/point.ts";
import { planar } from "../../reference/planar.ts";
import type { Root } from "./algebraic-roots.ts";

const FLOAT64_BITS = 53;
/** A root with a larger error is multiple or ill-conditioned, and more digits do not sharpen it. */
const SHARP_ERROR = 1e-9;

const show = (point: Point): string => `(${point.map((part) => Number(part.toPrecision(7))).join(", ")})`;

/** How near a root an orbit has to end, and the key that says so. */
function captureOf({ stop, tol, rootRadius }: StopRule): { key: string; radius: number } {
  return stop === "root" ? { key: "tol", radius: tol } : { key: "rootRadius", radius: rootRadius };
}

/** Warns of a root that is known less closely than orbits have to come, in a precision of so many bits. */
export function blurredRootWarnings(rule: StopRule, roots: readonly Root[], bits: number): string[] {
  const { key, radius } = captureOf(rule);
  // Beyond float64 the roots are polished further, and their errors shrink with the unit.
  const gain = Math.min(1, 2 ** (FLOAT64_BITS - bits));
  const blurred = roots.find(({ point, error }) => {
    const inFloat64 = error + Number.EPSILON * norm(point);
    return (error > SHARP_ERROR ? inFloat64 : gain * inFloat64) > radius;
  });
  if (!blurred) return [];
  const fix = gain < 1 ? `raise ${key}` : `raise ${key}, or give digits`;
  return [`float64 fixes the root near ${show(blurred.point)} less closely than ${key}, so orbits may miss it; ${fix}`];
}

export function closeRootWarnings(rule: StopRule, roots: readonly Root[]): string[] {
  const { key, radius } = captureOf(rule);
  const points = roots.map((root) => root.point).sort((a, b) => a[0] - b[0]);
  for (const [i, point] of points.entries()) {
    for (let j = i + 1; j < points.length && points[j][0] - point[0] < 2 * radius; j++) {
      if (Math.abs(points[j][1] - point[1]) >= 2 * radius) continue;
      const gap = distance(point, points[j]);
      if (gap === 0) {
        const finding = `two roots are both ${show(point)} in float64, so they count as one`;
        return [`${finding}; shift the unknown to bring them near 0`];
      }
      if (gap < 2 * radius) {
        const finding = `the roots ${show(point)} and ${show(points[j])} are closer than twice ${key}`;
        return [`${finding}, so their basins mix; lower ${key}`];
      }
    }
  }
  return [];
}

export function listedRootWarnings(iteration: Iteration, rule: StopRule, listed: readonly Point[]): string[] {
  const { key, radius } = captureOf(rule);
  const problem = planar(iteration);
  const stray = listed.find((point) => norm(problem.newtonCorrection(point)) > radius);
  if (!stray) return [];
  const finding = `the listed point ${show(stray)} is not within ${key} of a root`;
  return [`${finding}; each is one point x,y, so check it, or give more digits`];
}
