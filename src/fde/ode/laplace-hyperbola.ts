import { add, type Complex, complex } from "../../numbers/complex.ts";
import type { Pause } from "../../pause.ts";
import { hasSpike } from "../missed-features.ts";
import type { Problem } from "../problem/problem.ts";
import { hasOther, linearTerms, notInitial, notLinear, notSingle, quoted } from "../requirements.ts";
import { type Computed, evenly, parabolaAt, type Solver, type SolverRun } from "../solver.ts";
import { brief, SolverError } from "../solver-error.ts";
import { hasNoZeroBeyond, zerosOf } from "./characteristic.ts";
import { type Contour, cornerOf } from "./hyperbola.ts";
import { TransformedEquation } from "./transformed-equation.ts";

const CONTOUR_NODES = 64;
const MAX_DELAYS = 200;
/** If the solution oscillates through more radians than this, steps are much quicker. */
const LONG_OSCILLATION = 300;

const UNSETTLED =
  "the convolution with the source has not settled, as happens at a kink, a spike or a jump, so the error may be larger than estimated; compare with the solver block";

/** Linear equations with constant coefficients, by inverting the transform of `transformed-equation.ts` at each point. */
export const laplaceHyperbola: Solver = {
  name: "laplace-hyperbola",
  title: "Laplace transform on a hyperbola",
  sizes: { unit: "intervals", least: 1, usual: 200, plenty: 200, most: 20000 },
  keys: ["contour", "nodes"],
  prepare: (problem) =>
    notSingle(problem) ??
    notInitial(problem) ??
    notLinear(problem) ??
    hasOther(problem, ({ family, order, delay }) => family === "caputo" && (!delay || order === 0)) ??
    notConstant(problem) ??
    unsuitedDelay(problem) ??
    runner(problem),
};

function notConstant(problem: Problem): string | undefined {
  const varying = linearTerms(problem).find(({ coefficient }) => problem.evaluator.constant(coefficient) === undefined);
  return varying && `the coefficient of ${quoted(varying)} is not constant`;
}

function unsuitedDelay({ terms, evaluator, past, interval }: Problem): string | undefined {
  const [delayed, second] = terms.filter(({ delay }) => delay > 0);
  if (!delayed) return undefined;
  if (second) return "it has two delays";
  if (past && evaluator.constant(past[0]) === undefined) return "its past is not constant";
  const isLong = interval[1] - interval[0] > MAX_DELAYS * delayed.delay;
  return isLong ? `the interval is longer than ${MAX_DELAYS} delays` : undefined;
}

function runner(problem: Problem): SolverRun {
  const { interval, scene, variables, initial = [] } = problem;
  const [from, to] = interval;
  const equation = new TransformedEquation(problem);

  async function solveOn(contour: Contour, points: Float64Array, pause: Pause) {
    const values = new Float64Array(points.length);
    values[0] = initial[0][0];
    let isUnsettled = false;
    for (let k = 1; k < points.length; k++) {
      await pause();
      const { value, isAtLimit } = equation.solutionAt(points[k] - from, contour);
      if (!Number.isFinite(value))
        throw new SolverError(`the solution overflows at ${variables[0]} = ${brief(points[k])}; end sooner`, points[k]);
      values[k] = value;
      isUnsettled ||= isAtLimit;
    }
    return { values, isUnsettled };
  }

  return async (n, pause) => {
    const singularities = singularitiesOf(problem, equation);
    const points = evenly(interval, n);
    const nodes = scene.contour ?? CONTOUR_NODES;
    const { values, isUnsettled } = await solveOn({ singularities, nodes, clearance: 2 }, points, pause);
    let check: Computed["check"];
    if (scene.estimate !== false) {
      const finer = { singularities, nodes: Math.max(CONTOUR_NODES, Math.round(1.5 * nodes)), clearance: 2.5 };
      const second = await solveOn(finer, points, pause);
      check = { by: "a second contour", values: [second.values] };
    }
    const refinesConvolution = !equation.source && !scene.nodes;
    const isRough = refinesConvolution && (isUnsettled || hasSpike(problem));
    return {
      points,
      values: [values],
      at: (_, time) => parabolaAt(values, (n * (time - from)) / (to - from)),
      check,
      warnings: isRough ? [UNSETTLED] : [],
    };
  };
}

/** The contour has to pass to the right of all of these, or the answer is wrong without a sign of it. */
function singularitiesOf({ interval, scene }: Problem, { operator, source = [] }: TransformedEquation): Complex[] {
  const span = interval[1] - interval[0];
  const zeros = zerosOf(operator);
  const margin = complex(0.5 / span, 0.5 / span);
  if (!hasNoZeroBeyond(operator, add(cornerOf(zeros, 0), margin)))
    throw new SolverError(
      "the search for the transform's poles has missed one, so no contour is safe; use another solver",
    );
  const singularities = [...zeros, ...source.map(({ rate }) => complex(rate.re, Math.abs(rate.im)))];
  const mayUseSteps = (scene.solver ?? "auto") === "auto" && operator.every(({ power }) => power <= 2);
  if (mayUseSteps && cornerOf(singularities, span).im * span > LONG_OSCILLATION)
    throw new SolverError("the solution oscillates too often for a contour; use a solver that takes steps");
  return singularities;
}
