import type { Problem } from "../problem/problem.ts";
import { brief, SolverError } from "../solver-error.ts";

// The failures of solvers that evaluate a linear equation at points and solve one system.

export const noUniqueSolution = (): SolverError =>
  new SolverError("the linear system is singular, so the problem has no unique solution; check its conditions");

/** The same function, which throws where it has no value. */
export const finiteAt =
  ({ variables: [variable] }: Problem, part: (point: number) => number) =>
  (point: number): number => {
    const value = part(point);
    if (Number.isFinite(value)) return value;
    throw new SolverError(
      `the equation has no finite value at ${variable} = ${brief(point)}; check its coefficients and its source`,
      point,
    );
  };
