import { OUTCOMES, type StopRule } from "../language/stop-rule.ts";
import { distance, isFinitePoint, nearestWithin, norm, type Point } from "../numbers/point.ts";
import type { PlanarIteration } from "./planar.ts";

export interface Fate {
  /** The index of a root, or one of the `OUTCOMES`. */
  readonly label: number;
  readonly iterations: number;
  /** The last finite iterate. */
  readonly end: Point;
}

/** What becomes of one start. This is the definition that every kernel has to meet. */
export function fateOf(iteration: PlanarIteration, rule: StopRule, roots: readonly Point[], start: Point): Fate {
  const orbit = iteration.orbit(start);
  let x = start;
  for (let iterations = 1; iterations <= rule.maxIter; iterations++) {
    const next = orbit.next().value;
    if (!isFinitePoint(next)) return { label: labelOfBreakdown(rule, roots, x), iterations, end: x };
    const label = labelOfStep(iteration, rule, roots, x, next);
    if (label !== undefined) return { label, iterations, end: next };
    x = next;
  }
  return { label: OUTCOMES.limit, iterations: rule.maxIter, end: x };
}

/** Many schemes divide 0 by 0 once they stand on a root, which is success and not a singularity. */
function labelOfBreakdown(rule: StopRule, roots: readonly Point[], x: Point): number {
  const root = nearestWithin(roots, x, rule.tol);
  if (root >= 0) return root;
  return norm(x) > rule.farRadius ? OUTCOMES.escaped : OUTCOMES.singular;
}

function labelOfStep(
  iteration: PlanarIteration,
  rule: StopRule,
  roots: readonly Point[],
  x: Point,
  next: Point,
): number | undefined {
  if (rule.stop === "root") {
    const root = nearestWithin(roots, next, rule.tol);
    if (root >= 0) return root;
  } else if (
    (rule.stop !== "residual" && distance(next, x) < rule.tol) ||
    (rule.stop !== "step" && norm(iteration.residual(next)) < rule.tol)
  ) {
    const root = nearestWithin(roots, next, rule.rootRadius);
    return root >= 0 ? root : OUTCOMES.stalled;
  }
  return rule.escapeRadius !== undefined && norm(next) > rule.escapeRadius ? OUTCOMES.escaped : undefined;
}
