// After Yousif and others, Axioms 13(8), 551 (2024). In space, Numerov's relation ties u to M = u_xx:
//
//     u_(j-1) - 2 u_j + u_(j+1) = h² (M_(j-1) + 10 M_j + M_(j+1)) / 12,
//
// where M is what the equation says that it is. In time, unlike in the paper, the implicit midpoint rule takes equal
// steps in s = (t - t0)^a / a, in which a conformable derivative of order a is the ordinary one. The error is O(h⁴ + ds²).

import { largest, solveTridiagonal } from "../../numbers/lu.ts";
import { type NewtonSystem, solveByNewton } from "../newton.ts";
import { solvedValue } from "../problem/conditions.ts";
import type { Compiled, OfVariables } from "../problem/evaluate.ts";
import type { Interval } from "../problem/intervals.ts";
import type { LinearTerm } from "../problem/linear-terms.ts";
import type { Problem } from "../problem/problem.ts";
import { SPACE, type Term, TIME } from "../problem/slots.ts";
import { hasOther, linearTerms, quoted } from "../requirements.ts";
import { evenly, parabolaAt, type Solver, type SolverRun } from "../solver.ts";
import { brief, SolverError } from "../solver-error.ts";
import { lacksConditions } from "./requirements.ts";

const MAX_NEWTON = 25;
const SIZES = { unit: "cells", least: 3, usual: 50, plenty: 200, most: 2000 };

export const numerov: Solver = {
  name: "numerov",
  title: "Numerov's relation with the midpoint rule",
  sizes: SIZES,
  keys: ["timeSteps"],
  prepare(problem) {
    const { space, unknowns, evaluator, conditions } = problem;
    if (!space?.isBox || space.box.length > 1) return "its domain is no interval";
    if (unknowns.length > 1) return "it is a system";
    const other = hasOther(problem, isTaken);
    if (other) return other;
    const terms = linearTerms(problem);
    const [rate, secondRate] = terms.filter(({ order }) => order > 0);
    if (secondRate) return `it has both ${quoted(rate)} and ${quoted(secondRate)}`;
    const bend = terms.find((term) => term.space === "xx");
    if (!bend) return "it has no second derivative in x";
    if (evaluator.slots.termsIn(bend.coefficient).some(({ slot }) => slot === bend.slot))
      return `it is nonlinear in ${quoted(bend)}`;
    const givesValues = conditions.every(({ terms }) => terms.length === 1 && !terms[0].space && terms[0].order === 0);
    if (!givesValues) return "its boundary conditions have derivatives";
    return lacksConditions(problem) ?? runner(problem, space.box[0], rate, bend);
  },
};

function isTaken({ family, order, space }: Term): boolean {
  if (order === 0) return space.length <= 2;
  return !space && (order === 1 || family === "conformable");
}

/** The order a, also if the coefficient of u_t is a multiple of t^(1-a), as papers spell a conformable derivative. */
function conformableOrder({ evaluator, interval }: Problem, rate: LinearTerm, [left, right]: Interval): number {
  if (rate.family === "conformable") return rate.order;
  const [from, to] = interval;
  const coefficient = evaluator.ofVariables(rate.coefficient);
  const genericX = 0.63 * left + 0.37 * right;
  const [early, middle, late] = [0.25, 0.5, 1].map((share) => coefficient(from + share * (to - from), genericX));
  const power = Math.log2(middle / early);
  const isPower = Math.abs(Math.log2(late / middle) - power) < 1e-10;
  return isPower && power > 0 && power < 1 ? 1 - power : 1;
}

/** The value at one end as a function of time, from that end's own condition or else the one for both. */
function endValue(problem: Problem, end: number): (time: number) => number {
  const { conditions } = problem;
  const condition =
    conditions.find(({ terms }) => terms[0].at === end) ??
    conditions.find(({ terms }) => terms[0].at === undefined) ??
    conditions[0];
  return solvedValue(condition, problem, end);
}

