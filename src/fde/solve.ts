import type { Backends } from "../kernel/backends/backends.ts";
import { InputError } from "../language/input-error.ts";
import { pausing } from "../pause.ts";
import { candidatesFor } from "./choose.ts";
import type { EquationOptions } from "./equation.ts";
import { laplaceHyperbola } from "./ode/laplace-hyperbola.ts";
import type { Problem } from "./problem/problem.ts";
import { type Level, Refinement } from "./refine.ts";
import { solutionOf } from "./report.ts";
import type { EquationSolution } from "./solution.ts";
import { type Candidate, type Solver, sizeOf } from "./solver.ts";
import { unlessSolverFails } from "./solver-error.ts";

/** `auto` gives up a contour whose estimated error is more than this share of the solution's size. */
const POOR_CONTOUR = 1e-6;

/** Chooses a solver, runs it at each size that is wanted, estimates its error, and reports. */
export async function solveProblem(
  backends: Backends,
  problem: Problem,
  { signal, onProgress = () => undefined }: EquationOptions,
): Promise<EquationSolution> {
  const began = performance.now();
  const pause = pausing(signal);
  const solveBy = (candidate: Candidate): Promise<Level[]> =>
    levelsOf(problem, candidate, new Refinement(candidate, pause, { backends, onProgress }));

  const [first, second] = candidatesFor(problem);
  const finish = (candidate: Candidate, levels: readonly Level[], passedOver: readonly Solver[]): EquationSolution =>
    solutionOf(problem, { candidate, levels, passedOver, began });
  // A failure of a solver that takes steps is the problem's own. That of a contour need not be.
  const mayYield = first.solver === laplaceHyperbola && second !== undefined;
  if (!mayYield) return finish(first, await solveBy(first), []);

  const levels = await unlessSolverFails(solveBy(first));
  if (levels && !isPoorContour(levels[levels.length - 1])) return finish(first, levels, []);
  return finish(second, await solveBy(second), [first.solver]);
}

const isPoorContour = ({ computed, estimate }: Level): boolean =>
  computed.warnings.length > 0 || (estimate?.largest ?? 0) > POOR_CONTOUR * sizeOf(computed.values);

/** A level for each n of the scene. Without any, the refinement finds one. */
async function levelsOf({ scene, exact }: Problem, candidate: Candidate, refinement: Refinement): Promise<Level[]> {
  const { n, estimate = true } = scene;
  if (n === undefined) return [await refinement.adaptive(estimate)];
  const { least, most, step = 1, unit } = candidate.sizes;
  const wanted = [n].flat();
  // A table of convergence needs an error in every row.
  const estimatesAll = wanted.length > 1 && !exact;
  const levels: Level[] = [];
  for (const [k, size] of wanted.entries()) {
    if (size < least || size > most)
      throw new InputError(`${candidate.solver.name} takes ${least} to ${most} ${unit}; give such an n`, ["n"]);
    if (k > 0 && size <= wanted[k - 1]) throw new InputError("the entries of n have to rise; sort them", ["n", k]);
    const isLast = k === wanted.length - 1;
    levels.push(await refinement.level(step * Math.ceil(size / step), estimatesAll || (estimate && isLast)));
  }
  return levels;
}
