// Each solver is one discretisation of space and one method in time.

import { InputError } from "../../language/input-error.ts";
import { largest } from "../../numbers/lu.ts";
import type { Domain } from "../problem/domain.ts";
import type { Problem } from "../problem/problem.ts";
import { SPACE, TIME } from "../problem/slots.ts";
import { hasOther, linearTerms, notLinear, notSingle, quoted } from "../requirements.ts";
import type { Sizes, Solver, SolverRun } from "../solver.ts";
import { cellsOfNodes, cloudOf } from "./cloud.ts";
import { ratesOf } from "./data-transform.ts";
import { byMuntzPowers, profileFunctions } from "./muntz.ts";
import { positionOf } from "./neighbours.ts";
import { rbfSpace } from "./space.ts";
import { splineSpace } from "./spline-space.ts";
import { byStepping } from "./stepping.ts";
import { byTransform, type RuleName } from "./transform.ts";

const dimensionOf = ({ space }: Problem): number => space?.box.length ?? 1;

/** By dimension. `steps` goes with `usual`. */
const GRIDS = [
  { least: 3, usual: 48, plenty: 243, most: 20000, steps: 600 },
  { least: 4, usual: 24, plenty: 54, most: 400, steps: 400 },
  { least: 4, usual: 12, plenty: 18, most: 50, steps: 200 },
];

function gridSizes(problem: Problem): Sizes {
  const own = problem.space?.nodes && cellsOfNodes(problem.space);
  return {
    unit: "cells",
    isCostly: true,
    ...GRIDS[dimensionOf(problem) - 1],
    ...(own && { least: 2, usual: own, plenty: own, most: own }),
  };
}

/** A count that goes with the first n, at another n. */
const inStep = ({ scene }: Problem, { usual }: Sizes, n: number): number => n / [scene.n ?? usual].flat()[0];

function stepsOf(problem: Problem, sizes: Sizes): (n: number) => number {
  const { timeSteps } = problem.scene;
  const { steps } = GRIDS[dimensionOf(problem) - 1];
  return (n) => Math.max(1, Math.round(timeSteps ? timeSteps * inStep(problem, sizes, n) : (steps * n) / sizes.usual));
}

const RBF_SETTINGS = ["stencil", "kernel", "shape", "degree"] as const;
const STEP_SETTINGS = ["timeSteps", "theta", "averaged", "memory", "iterations"] as const;

/** With s^3 = -k², say, the finer a mode is, the faster it grows. */
function illPosed({ terms, orders: [highest] }: Problem): string | undefined {
  const [bend] = terms.filter(({ space }) => space.length === 2).sort((a, b) => b.order - a.order);
  return bend && highest - bend.order > 2
    ? `its order in t is more than 2 above that of ${quoted(bend)}, which makes it ill-posed`
    : undefined;
}

const notInClass = (problem: Problem): string | undefined =>
  notSingle(problem) ??
  illPosed(problem) ??
  (problem.conditions.length === 0 ? "it has no boundary conditions" : undefined) ??
  hasOther(
    problem,
    ({ family, order, space }) => (family === "caputo" || family === "fabrizio") && order <= 2 && space.length <= 2,
  );

function varyingIn(problem: Problem, terms: ReturnType<typeof linearTerms>): string | undefined {
  const varying = terms.find(({ coefficient }) => problem.evaluator.slots.hasTime(coefficient));
  return varying && `the coefficient of ${quoted(varying)} depends on t`;
}

const conditionTerms = ({ conditions }: Problem): ReturnType<typeof linearTerms> =>
  conditions.flatMap(({ terms }) => terms);

/** Caputo and Fabrizio's derivative is 0 at the start, so the rest of the equation has to hold there already. */
function watchingStart(problem: Problem, run: SolverRun): SolverRun {
  const { terms, evaluator, formulas, profiles, interval } = problem;
  if (
    !terms.every(({ order, family }) => order <= 0 || (family === "fabrizio" && order < 1)) ||
    evaluator.slots.hasCall(profiles[0])
  )
    return run;
  return async (...args) => {
    const { nodes, normals } = cloudOf(problem.space as Domain, 7);
    const [residual, profile, values] = [
      evaluator.compile(formulas[0]),
      profileFunctions(problem),
      evaluator.slots.values(),
    ];
    let size = 0;
    const misses = normals.map((normal, row) => {
      const position = positionOf(nodes, row);
      values[TIME] = interval[0];
      values.set(position, SPACE);
      for (const { slot, order, space } of terms) values[slot] = order === 0 ? profile(position, space)[0] : 0;
      size = Math.max(size, ...terms.map(({ slot }) => Math.abs(values[slot])));
      return normal ? 0 : residual(values);
    });
    const computed = await run(...args);
    const jump =
      "the initial values do not satisfy the equation at the start, where Caputo and Fabrizio's derivative is 0, so the solution jumps there; check initial and the source";
    return largest(misses) > 1e-8 * (size || 1) ? { ...computed, warnings: [...computed.warnings, jump] } : computed;
  };
}

