// The errors of a solution, against the exact one or else as they were estimated.

import { InputError } from "../language/input-error.ts";
import { largest } from "../numbers/lu.ts";
import type { Problem } from "./problem/problem.ts";
import { differences, type Level } from "./refine.ts";
import type { ConvergenceRow, EquationErrors } from "./solution.ts";
import { sizeOf } from "./solver.ts";
import { brief } from "./solver-error.ts";

/** The error at each point of each row. */
export function errorsOf(problem: Problem, { computed, estimate }: Level): readonly Float64Array[] | undefined {
  const { exact, space, times, variables } = problem;
  if (!exact) return estimate?.errors;
  return differences(computed, (row, position) => {
    const value = space ? exact[0](times[row], ...position) : exact[row](position[0]);
    if (Number.isFinite(value)) return value;
    const names = variables.slice(-position.length).join(",");
    const coordinates = position.map((part) => brief(part)).join(",");
    throw new InputError(`this is not finite at ${names} = ${coordinates}; check it`, ["exact"]);
  });
}

const meanSquare = (row: Float64Array): number => row.reduce((sum, value) => sum + value * value, 0) / row.length;

export function normsOf({ space }: Problem, errors: readonly Float64Array[]): EquationErrors {
  const atEnd = space ? (errors.at(-1) ?? []) : errors.map((row) => row[row.length - 1]);
  return {
    max: sizeOf(errors),
    final: largest(atEnd),
    rms: Math.sqrt(errors.reduce((sum, row) => sum + meanSquare(row), 0) / errors.length),
  };
}

/** Between two sizes n and m with the errors e and f, the observed order is log(e / f) / log(m / n). */
export function convergenceOf(problem: Problem, levels: readonly Level[]): ConvergenceRow[] {
  const norms = levels.map((level) => normsOf(problem, errorsOf(problem, level) ?? []));
  const observedOrder = (k: number, norm: keyof EquationErrors): number | null => {
    if (k === 0) return null;
    const order = Math.log(norms[k - 1][norm] / norms[k][norm]) / Math.log(levels[k].n / levels[k - 1].n);
    return Number.isFinite(order) ? order : null;
  };
  return levels.map(({ n }, k) => {
    const row = { n, error: norms[k].max, order: observedOrder(k, "max") };
    return problem.initial ? { ...row, finalError: norms[k].final, finalOrder: observedOrder(k, "final") } : row;
  });
}
