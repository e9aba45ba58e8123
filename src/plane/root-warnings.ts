import type { Root } from "../analysis/roots/algebraic-roots.ts";
import type { Task } from "../kernel/compile/task.ts";
import { distance, norm, type Point } from "../numbers/point.ts";
import { planar } from "../reference/planar.ts";
import { type Choice, formatOf } from "./precision/precisions.ts";

const show = (point: Point): string => `(${point.map((part) => Number(part.toPrecision(7))).join(", ")})`;
const radiusOf = ({ rule }: Task): [string, number] =>
  rule.stop === "root" ? ["tol", rule.tol] : ["rootRadius", rule.rootRadius];

export function rootWarnings(task: Task, roots: readonly Root[], engine: Choice): string[] {
  const [name, radius] = radiusOf(task);
  // Beyond float64 the roots are polished further, and their errors shrink with the unit.
  const gain = Math.min(1, 2 ** (53 - formatOf(engine).bits));
  const blurred = roots.find(
    ({ point, error }) => (error > 1e-9 ? 1 : gain) * (error + Number.EPSILON * norm(point)) > radius,
  );
  if (blurred) {
    return [
      `float64 fixes the root near ${show(blurred.point)} less closely than ${name}, so orbits may miss it; raise ${name}${gain < 1 ? "" : ", or give digits"}`,
    ];
  }
  const points = roots.map((root) => root.point).sort((a, b) => a[0] - b[0]);
  for (const [i, point] of points.entries()) {
    for (let j = i + 1; j < points.length && points[j][0] - point[0] < 2 * radius; j++) {
      if (distance(point, points[j]) >= 2 * radius) continue;
      if (distance(point, points[j]) === 0)
        return [
          `two roots are both ${show(point)} in float64, so they count as one; shift the unknown to bring them near 0`,
        ];
      return [
        `the roots ${show(point)} and ${show(points[j])} are closer than twice ${name}, so their basins mix; lower ${name}`,
      ];
    }
  }
  return [];
}

export function listedRootWarnings(task: Task, listed: readonly Point[]): string[] {
  const [name, radius] = radiusOf(task);
  const problem = planar(task.iteration);
  const stray = listed.find((point) => norm(problem.newtonCorrection(point)) > radius);
  return stray
    ? [
        `the listed point ${show(stray)} is not within ${name} of a root; each is one point x,y, so check it, or give more digits`,
      ]
    : [];
}
