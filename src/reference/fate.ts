import { applyStopRule, OUTCOMES, type StopRule, type Watched } from "../language/stop-rule.ts";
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
  let next = start;
  const labelBy = (quantity: Watched) => labelIfBelowTol(plane, rule, roots, quantity, x, next);
  for (let iterations = 1; iterations <= rule.maxIter; iterations++) {
    next = orbit.next().value;
    if (!plane.isFinite(next)) return { label: labelOfBreakdown(plane, rule, roots, x), iterations, end: x };
    const label = rule.goal === "none" ? undefined : applyStopRule(rule.stop, labelBy);
    if (label !== undefined) return { label, iterations, end: next };
    if (hasEscaped(plane, rule, next)) return { label: OUTCOMES.escaped, iterations, end: next };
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

/** A short step or a small residual is no proof of a root, so one has to lie within `rootRadius` as well. */
function labelIfBelowTol<P>(
  plane: PlanarIteration<P>,
  rule: StopRule,
  roots: readonly P[],
  quantity: Watched,
  x: P,
  next: P,
): number | undefined {
  if (quantity === "distance") {
    const root = rootNear(plane, rule, roots, next, rule.tol);
    return root >= 0 ? root : undefined;
  }
  const vector = quantity === "step" ? plane.minus(next, x) : plane.residual(next);
  if (!(plane.compare(vector, rule.tol) < 0)) return undefined;
  const root = rootNear(plane, rule, roots, next, rule.rootRadius);
  return root >= 0 ? root : OUTCOMES.stalled;
}

function hasEscaped<P>(plane: PlanarIteration<P>, { escapeRadius }: StopRule, x: P): boolean {
  return escapeRadius !== undefined && plane.compare(x, escapeRadius) > 0;
}
