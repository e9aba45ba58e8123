import { InputError } from "../language/input-error.ts";
import { largest } from "../numbers/lu.ts";
import { type Pause, pausing } from "../pause.ts";
import type { Scene } from "../scene/scene.ts";
import type { Problem } from "./problem.ts";
import { differences, type Level, Refinement, sizeOf } from "./refine.ts";
import type { ConvergenceRow, EquationSolution, Errors } from "./solution.ts";
import { brief, SolverError } from "./solver-error.ts";
import { type Candidate, candidatesFor, describeProblem, idleKeyWarnings } from "./solvers/choose.ts";
import type { Solver } from "./solvers/solver.ts";

/** Of the solution's size: an estimate that gets a warning, and one for which `auto` gives up a contour. */
const [COARSE, POOR_CONTOUR] = [0.01, 1e-6];

/** The keys of planes and runs, which an equation would otherwise ignore. */
const FOREIGN_KEYS: readonly (keyof Scene)[] = [
  "f",
  "map",
  "method",
  "steps",
  "maxIter",
  "tol",
  "start",
  "digits",
  "precision",
  "backend",
  "size",
  "derivative",
  "terminal",
];

export async function solveProblem(problem: Problem, signal: AbortSignal | undefined): Promise<EquationSolution> {
  const { scene } = problem;
  const [began, pause] = [performance.now(), pausing(signal)];
  const candidates = candidatesFor(problem);
  const passedOver: string[] = [];
  for (let k = 0; ; k++) {
    const { solver } = candidates[k];
    // A failure of a solver that takes steps is the problem's own. That of a contour need not be.
    const mayYield = solver.name === "laplace-hyperbola" && k + 1 < candidates.length;
    const levels = await levelsOf(candidates[k], scene, !problem.exact, pause).catch((error) => {
      if (!mayYield || !(error instanceof SolverError)) throw error;
    });
    const last = levels?.at(-1);
    const isPoor =
      !last ||
      last.computed.warnings.length > 0 ||
      (last.estimate?.largest ?? 0) > POOR_CONTOUR * sizeOf(last.computed.values);
    if (levels && !(mayYield && isPoor)) return solutionOf(problem, solver, levels, { passedOver, began });
    passedOver.push(solver.name);
  }
}

async function levelsOf(
  candidate: Candidate,
  { n, estimate = true }: Scene,
  needsEstimates: boolean,
  pause: Pause,
): Promise<Level[]> {
  const refinement = new Refinement(candidate, pause);
  if (n === undefined) return [await refinement.adaptive(estimate)];
  const sizes = [n].flat();
  const {
    name,
    sizes: { least, most, step = 1, unit },
  } = candidate.solver;
  const levels: Level[] = [];
  for (const [k, size] of sizes.entries()) {
    if (size < least || size > most)
      throw new InputError(`${name} takes ${least} to ${most} ${unit}; give such an n`, ["n"]);
    if (k > 0 && size <= sizes[k - 1]) throw new InputError("the entries of n have to rise; sort them", ["n", k]);
    const estimates = (sizes.length > 1 && needsEstimates) || (estimate && k === sizes.length - 1);
    levels.push(await refinement.level(step * Math.ceil(size / step), estimates));
  }
  return levels;
}

function errorsOf(
  { exact, space, interval, variables }: Problem,
  { computed, estimate }: Level,
): readonly Float64Array[] | undefined {
  if (!exact) return estimate?.errors;
  return differences(computed, (unknown, point) => {
    const value = space ? exact[unknown](interval[1], point) : exact[unknown](point);
    if (Number.isFinite(value)) return value;
    throw new InputError(`this is not finite at ${variables.at(-1)} = ${brief(point)}; check it`, ["exact"]);
  });
}

const measured = (errors: readonly Float64Array[]): Errors => ({
  max: sizeOf(errors),
  final: largest(errors.map((own) => own[own.length - 1])),
  rms: Math.sqrt(
    errors.reduce((sum, own) => sum + own.reduce((part, value) => part + value * value, 0) / own.length, 0) /
      errors.length,
  ),
});

function convergenceOf(problem: Problem, levels: readonly Level[]): ConvergenceRow[] {
  const errors = levels.map((level) => measured(errorsOf(problem, level) ?? []));
  return levels.map(({ n }, k) => {
    const orderOf = (key: keyof Errors): number | null => {
      const order = k > 0 ? Math.log(errors[k - 1][key] / errors[k][key]) / Math.log(n / levels[k - 1].n) : Number.NaN;
      return Number.isFinite(order) ? order : null;
    };
    const atEnd = problem.initial && { finalError: errors[k].final, finalOrder: orderOf("final") };
    return { n, error: errors[k].max, order: orderOf("max"), ...atEnd };
  });
}

function doubtsAbout(problem: Problem, { n, computed, estimate }: Level, error: Errors | undefined): string[] {
  const { scene, variables } = problem;
  const [size, wanted] = [sizeOf(computed.values), [scene.n ?? n].flat().at(-1)];
  const doubts = FOREIGN_KEYS.filter((key) => scene[key] !== undefined).map(
    (key) => `${key} has no effect on an equation`,
  );
  if (wanted !== n) doubts.push(`the steps come in pairs, so there are ${n} and not ${wanted}`);
  if (!estimate) return doubts;
  if (estimate.largest > COARSE * size) {
    const first = computed.points.find((_, k) => estimate.errors.some((own) => Math.abs(own[k]) > COARSE * size)) ?? 0;
    const share = brief((100 * estimate.largest) / size, 2);
    doubts.push(
      `the estimated error is ${share}% of the solution's size, and passes 1% at ${variables.at(-1)} = ${brief(first, 3)}; ${computed.check ? "use another solver" : "raise n"}`,
    );
  }
  if (error && error.max > 30 * estimate.largest + 1e-9 * size && !scene.nodes)
    doubts.push(
      `the solution is ${brief(error.max, 2)} from exact, but its estimated error is only ${brief(estimate.largest, 2)}; check that exact solves the equation and its conditions`,
    );
  return doubts;
}

function solutionOf(
  problem: Problem,
  solver: Solver,
  levels: readonly Level[],
  { passedOver, began }: { passedOver: readonly string[]; began: number },
): EquationSolution {
  const { scene, unknowns, variables, space, interval } = problem;
  const last = levels[levels.length - 1];
  const { n, computed, estimate } = last;
  const errors = errorsOf(problem, last);
  const error = problem.exact && errors && measured(errors);
  const byName = (arrays: readonly Float64Array[]) => Object.fromEntries(unknowns.map((name, k) => [name, arrays[k]]));
  const variable = variables[variables.length - 1];
  const chosen = `the ${solver.title}, for ${describeProblem(problem)}${passedOver.map((name) => `, since ${name} fell short`).join("")}`;
  return {
    columns: { [variable]: computed.points, ...byName(computed.values) },
    errors: errors && byName(errors),
    scene,
    report: {
      solver: solver.name,
      ...((scene.solver ?? "auto") === "auto" && { chosen }),
      ...{ n, unit: solver.sizes.unit, variable, unknowns, ...(space && { time: interval[1] }) },
      ...{ estimate: estimate?.largest ?? null, estimatedBy: estimate?.by ?? null, ...(error && { error }) },
      ...(levels.length > 1 && { convergence: convergenceOf(problem, levels) }),
      seconds: (performance.now() - began) / 1000,
      warnings: [
        ...problem.warnings,
        ...idleKeyWarnings(problem, solver),
        ...computed.warnings,
        ...doubtsAbout(problem, last, error),
      ],
    },
  };
}
