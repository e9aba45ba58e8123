import type { Backends } from "../kernel/backends/backends.ts";
import { InputError } from "../language/input-error.ts";
import { LIMITS } from "../limits.ts";
import { checkScene } from "../scene/check.ts";
import type { Scene } from "../scene/scene.ts";
import { type Problem, readProblem, type Slope } from "./problem/problem.ts";
import type { PlainFunction } from "./problem/slots.ts";
import type { EquationSolution } from "./solution.ts";
import { type EquationOptions, solveProblem } from "./solve.ts";

/** A scene in which a program may give functions for formulas. */
export interface Equation extends Omit<Scene, "equation" | "exact" | "order"> {
  /** As a function, the right side of D^order y = f(t, y). For a system, `order` is a list, and so are y and the result. */
  equation?: Scene["equation"] | ((t: number, y: number) => number) | ((t: number, y: number[]) => ArrayLike<number>);
  order?: number | readonly number[];
  /** Of t, or of x, or of the coordinates and then t. */
  exact?: Scene["exact"] | ((...variables: number[]) => number | ArrayLike<number>);
  /** Sources and coefficients that the equation calls by name, as in `g(t)`. */
  functions?: Readonly<Record<string, PlainFunction>>;
}

/** Rejects with an `InputError` for a bad scene, and with a `SolverError` where the solver fails. */
export type SolveEquation = (equation: Equation, options?: EquationOptions) => Promise<EquationSolution>;

export async function solveGiven(
  backends: Backends,
  given: Equation,
  options: EquationOptions = {},
): Promise<EquationSolution> {
  const { equation, exact, order, functions = {}, ...keys } = given ?? {};
  const orders = [order ?? []].flat();
  if (
    typeof equation === "function" &&
    !(orders.length > 0 && orders.length <= LIMITS.equations && orders.every((one) => one > 0 && one <= 2))
  )
    throw new InputError("a function needs its order, above 0 and at most 2; for a system give a list", ["order"]);
  const stranger = Object.entries(functions).find(([, value]) => typeof value !== "function");
  if (stranger) throw new InputError("expected a function; give numbers in params", ["functions", stranger[0]]);
  const several = (["sweep", "panels"] as const).find((key) => keys[key]);
  if (several) throw new InputError("this is several problems; solve each, or use draw", [several]);

  const isSystem = typeof order === "object";
  const text =
    typeof equation === "function" ? orders.map((one, k) => `D[${one}](y${isSystem ? k + 1 : ""}) = 0`) : equation;
  const scene = checkScene({ ...keys, equation: text, exact: typeof exact === "function" ? undefined : exact });
  const problem = readProblem(scene, new Map(Object.entries(functions)));
  const own: Partial<Problem> = {
    ...(typeof equation === "function" && { slope: slopeOf(equation as Parameters<typeof slopeOf>[0], isSystem) }),
    ...(typeof exact === "function" && {
      exact: problem.unknowns.map(
        (_, k) =>
          (time: number, ...position: number[]) =>
            listOf(exact(...position, time))[k],
      ),
    }),
  };
  return solveProblem(backends, { ...problem, ...own }, options);
}

const listOf = (value: number | ArrayLike<number>): ArrayLike<number> => (typeof value === "object" ? value : [value]);

function slopeOf(equation: (t: number, y: number | number[]) => number | ArrayLike<number>, isSystem: boolean): Slope {
  return (time, y, into) => {
    const slopes = listOf(equation(time, isSystem ? [...y] : y[0]));
    if (slopes.length !== into.length || typeof slopes[0] !== "number")
      throw new InputError(
        `the function has to return ${isSystem ? `${into.length} numbers` : "a number"}, one for each order`,
        ["equation"],
      );
    into.set(slopes);
  };
}