/** The equation on a grid at one time, solved for u_xx. */
class BendEquation {
  private readonly residual: Compiled;
  private readonly bendCoefficient: Compiled;
  private readonly rateCoefficient: Compiled;
  /** The parts of the equation that have no term are evaluated once in a step. */
  private readonly data: readonly { slot: number; valueAt: OfVariables }[];
  private readonly slots: Float64Array;
  private readonly valueSlot: number;
  private readonly slopeSlot: number;
  private readonly rateSlot: number;
  private points: Float64Array = new Float64Array();
  private dataAtPoints: Float64Array[] = [];

  constructor({ evaluator, formulas, terms }: Problem, rate: LinearTerm, bend: LinearTerm) {
    const { rest, parts } = evaluator.hoisted(formulas[0]);
    this.residual = evaluator.compile(rest);
    this.bendCoefficient = evaluator.compile(bend.coefficient);
    this.rateCoefficient = evaluator.compile(rate.coefficient);
    this.data = parts.map(({ slot, formula }) => ({ slot, valueAt: evaluator.ofVariables(formula) }));
    // If the equation has no u or no u_x, that value goes to a slot that nothing reads.
    const unread = evaluator.slots.list.length;
    const slotOf = (letters: string): number =>
      terms.find(({ order, space }) => order === 0 && space === letters)?.slot ?? unread;
    this.slots = new Float64Array(unread + 1);
    this.valueSlot = slotOf("");
    this.slopeSlot = slotOf("x");
    this.rateSlot = rate.slot;
  }

  moveTo(time: number, points: Float64Array): void {
    this.slots[TIME] = time;
    this.points = points;
    this.dataAtPoints = this.data.map(({ valueAt }) => points.map((x) => valueAt(time, x)));
  }

  /** u_xx at point j, from u, u_x and the derivative in time. Its own slot stays at 0, so the residual is the rest. */
  bendAt(j: number, value: number, slope: number, rate: number): number {
    const { slots, data, dataAtPoints } = this;
    slots[SPACE] = this.points[j];
    for (let k = 0; k < data.length; k++) slots[data[k].slot] = dataAtPoints[k][j];
    slots[this.valueSlot] = value;
    slots[this.slopeSlot] = slope;
    slots[this.rateSlot] = rate;
    return -this.residual(slots) / this.bendCoefficient(slots);
  }

  /** Whether the diffusion has the wrong sign at the point that was evaluated last. */
  runsBackwards(): boolean {
    return this.rateCoefficient(this.slots) * this.bendCoefficient(this.slots) > 0;
  }
}

interface Step {
  /** The values at the step's beginning. */
  readonly u: Float64Array;
  readonly h: number;
  readonly ds: number;
  /** ds/dt in the middle of the step if the equation has u_t, and 1 if it has a conformable derivative. */
  readonly pace: number;
}

/** What Numerov's relation misses at each inner point, in the middle of a step from u to v. */
function missesOf(equation: BendEquation, { u, h, ds, pace }: Step, v: Float64Array): Float64Array {
  const misses = new Float64Array(u.length - 2);
  const rateAt = (j: number): number => (pace * (v[j] - u[j])) / ds;
  for (let j = 1; j < u.length - 1; j++) {
    const left = (u[j - 1] + v[j - 1]) / 2;
    const centre = (u[j] + v[j]) / 2;
    const right = (u[j + 1] + v[j + 1]) / 2;
    const leftBend = equation.bendAt(j - 1, left, (4 * centre - 3 * left - right) / (2 * h), rateAt(j - 1));
    const rightBend = equation.bendAt(j + 1, right, (left - 4 * centre + 3 * right) / (2 * h), rateAt(j + 1));
    // The second term keeps the order 4 when the equation has u_x.
    const slope = (right - left) / (2 * h) - (h * (rightBend - leftBend)) / 20;
    const centreBend = equation.bendAt(j, centre, slope, rateAt(j));
    misses[j - 1] = left - 2 * centre + right - ((h * h) / 12) * (leftBend + 10 * centreBend + rightBend);
  }
  return misses;
}

