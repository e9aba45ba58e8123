import { largest, solveTridiagonal } from "../../numbers/lu.ts";
import { type NewtonSystem, solveByNewton } from "../newton.ts";
import { type Interval, solvedValue } from "../problem/conditions.ts";
import type { LinearTerm } from "../problem/linear-terms.ts";
import type { Problem } from "../problem/problem.ts";
import { SPACE, TIME } from "../problem/slots.ts";
import { hasOther, linearTerms, quoted } from "../requirements.ts";
import { evenly, parabolaAt, type Solver, type SolverRun } from "../solver.ts";
import { brief, SolverError } from "../solver-error.ts";

const MAX_NEWTON = 25;
const SIZES = { unit: "cells", least: 3, usual: 50, plenty: 200, most: 2000 };

/** After Yousif and others, Axioms 13(8), 551 (2024), with the implicit midpoint rule in the conformable time. */
export const numerov: Solver = {
  name: "numerov",
  title: "Numerov's relation with the midpoint rule",
  sizes: SIZES,
  keys: ["timeSteps"],
  prepare(problem) {
    const { space, unknowns, evaluator, conditions } = problem;
    if (!space?.isBox || space.box.length > 1) return "its domain is no interval";
    if (unknowns.length > 1) return "it is a system";
    const other = hasOther(problem, ({ family, order, space }) =>
      order === 0 ? space.length <= 2 : !space && (order === 1 || family === "conformable"),
    );
    if (other) return other;
    const terms = linearTerms(problem);
    const [[rate, second], bend] = [terms.filter(({ order }) => order > 0), terms.find((term) => term.space === "xx")];
    if (second) return `it has both ${quoted(rate)} and ${quoted(second)}`;
    if (!bend) return "it has no second derivative in x";
    if (evaluator.slots.termsIn(bend.coefficient).some(({ slot }) => slot === bend.slot))
      return `it is nonlinear in ${quoted(bend)}`;
    const unsuited = conditions.find(({ terms: [term, more] }) => more || term.space || term.order !== 0);
    if (unsuited) return "its boundary conditions have derivatives";
    return runner(problem, terms, rate, bend);
  },
};

/** The order a, if the coefficient of u_t is a multiple of t^(1-a), which is how papers spell a conformable derivative. */
function orderOf({ evaluator, interval: [from, to] }: Problem, rate: LinearTerm, space: Interval): number {
  if (rate.family === "conformable") return rate.order;
  const factor = evaluator.ofVariables(rate.coefficient);
  const [a, b, c] = [0.25, 0.5, 1].map((share) =>
    factor(from + share * (to - from), 0.63 * space[0] + 0.37 * space[1]),
  );
  const power = Math.log2(b / a);
  return power > 0 && power < 1 && Math.abs(Math.log2(c / b) - power) < 1e-10 ? 1 - power : 1;
}

