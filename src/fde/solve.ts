import type { Backends } from "../kernel/backends/backends.ts";
import { InputError } from "../language/input-error.ts";
import { largest } from "../numbers/lu.ts";
import { pausing } from "../pause.ts";
import type { Scene } from "../scene/scene.ts";
import { candidatesFor, describeProblem, idleKeyWarnings } from "./choose.ts";
import { sourceOf } from "./problem/conditions.ts";
import { numberOf } from "./problem/intervals.ts";
import type { Problem } from "./problem/problem.ts";
import { differences, type Level, Refinement, sharesOf } from "./refine.ts";
import type { ConvergenceRow, EquationSolution, Errors } from "./solution.ts";
import { type Candidate, coordinatesOf, sizeOf } from "./solver.ts";
import { brief, SolverError } from "./solver-error.ts";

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

const OF_PARTIAL: readonly (keyof Scene)[] = ["times", "slice"];

export interface EquationOptions {
  /** Stops the work. The promise then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Of a partial differential equation: the share of the current run, which starts again with each n. */
  readonly onProgress?: (share: number) => void;
}

export async function solveProblem(
  backends: Backends,
  problem: Problem,
  { signal, onProgress = () => undefined }: EquationOptions,
): Promise<EquationSolution> {
  const { scene } = problem;
  const [began, pause] = [performance.now(), pausing(signal)];
  const candidates = candidatesFor(problem);
  const passedOver: string[] = [];
  for (let k = 0; ; k++) {
    const { solver } = candidates[k];
    // A failure of a solver that takes steps is the problem's own. That of a contour need not be.
    const mayYield = solver.name === "laplace-hyperbola" && k + 1 < candidates.length;
    const refinement = new Refinement(candidates[k], pause, { backends, onProgress });
    const levels = await levelsOf(candidates[k], scene, !problem.exact, refinement).catch((error) => {
      if (!mayYield || !(error instanceof SolverError)) throw error;
    });
    const last = levels?.at(-1);
    const isPoor =
      !last ||
      last.computed.warnings.length > 0 ||
      (last.estimate?.largest ?? 0) > POOR_CONTOUR * sizeOf(last.computed.values);
    if (levels && !(mayYield && isPoor)) return solutionOf(problem, candidates[k], levels, { passedOver, began });
    passedOver.push(solver.name);
  }
}

async function levelsOf(
  candidate: Candidate,
  { n, estimate = true }: Scene,
  needsEstimates: boolean,
  refinement: Refinement,
): Promise<Level[]> {
  if (n === undefined) return [await refinement.adaptive(estimate)];
  const sizes = [n].flat();
  const [{ name }, { least, most, step = 1, unit }] = [candidate.solver, candidate.sizes];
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
  { exact, space, times, variables }: Problem,
  { computed, estimate }: Level,
): readonly Float64Array[] | undefined {
  if (!exact) return estimate?.errors;
  return differences(computed, (row, position) => {
    const value = space ? exact[0](times[row], ...position) : exact[row](position[0]);
    if (Number.isFinite(value)) return value;
    throw new InputError(
      `this is not finite at ${variables.slice(-position.length)} = ${position.map((part) => brief(part))}; check it`,
      ["exact"],
    );
  });
}

const measured = ({ space }: Problem, errors: readonly Float64Array[]): Errors => ({
  max: sizeOf(errors),
  final: largest(space ? (errors.at(-1) ?? []) : errors.map((own) => own[own.length - 1])),
  rms: Math.sqrt(
    errors.reduce((sum, own) => sum + own.reduce((part, value) => part + value * value, 0) / own.length, 0) /
      errors.length,
  ),
});

