// From what a solver computed to what the user gets: the columns, the field and the report.

import { idleInEquation, idleInSolver } from "../scene/idle-keys.ts";
import { ALL_SOLVERS } from "./catalogue.ts";
import { describeChoice } from "./choose.ts";
import { doubtsAbout } from "./doubts.ts";
import { convergenceOf, errorsOf, normsOf } from "./measure.ts";
import { numberOf } from "./problem/intervals.ts";
import type { Problem } from "./problem/problem.ts";
import { SPACE } from "./problem/slots.ts";
import type { Level } from "./refine.ts";
import type { EquationReport, EquationSolution } from "./solution.ts";
import { type Candidate, type Computed, coordinatesOf, type Solver } from "./solver.ts";

type Rows = readonly Float64Array[];
type Columns = Record<string, Float64Array>;

export interface Outcome {
  readonly candidate: Candidate;
  /** The last level is the solution. */
  readonly levels: readonly Level[];
  /** The solvers that `auto` tried before. */
  readonly passedOver: readonly Solver[];
  /** When the work began, by `performance.now`. */
  readonly began: number;
}

export function solutionOf(problem: Problem, outcome: Outcome): EquationSolution {
  const { scene, space, times } = problem;
  const last = outcome.levels[outcome.levels.length - 1];
  const { computed } = last;
  const errors = errorsOf(problem, last);
  const slice = sliceOf(problem);
  const field = space && {
    domain: space,
    nodes: coordinatesOf(computed),
    times,
    values: computed.values,
    errors,
    slice,
  };
  return {
    columns: { ...variableColumns(problem, computed), ...unknownColumns(problem, computed.values) },
    ...(field && { field }),
    errors: errors && unknownColumns(problem, errors),
    scene,
    report: reportOf(problem, outcome, errors),
  };
}

function sliceOf(problem: Problem): Record<string, number> {
  const slice: Record<string, number> = {};
  for (const [axis, value] of Object.entries(problem.scene.slice ?? {}))
    slice[axis] = numberOf({ value, path: ["slice", axis] }, problem);
  return slice;
}

function joined(rows: Rows): Float64Array {
  const all = new Float64Array(rows.length * rows[0].length);
  for (const [k, row] of rows.entries()) all.set(row, k * row.length);
  return all;
}

/** In a partial differential equation the nodes repeat for each time. */
function variableColumns({ scene, variables, space, times }: Problem, computed: Computed): Columns {
  if (!space) return { [variables[0]]: computed.points };
  const columns: Columns = {};
  if (scene.times || times.length > 1) columns.t = joined(times.map((time) => computed.points.map(() => time)));
  for (const [axis, coordinates] of coordinatesOf(computed).entries())
    columns[variables[SPACE + axis]] = joined(times.map(() => coordinates));
  return columns;
}

const unknownColumns = ({ unknowns, space }: Problem, rows: Rows): Columns =>
  Object.fromEntries(unknowns.map((name, k) => [name, space ? joined(rows) : rows[k]]));

function reportOf(problem: Problem, outcome: Outcome, errors: Rows | undefined): EquationReport {
  const { scene, unknowns, variables, space, times, exact } = problem;
  const { candidate, levels, passedOver, began } = outcome;
  const { solver, sizes } = candidate;
  const last = levels[levels.length - 1];
  const { n, computed, estimate } = last;
  const error = exact && errors && normsOf(problem, errors);
  const isChosen = (scene.solver ?? "auto") === "auto";
  return {
    solver: solver.name,
    ...(isChosen && { chosen: describeChoice(problem, solver, passedOver) }),
    n,
    unit: sizes.unit,
    variable: space ? variables[SPACE] : variables[0],
    unknowns,
    ...(space && { time: times.at(-1), nodes: computed.points.length }),
    estimate: estimate?.largest ?? null,
    estimatedBy: estimate?.by ?? null,
    ...(error && { error }),
    ...(levels.length > 1 && { convergence: convergenceOf(problem, levels) }),
    seconds: (performance.now() - began) / 1000,
    warnings: [
      ...problem.warnings,
      ...idleInSolver(problem.scene, solver, ALL_SOLVERS),
      ...computed.warnings,
      ...idleInEquation(problem.scene, problem.space !== undefined),
      ...doubtsAbout(problem, last, error),
    ],
  };
}