const MAX_NODES = { stehfest: 30, talbot: 120, hyperbola: 60, euler: 10_000 };

function transformSolver(rule: Exclude<RuleName, "euler">, title: string): Solver {
  return {
    name: `rbf-${rule}`,
    title: `Laplace transform with ${title}, on local radial basis functions`,
    sizes: gridSizes,
    keys: [...RBF_SETTINGS, "contour", "inversion", "shift", ...(rule === "hyperbola" ? (["window"] as const) : [])],
    prepare(problem) {
      const { contour = 0, settings: { window, inversion } = {} } = problem.scene;
      const reason =
        notInClass(problem) ??
        notLinear(problem) ??
        varyingIn(problem, [...linearTerms(problem), ...conditionTerms(problem)]);
      if (reason) return reason;
      if (inversion === "stehfest" && rule !== "stehfest") return "settings ask for Stehfest's rule";
      const isPlain = inversion !== "euler";
      if (isPlain && (rule === "stehfest" || (rule === "hyperbola" && window)) && !ratesOf(problem))
        return `its data are no sums of c(x) t^p exp(k t), which ${window ? "a window" : "that rule"} needs`;
      if (isPlain && !window && contour > MAX_NODES[rule])
        return `rounding ruins that rule beyond a contour of ${MAX_NODES[rule]}`;
      const outside =
        window &&
        problem.times
          .map((time) => time - problem.interval[0])
          .find((time) => time > 0 && (time < window[0] || time > window[1]));
      if (outside)
        throw new InputError(`the time ${outside} after the start is outside this window; widen it`, [
          "settings",
          "window",
        ]);
      return watchingStart(problem, byTransform(problem, rbfSpace, rule));
    },
  };
}

/** After Kamran and others, Mathematics 8, 1972 (2020), and Fractal and Fractional 8(11), 639 (2024). */
export const rbfTalbot = transformSolver("talbot", "Talbot's contour");
export const rbfStehfest = transformSolver("stehfest", "Stehfest's rule");
/** After Kamal and others, Advances in Difference Equations 2021, 317. */
export const rbfHyperbola = transformSolver("hyperbola", "a hyperbola");

/** After Li and others, Open Physics 18 (2020). */
export const rbfTheta: Solver = {
  name: "rbf-theta",
  title: "theta scheme on local radial basis functions",
  sizes: gridSizes,
  keys: [...RBF_SETTINGS, ...STEP_SETTINGS],
  prepare: (problem) =>
    notInClass(problem) ?? watchingStart(problem, byStepping(problem, rbfSpace, stepsOf(problem, gridSizes(problem)))),
};

const SPLINE_SIZES: Sizes = { unit: "cells", isCostly: true, least: 2, usual: 96, plenty: 486, most: 20000 };

export const bSpline: Solver = {
  name: "b-spline",
  title: "theta scheme on cubic B-splines",
  sizes: SPLINE_SIZES,
  keys: [...STEP_SETTINGS, "rho"],
  prepare(problem) {
    if (!problem.space?.isBox || dimensionOf(problem) > 1) return "its domain is no interval";
    return (
      notInClass(problem) ?? watchingStart(problem, byStepping(problem, splineSpace, stepsOf(problem, SPLINE_SIZES)))
    );
  },
};

/** By dimension. `powers` goes with `usual`, and grows more slowly. */
const CENTRES = [
  { least: 3, usual: 18, plenty: 40, most: 200, powers: 12 },
  { least: 6, usual: 54, plenty: 81, most: 300, powers: 9 },
];

const centreSizes = (problem: Problem): Sizes & { powers: number } => ({
  unit: "centres",
  isCostly: true,
  ...CENTRES[Math.min(1, dimensionOf(problem) - 1)],
});

export const rbfMuntz: Solver = {
  name: "rbf-muntz",
  title: "Müntz powers with global radial basis functions",
  sizes: centreSizes,
  keys: ["shape", "powers", "sigma", "iterations"],
  prepare(problem) {
    const { evaluator, profiles, scene } = problem;
    if (dimensionOf(problem) > 2) return "it has three dimensions";
    if (profiles.some((profile) => evaluator.slots.hasCall(profile)))
      return "its initial values are a function, which has no derivative";
    const timed = conditionTerms(problem).find(({ order }) => order !== 0);
    const reason =
      notInClass(problem) ??
      hasOther(problem, ({ family }) => family === "caputo") ??
      varyingIn(problem, conditionTerms(problem));
    if (reason || timed) return reason ?? `its conditions have the term ${timed && quoted(timed)}`;
    const [sizes, given] = [centreSizes(problem), scene.settings?.powers];
    return byMuntzPowers(problem, (n) =>
      Math.max(
        1,
        Math.round(given ? given * Math.sqrt(inStep(problem, sizes, n)) : sizes.powers * Math.sqrt(n / sizes.usual)),
      ),
    );
  },
};
