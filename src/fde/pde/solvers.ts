// The solvers for partial differential equations. The first five each join a discretisation of space to a method in
// time. The last two treat space and time together.

import { InputError } from "../../language/input-error.ts";
import type { Problem } from "../problem/problem.ts";
import type { Sizes, Solver, SolverRun } from "../solver.ts";
import { conditionWarnings, steppedConditionWarnings } from "./boundary-in-time.ts";
import { byHomotopy } from "./homotopy/homotopy.ts";
import { polynomialOf } from "./homotopy/polynomial.ts";
import type { RuleName } from "./laplace/rule-choice.ts";
import { byTransform } from "./laplace/transform.ts";
import { byMuntzPowers } from "./muntz/muntz.ts";
import {
  leadingTerms,
  notDiscretisable,
  notForHomotopy,
  notForMuntz,
  notForTransform,
  notOnInterval,
} from "./requirements.ts";
import { centreSizes, gridSizes, HOMOTOPY_SIZES, powersFor, SPLINE_SIZES, stepsFor } from "./sizes.ts";
import { rbfSpace } from "./space/rbf-space.ts";
import type { Discretise } from "./space/space.ts";
import { splineSpace } from "./space/spline-space.ts";
import { withJumpWarning } from "./start-jump.ts";
import { byStepping } from "./stepping/stepping.ts";

const RBF_KEYS = ["stencil", "kernel", "shape", "degree"] as const;
const TRANSFORM_KEYS = ["contour", "inversion", "shift"] as const;
const STEP_KEYS = ["timeSteps", "theta", "averaged", "memory", "iterations"] as const;

/** After Kamran and others, Mathematics 8, 1972 (2020). */
export const rbfTalbot: Solver = {
  name: "rbf-talbot",
  title: "Laplace transform with Talbot's contour, on local radial basis functions",
  sizes: gridSizes,
  keys: [...RBF_KEYS, ...TRANSFORM_KEYS],
  prepare: (problem) => prepareTransform(problem, "talbot"),
};

/** After Kamran and others, Fractal and Fractional 8(11), 639 (2024). */
export const rbfStehfest: Solver = {
  name: "rbf-stehfest",
  title: "Laplace transform with Stehfest's rule, on local radial basis functions",
  sizes: gridSizes,
  keys: [...RBF_KEYS, ...TRANSFORM_KEYS],
  prepare: (problem) => prepareTransform(problem, "stehfest"),
};

/** After Kamal and others, Advances in Difference Equations 2021, 317. */
export const rbfHyperbola: Solver = {
  name: "rbf-hyperbola",
  title: "Laplace transform with a hyperbola, on local radial basis functions",
  sizes: gridSizes,
  keys: [...RBF_KEYS, ...TRANSFORM_KEYS, "window"],
  prepare: (problem) => prepareTransform(problem, "hyperbola"),
};

/** After Li and others, Open Physics 18 (2020). */
export const rbfTheta: Solver = {
  name: "rbf-theta",
  title: "theta scheme on local radial basis functions",
  sizes: gridSizes,
  keys: [...RBF_KEYS, ...STEP_KEYS],
  prepare: (problem) => prepareStepping(problem, rbfSpace, gridSizes(problem)),
};

/** After Akram and others, Fractal and Fractional 5(3), 85 (2021). */
export const bSpline: Solver = {
  name: "b-spline",
  title: "theta scheme on cubic B-splines",
  sizes: SPLINE_SIZES,
  keys: [...STEP_KEYS, "rho"],
  prepare: (problem) => notOnInterval(problem) ?? prepareStepping(problem, splineSpace, SPLINE_SIZES),
};

/** After Hu and others, CMES 138(2), 2024. */
export const rbfMuntz: Solver = {
  name: "rbf-muntz",
  title: "Müntz powers with global radial basis functions",
  sizes: centreSizes,
  keys: ["shape", "powers", "sigma", "iterations"],
  prepare: (problem) => notForMuntz(problem) ?? byMuntzPowers(problem, (n) => powersFor(problem, n)),
};

/** After Javidi and Ahmad, Advances in Difference Equations 2013, 375. */
export const homotopy: Solver = {
  name: "homotopy",
  title: "homotopy series",
  sizes: HOMOTOPY_SIZES,
  keys: ["contour", "inversion"],
  prepare(problem) {
    const reason = notForHomotopy(problem);
    if (reason) return reason;
    const polynomial = polynomialOf(problem);
    if (!polynomial) return "it is no polynomial in the unknown";
    if ([...polynomial.data.values()].includes(undefined)) return "its data are no sums of c(x) t^p exp(k t)";
    const [lead] = leadingTerms(problem);
    return byHomotopy(problem, polynomial, lead);
  },
};

function prepareTransform(problem: Problem, rule: RuleName): SolverRun | string {
  const reason = notForTransform(problem, rule);
  if (reason) return reason;
  checkWindow(problem);
  const run = withJumpWarning(problem, byTransform(problem, rbfSpace, rule));
  return withWarnings(run, conditionWarnings(problem));
}

function checkWindow({ scene, times, interval }: Problem): void {
  const window = scene.settings?.window;
  if (!window) return;
  const [first, last] = window;
  const sinceStart = times.map((time) => time - interval[0]);
  const outside = sinceStart.find((time) => time > 0 && (time < first || time > last));
  if (outside === undefined) return;
  throw new InputError(`the time ${outside} after the start is outside this window; widen it`, ["settings", "window"]);
}

function prepareStepping(problem: Problem, discretise: Discretise, sizes: Sizes): SolverRun | string {
  const reason = notDiscretisable(problem);
  if (reason) return reason;
  const run = byStepping(problem, discretise, (n) => stepsFor(problem, sizes, n));
  return withWarnings(withJumpWarning(problem, run), steppedConditionWarnings(problem));
}

function withWarnings(run: SolverRun, warnings: readonly string[]): SolverRun {
  return async (n, pause, aids) => {
    const computed = await run(n, pause, aids);
    return { ...computed, warnings: [...computed.warnings, ...warnings] };
  };
}