function convergenceOf(problem: Problem, levels: readonly Level[]): ConvergenceRow[] {
  const errors = levels.map((level) => measured(problem, errorsOf(problem, level) ?? []));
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
  const doubts = [...FOREIGN_KEYS, ...(problem.space ? (["past"] as const) : OF_PARTIAL)]
    .filter((key) => scene[key] !== undefined)
    .map(
      (key) =>
        `${key} has no effect on ${problem.space ? "a partial" : "an ordinary"} equation${key === "method" ? "; use solver" : ""}`,
    );
  if (wanted !== n) doubts.push(`the steps come in pairs, so there are ${n} and not ${wanted}`);
  if (!estimate)
    return scene.estimate === false
      ? doubts
      : [...doubts, "there is no estimate of the error, since no run with a smaller n succeeds; raise n"];
  const shares = problem.space ? [estimate.largest / size] : sharesOf(computed, estimate);
  const worst = shares.indexOf(Math.max(...shares));
  if (shares[worst] > COARSE && estimate.largest <= (computed.noise ?? 0))
    doubts.push(
      `the solution has decayed to its error of about ${brief(estimate.largest, 1)}, so its shape means nothing; end sooner`,
    );
  else if (shares[worst] > COARSE) {
    const first =
      computed.points.find((_, k) => Math.abs(estimate.errors[worst][k]) > COARSE * largest(computed.values[worst])) ??
      0;
    const where = problem.space ? "" : `, and passes 1% at ${variables[0]} = ${brief(first, 3)}`;
    const what = shares.length > 1 ? `the size of ${problem.unknowns[worst]}` : "the solution's size";
    doubts.push(
      `the estimated error is ${brief(100 * shares[worst], 2)}% of ${what}${where}; ${estimate.bySize < estimate.largest / 2 ? "use another solver" : "raise n"}`,
    );
  }
  if (error && error.max > 30 * estimate.largest + 1e-9 * size && !scene.nodes)
    doubts.push(
      `the solution is ${brief(error.max, 2)} from exact, but its estimated error is only ${brief(estimate.largest, 2)}; check that exact solves the equation and its conditions, and if it does, try another solver`,
    );
  return doubts;
}

function joined(rows: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(rows.length * rows[0].length);
  for (const [k, row] of rows.entries()) all.set(row, k * row.length);
  return all;
}

function solutionOf(
  problem: Problem,
  { solver, sizes }: Candidate,
  levels: readonly Level[],
  { passedOver, began }: { passedOver: readonly string[]; began: number },
): EquationSolution {
  const { scene, unknowns, variables, space, times } = problem;
  const last = levels[levels.length - 1];
  const { n, computed, estimate } = last;
  const errors = errorsOf(problem, last);
  const error = problem.exact && errors && measured(problem, errors);
  const byName = (rows: readonly Float64Array[]) =>
    Object.fromEntries(unknowns.map((name, k) => [name, space ? joined(rows) : rows[k]]));
  const variable = variables[space ? 1 : 0];
  const nodes = coordinatesOf(computed);
  const places = nodes.map((axis, k) => [variables[k + (space ? 1 : 0)], space ? joined(times.map(() => axis)) : axis]);
  const isLong = space && (scene.times || times.length > 1);
  const slice = Object.entries(scene.slice ?? {}).map(([axis, at]) => [
    axis,
    numberOf(sourceOf(at, ["slice", axis]), problem),
  ]);
  const chosen = `the ${solver.title}, for ${describeProblem(problem)}${passedOver.map((name) => `, since ${name} fell short`).join("")}`;
  return {
    columns: {
      ...(isLong && { t: joined(times.map((time) => computed.points.map(() => time))) }),
      ...Object.fromEntries(places),
      ...byName(computed.values),
    },
    ...(space && {
      field: { domain: space, nodes, times, values: computed.values, errors, slice: Object.fromEntries(slice) },
    }),
    errors: errors && byName(errors),
    scene,
    report: {
      solver: solver.name,
      ...((scene.solver ?? "auto") === "auto" && { chosen }),
      ...{
        n,
        unit: sizes.unit,
        variable,
        unknowns,
        ...(space && { time: times.at(-1), nodes: computed.points.length }),
      },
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
