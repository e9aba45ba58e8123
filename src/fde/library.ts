// A program may give functions where a scene has formulas. They are put into the problem that the scene describes.

import type { Backends } from "../kernel/backends/backends.ts";
import { InputError, wrongValue } from "../language/input-error.ts";
import { LIMITS } from "../limits.ts";
import { checkScene } from "../scene/check.ts";
import type { Equation, EquationOptions } from "./equation.ts";
import type { OfVariables } from "./problem/evaluate.ts";
import { readProblem, type Slope } from "./problem/problem.ts";
import type { EquationSolution } from "./solution.ts";
import { solveProblem } from "./solve.ts";

type Numbers = number | ArrayLike<number>;
type RightSide = (t: number, y: number | number[]) => Numbers;

export async function solveGiven(
  backends: Backends,
  given: Equation,
  options: EquationOptions = {},
): Promise<EquationSolution> {
  const { equation, exact, order, functions = {}, ...keys } = given ?? {};
  const text = typeof equation === "function" ? standInEquations(order) : equation;
  for (const [name, value] of Object.entries(functions)) {
    if (typeof value !== "function")
      throw wrongValue("expected a function; give numbers in params", ["functions", name]);
  }
  for (const key of ["sweep", "panels"] as const) {
    if (keys[key]) throw new InputError("this is several problems; solve each, or use draw", [key]);
  }

  const scene = checkScene({ ...keys, equation: text, exact: typeof exact === "function" ? undefined : exact });
  let problem = readProblem(scene, new Map(Object.entries(functions)));
  if (typeof equation === "function") problem = { ...problem, slope: slopeOf(equation as RightSide, isSystem(order)) };
  if (typeof exact === "function")
    problem = { ...problem, exact: problem.unknowns.map((_, unknown) => componentOf(exact, unknown)) };
  return solveProblem(backends, problem, options);
}

const isSystem = (order: Equation["order"]): boolean => typeof order === "object";

/** Equations that have the unknowns and the orders of a function, which then replaces their right sides. */
function standInEquations(order: Equation["order"]): string[] {
  const orders = [order ?? []].flat();
  if (orders.length === 0 || orders.length > LIMITS.equations || !orders.every((one) => one > 0 && one <= 2))
    throw new InputError("a function needs its order, above 0 and at most 2; for a system give a list", ["order"]);
  return orders.map((one, k) => `D[${one}](y${isSystem(order) ? k + 1 : ""}) = 0`);
}

const listOf = (value: Numbers): ArrayLike<number> => (typeof value === "object" ? value : [value]);

/** A program's function takes the time last, as papers write u(x, t). */
function componentOf(exact: (...variables: number[]) => Numbers, unknown: number): OfVariables {
  return (time, ...position) => listOf(exact(...position, time))[unknown];
}

function slopeOf(rightSide: RightSide, takesList: boolean): Slope {
  return (time, y, into) => {
    const slopes = listOf(rightSide(time, takesList ? [...y] : y[0]));
    if (slopes.length !== into.length || typeof slopes[0] !== "number")
      throw new InputError(
        `the function has to return ${takesList ? `${into.length} numbers` : "a number"}, one for each order`,
        ["equation"],
      );
    into.set(slopes);
  };
}
