// Warnings that a solution may be less accurate than it looks.

import { largest } from "../numbers/lu.ts";
import type { Problem } from "./problem/problem.ts";
import { type Estimate, type Level, relativeErrors } from "./refine.ts";
import type { EquationErrors } from "./solution.ts";
import { type Computed, sizeOf } from "./solver.ts";
import { brief } from "./solver-error.ts";

/** An estimated error above this share of the solution's size gets a warning. */
const COARSE = 0.01;
/** An error against `exact` is suspect if it is so many times the estimate. */
const SUSPECT_RATIO = 30;

export function doubtsAbout(problem: Problem, level: Level, error: EquationErrors | undefined): string[] {
  const { scene } = problem;
  const { n, computed, estimate } = level;
  const doubts: string[] = [];
  const wanted = [scene.n ?? n].flat().at(-1);
  if (wanted !== n) doubts.push(`the steps come in pairs, so there are ${n} and not ${wanted}`);
  if (!estimate) {
    if (scene.estimate !== false)
      doubts.push("there is no estimate of the error, since no run with a smaller n succeeds; raise n");
    return doubts;
  }
  const coarseness = coarsenessOf(problem, computed, estimate);
  if (coarseness) doubts.push(coarseness);
  // The estimate does not see the error of a convolution whose nodes are given.
  if (error && !scene.nodes && error.max > SUSPECT_RATIO * estimate.largest + 1e-9 * sizeOf(computed.values))
    doubts.push(
      `the solution is ${brief(error.max, 2)} from exact, but its estimated error is only ${brief(estimate.largest, 2)}; check that exact solves the equation and its conditions, and if it does, try another solver`,
    );
  return doubts;
}

/** The warning about an estimated error that is large beside the solution, if it is. */
function coarsenessOf(problem: Problem, computed: Computed, estimate: Estimate): string | undefined {
  const { space, variables, unknowns } = problem;
  const shares = space ? [estimate.largest / sizeOf(computed.values)] : relativeErrors(computed, estimate);
  const share = Math.max(...shares);
  if (!(share > COARSE)) return undefined;
  if (estimate.largest <= (computed.noise ?? 0))
    return `the solution has decayed to its error of about ${brief(estimate.largest, 1)}, so its shape means nothing; end sooner`;

  const worst = shares.indexOf(share);
  const what = shares.length > 1 ? `the size of ${unknowns[worst]}` : "the solution's size";
  const where = space
    ? ""
    : `, and passes 1% at ${variables[0]} = ${brief(firstCoarsePoint(computed, estimate, worst), 3)}`;
  const fix = estimate.bySize < estimate.largest / 2 ? "use another solver" : "raise n";
  return `the estimated error is ${brief(100 * share, 2)}% of ${what}${where}; ${fix}`;
}

function firstCoarsePoint({ points, values }: Computed, { errors }: Estimate, row: number): number {
  const bound = COARSE * largest(values[row]);
  return points.find((_, k) => Math.abs(errors[row][k]) > bound) ?? 0;
}
