import { OUTCOMES, type StopRule } from "../language/stop-rule.ts";
import type { PlanarIteration } from "./planar.ts";

export interface Fate<P> {
  /** The index of a root, or one of the `OUTCOMES`. */
  readonly label: number;
  readonly iterations: number;
  /** The last finite iterate. */
  readonly end: P;
}

/** What becomes of one start. This is the definition that every kernel has to meet. */
export function fateOf<P>(plane: PlanarIteration<P>, rule: StopRule, roots: readonly P[], start: P): Fate<P> {
  const orbit = plane.orbit(start);
  let x = start;
  for (let iterations = 1; iterations <= rule.maxIter; iterations++) {
    const next = orbit.next().value;
    if (!plane.isFinite(next)) return { label: labelOfBreakdown(plane, rule, roots, x), iterations, end: x };
    const label = labelOfStep(plane, rule, roots, x, next);
    if (label !== undefined) return { label, iterations, end: next };
    x = next;
  }
  return { label: OUTCOMES.limit, iterations: rule.maxIter, end: x };
}

function rootNear<P>(plane: PlanarIteration<P>, rule: StopRule, roots: readonly P[], x: P, radius: number): number {
  if (!rule.goal) return plane.nearestWithin(roots, x, radius);
  return plane.compare(plane.newtonCorrection(x), radius) < 0 && plane.countsAsRoot(x) ? 0 : -1;
}

/** Many schemes divide 0 by 0 once they stand on a root, which is success and not a singularity. */
function labelOfBreakdown<P>(plane: PlanarIteration<P>, rule: StopRule, roots: readonly P[], x: P): number {
  const root = rootNear(plane, rule, roots, x, rule.tol);
  if (root >= 0) return rule.goal === "none" ? OUTCOMES.stalled : root;
  return plane.compare(x, rule.farRadius) > 0 ? OUTCOMES.escaped : OUTCOMES.singular;
}

function labelOfStep<P>(
  plane: PlanarIteration<P>,
  rule: StopRule,
  roots: readonly P[],
  x: P,
  next: P,
): number | undefined {
  const stop = rule.goal === "none" ? undefined : rule.stop;
  if (stop === "root") {
    const root = rootNear(plane, rule, roots, next, rule.tol);
    if (root >= 0) return root;
  } else if (
    ((stop === "step" || stop === "either") && plane.compare(plane.minus(next, x), rule.tol) < 0) ||
    ((stop === "residual" || stop === "either") && plane.compare(plane.residual(next), rule.tol) < 0)
  ) {
    const root = rootNear(plane, rule, roots, next, rule.rootRadius);
    return root >= 0 ? root : OUTCOMES.stalled;
  }
  return rule.escapeRadius !== undefined && plane.compare(next, rule.escapeRadius) > 0 ? OUTCOMES.escaped : undefined;
}