/** The equations for the inner values of v, which Newton's method improves in place. */
function stepSystem(equation: BendEquation, step: Step, v: Float64Array): NewtonSystem {
  let change = 0;
  return {
    correct() {
      const misses = missesOf(equation, step, v);
      // Each miss depends on three values, so shifting every third gives a third of the tridiagonal Jacobian.
      const shift = 1e-7 * (largest(v) || 1);
      const shiftedMisses = [0, 1, 2].map((phase) => {
        const shifted = v.map((value, j) => (j % 3 === phase ? value + shift : value));
        return missesOf(equation, step, shifted);
      });
      const band = (offset: number): Float64Array =>
        misses.map((miss, i) => (shiftedMisses[(i + 1 + offset) % 3][i] - miss) / shift);
      const corrections = solveTridiagonal(band(-1), band(0), band(1), misses);
      for (const [i, correction] of corrections.entries()) v[i + 1] -= correction;
      change = largest(corrections);
      return v.every(Number.isFinite);
    },
    hasConverged: () => change <= 1e-9 * largest(v),
  };
}

/** The midpoint rule damps little, so it keeps a jump at the start alive. */
function ringingWarnings(u: Float64Array, left: number, right: number): string[] {
  const jump = largest([u[0] - left, u[u.length - 1] - right]);
  if (!(jump > 1e-6 * (largest(u) || 1))) return [];
  return [
    `the initial and the boundary values differ by ${brief(jump, 3)} at an end, which can make the solution ring; use many timeSteps`,
  ];
}

function runner(problem: Problem, ends: Interval, rate: LinearTerm, bend: LinearTerm): SolverRun {
  const { evaluator, profiles, interval, scene, times } = problem;
  const [from, to] = interval;
  const equation = new BendEquation(problem, rate, bend);
  const order = conformableOrder(problem, rate, ends);
  const profile = evaluator.ofVariables(profiles[0]);
  const [leftAt, rightAt] = ends.map((end) => endValue(problem, end));
  // `timeSteps` belongs to the first n, and grows in proportion with it.
  const [firstSize] = [scene.n ?? SIZES.usual].flat();
  const stepsPerCell = (scene.timeSteps ?? firstSize) / firstSize;

  return async (n, pause, { onProgress }) => {
    const points = evenly(ends, n);
    const h = (ends[1] - ends[0]) / n;
    const steps = Math.max(1, Math.round(n * stepsPerCell));
    const ds = (to - from) ** order / (order * steps);
    const timeAt = (level: number): number => from + (to - from) * (level / steps) ** (1 / order);
    const levelAt = (time: number): number => ((time - from) / (to - from)) ** order * steps;

    function stepFrom(u: Float64Array, level: number): Float64Array {
      const middle = timeAt(level + 0.5);
      const end = timeAt(level + 1);
      const pace = rate.family === "conformable" ? 1 : (middle - from) ** (order - 1);
      equation.moveTo(middle, points);
      const v = u.slice();
      v[0] = leftAt(end);
      v[n] = rightAt(end);
      const isSolved = solveByNewton(stepSystem(equation, { u, h, ds, pace }, v), MAX_NEWTON);
      if (equation.runsBackwards())
        throw new SolverError(
          `at t = ${brief(middle)} the diffusion runs backwards, so the problem is ill-posed; check the sign of ${quoted(bend)}`,
          middle,
        );
      if (isSolved) return v;
      throw new SolverError(
        `Newton's method fails at t = ${brief(end)}; the solution may blow up there, or the equation may not be finite at an end, so end sooner, or raise timeSteps`,
        end,
      );
    }

    let u: Float64Array = points.map((x) => profile(from, x));
    if (!u.every(Number.isFinite))
      throw new SolverError("the initial values are not finite everywhere; check initial", from);
    const warnings = ringingWarnings(u, leftAt(from), rightAt(from));
    const values: Float64Array[] = [];
    for (let level = 0; level < steps; level++) {
      await pause();
      onProgress?.(level / steps);
      const v = stepFrom(u, level);
      // A wanted time within the step is interpolated linearly in s.
      const reached = level === steps - 1 ? Infinity : timeAt(level + 1);
      for (const time of times.slice(values.length).filter((wanted) => wanted <= reached)) {
        const share = levelAt(time) - level;
        values.push(v.map((value, j) => share * value + (1 - share) * u[j]));
      }
      u = v;
    }
    return { points, values, at: (row, x) => parabolaAt(values[row], (x - ends[0]) / h), warnings };
  };
}