function runner(problem: Problem, terms: readonly LinearTerm[], rate: LinearTerm, bend: LinearTerm): SolverRun {
  const {
    evaluator,
    formulas,
    interval: [from, to],
    scene,
    times,
  } = problem;
  const [space] = problem.space?.box ?? [];
  const { rest, parts } = evaluator.hoisted(formulas[0]);
  const [residual, sources] = [evaluator.compile(rest), parts.map(({ formula }) => evaluator.ofVariables(formula))];
  const [diffusion, inertia] = [bend, rate].map(({ coefficient }) => evaluator.compile(coefficient));
  const order = orderOf(problem, rate, space);
  const profile = evaluator.ofVariables(problem.profiles[0]);
  const ends = space.map((end) =>
    solvedValue(
      problem.conditions.find(({ terms: [{ at }] }) => at === end) ??
        problem.conditions.find(({ terms: [{ at }] }) => at === undefined) ??
        problem.conditions[0],
      problem,
      end,
    ),
  );
  const slots = new Float64Array(evaluator.slots.list.length + 1);
  const [value, gradient] = ["", "x"].map(
    (name) => terms.find((term) => term.order === 0 && term.space === name)?.slot ?? slots.length - 1,
  );
  const given = [scene.n ?? SIZES.usual].flat()[0];

  return async (n, pause, { onProgress }) => {
    const steps = Math.max(1, Math.round(n * ((scene.timeSteps ?? given) / given)));
    const [points, h, ds] = [evenly(space, n), (space[1] - space[0]) / n, (to - from) ** order / (order * steps)];
    const timeAt = (level: number): number => from + (to - from) * (level / steps) ** (1 / order);
    let u: Float64Array = points.map((x) => profile(from, x));
    if (!u.every(Number.isFinite))
      throw new SolverError("the initial values are not finite everywhere; check initial", from);
    const jump = largest([u[0] - ends[0](from), u[n] - ends[1](from)]);
    const warnings =
      jump > 1e-6 * (largest(u) || 1)
        ? [
            `the initial and the boundary values differ by ${brief(jump, 3)} at an end, which can make the solution ring; use many timeSteps`,
          ]
        : [];

    const values: Float64Array[] = [];
    for (let level = 0; level < steps; level++) {
      await pause();
      onProgress?.(level / steps);
      slots[TIME] = timeAt(level + 0.5);
      const pace = rate.family === "conformable" ? 1 : (slots[TIME] - from) ** (order - 1);
      const before = u;
      const known = sources.map((at) => points.map((x) => at(slots[TIME], x)));
      /** What the equation says that u_xx is. */
      const bendAt = (v: Float64Array, j: number, slope: number): number => {
        slots[SPACE] = points[j];
        for (let k = 0; k < parts.length; k++) slots[parts[k].slot] = known[k][j];
        slots[value] = (before[j] + v[j]) / 2;
        slots[gradient] = slope;
        slots[rate.slot] = (pace * (v[j] - before[j])) / ds;
        return -residual(slots) / diffusion(slots);
      };
      const relation = (v: Float64Array): Float64Array => {
        const misses = new Float64Array(n - 1);
        for (let j = 1; j < n; j++) {
          const [l, c, r] = [(before[j - 1] + v[j - 1]) / 2, (before[j] + v[j]) / 2, (before[j + 1] + v[j + 1]) / 2];
          const left = bendAt(v, j - 1, (4 * c - 3 * l - r) / (2 * h));
          const right = bendAt(v, j + 1, (l - 4 * c + 3 * r) / (2 * h));
          const middle = bendAt(v, j, (r - l) / (2 * h) - (h * (right - left)) / 20);
          misses[j - 1] = l - 2 * c + r - ((h * h) / 12) * (left + 10 * middle + right);
        }
        return misses;
      };
      const time = timeAt(level + 1);
      const next = solveNewton(relation, u.slice().fill(ends[0](time), 0, 1).fill(ends[1](time), n));
      if (inertia(slots) * diffusion(slots) > 0)
        throw new SolverError(
          `at t = ${brief(slots[TIME])} the diffusion runs backwards, so the problem is ill-posed; check the sign of ${quoted(bend)}`,
          slots[TIME],
        );
      if (!next)
        throw new SolverError(
          `Newton's method fails at t = ${brief(time)}; the solution may blow up there, or the equation may not be finite at an end, so end sooner, or raise timeSteps`,
          time,
        );
      for (const wanted of times.slice(values.length).filter((one) => one <= time || level === steps - 1)) {
        const share = ((wanted - from) / (to - from)) ** order * steps - level;
        values.push(next.map((value, j) => share * value + (1 - share) * before[j]));
      }
      u = next;
    }
    return { points, values, at: (row, x) => parabolaAt(values[row], (x - space[0]) / h), warnings };
  };
}

/** For the inner values. Each miss depends on three of them, so moving every third gives a third of the Jacobian. */
function solveNewton(relation: (v: Float64Array) => Float64Array, v: Float64Array): Float64Array | undefined {
  let change = 0;
  const system: NewtonSystem = {
    correct() {
      const misses = relation(v);
      const shift = 1e-7 * (largest(v) || 1);
      const moved = [0, 1, 2].map((phase) => relation(v.map((x, j) => (j % 3 === phase ? x + shift : x))));
      const [below, diagonal, above] = [0, 1, 2].map((k) =>
        misses.map((miss, i) => (moved[(i + k) % 3][i] - miss) / shift),
      );
      const corrections = solveTridiagonal(below, diagonal, above, misses);
      for (const [i, correction] of corrections.entries()) v[i + 1] -= correction;
      change = largest(corrections);
      return v.every(Number.isFinite);
    },
    hasConverged: () => change <= 1e-9 * largest(v),
  };
  return solveByNewton(system, MAX_NEWTON) ? v : undefined;
}
