// What the solvers share that evaluate a linear equation at points and solve one system.

import type { Expr } from "../../language/expression.ts";
import type { Problem } from "../problem/problem.ts";
import type { PlacedTerm } from "../problem/slots.ts";
import { linearTerms } from "../requirements.ts";
import { brief, SolverError } from "../solver-error.ts";

type OfPoint = (point: number) => number;

/** The equation Σ coefficient(x) term + rest(x) = 0. */
export interface LinearEquation {
  readonly terms: readonly (PlacedTerm & { readonly coefficientAt: OfPoint })[];
  readonly restAt: OfPoint;
}

export function linearEquationOf(problem: Problem): LinearEquation {
  return {
    terms: linearTerms(problem).map((term) => ({ ...term, coefficientAt: finiteFunction(problem, term.coefficient) })),
    restAt: finiteFunction(problem, problem.formulas[0]),
  };
}

/** A formula with its terms at 0, as a function that throws where it has no value. */
export function finiteFunction({ evaluator, variables }: Problem, formula: Expr): OfPoint {
  const valueAt = evaluator.ofVariables(formula);
  return (point) => {
    const value = valueAt(point);
    if (Number.isFinite(value)) return value;
    throw new SolverError(
      `the equation has no finite value at ${variables[0]} = ${brief(point)}; check its coefficients and its source`,
      point,
    );
  };
}

export const noUniqueSolution = (): SolverError =>
  new SolverError("the linear system is singular, so the problem has no unique solution; check its conditions");
