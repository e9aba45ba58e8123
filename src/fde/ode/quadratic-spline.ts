// After Duan, Li, Wang and An, Fractal and Fractional 6(7), 369 (2022). The solution is a quadratic spline with the values
// u_i and the slopes m_i at t_i = i h, and the equation is imposed at t_1 to t_n. With d_j = m_(j+1) - m_j,
//
//     D^a u(t_i) = Σ_(j<i) A_(i-1-j) d_j + D^a (u_0 + m_0 t),    A_r = h^(1-a) ((r+1)^(2-a) - r^(2-a)) / Γ(3-a).
//
// Every term is thus linear in the newest change d_(i-1), and each step solves the equation for it.

import { overGamma } from "../../numbers/special/gamma.ts";
import { type NewtonSystem, solveByNewton } from "../newton.ts";
import type { Problem } from "../problem/problem.ts";
import { type PlacedTerm, TIME } from "../problem/slots.ts";
import { hasOther, notInitial, notSingle } from "../requirements.ts";
import { evenly, type Solver, type SolverRun } from "../solver.ts";
import { brief, SolverError } from "../solver-error.ts";
import { Kernel, Memory } from "./memory.ts";

const MAX_NEWTON = 30;
const STEPS_BETWEEN_PAUSES = 1024;

export const quadraticSpline: Solver = {
  name: "quadratic-spline",
  title: "quadratic spline",
  sizes: { unit: "steps", least: 1, usual: 200, plenty: 25600, most: 1_000_000 },
  prepare(problem) {
    const reason =
      notSingle(problem) ??
      notInitial(problem) ??
      hasOther(problem, ({ family, delay }) => family === "caputo" && !delay);
    if (reason) return reason;
    const [order] = problem.orders;
    return order > 1 && order <= 2 ? runner(problem) : `its order is ${order}, and not above 1 and at most 2`;
  },
};

/** (r + 1)^p - r^p, without cancellation. */
const rise = (r: number, p: number): number => (r === 0 ? 1 : r ** p * Math.expm1(p * Math.log1p(1 / r)));

/** During a step, a term's value is `known` + `weight` d, where d is the newest change of the slope. */
class SplineTerm {
  readonly slot: number;
  readonly weight: number;
  known = 0;
  private readonly order: number;
  private readonly h: number;
  /** The value and its ordinary derivatives need no memory. */
  private readonly memory: Memory | undefined;
  /** D^a (u_0 + m_0 t) = t^(-a) (fromValue + t fromSlope). */
  private readonly fromValue: number;
  private readonly fromSlope: number;

  constructor({ slot, order }: PlacedTerm, [value, slope]: readonly number[], h: number, steps: number) {
    this.slot = slot;
    this.order = order;
    this.h = h;
    this.weight = h ** (1 - order) * overGamma(3 - order);
    this.fromValue = order <= 0 ? value * overGamma(1 - order) : 0;
    this.fromSlope = order <= 1 ? slope * overGamma(2 - order) : 0;
    const isLocal = order === 0 || order === 1 || order === 2;
    if (isLocal) return;
    const weights = Float64Array.from({ length: steps }, (_, age) => this.weight * rise(age + 1, 2 - order));
    // A memory keeps two sums, of which only the first is needed.
    this.memory = new Memory(new Kernel([[weights, new Float64Array(steps)]]), steps);
  }

  /** Begins the step to t_i, from the value and the slope at t_(i-1). */
  beginStep(i: number, value: number, slope: number): void {
    const { order, h, memory } = this;
    const time = i * h;
    if (memory) this.known = memory.sums[0] + time ** -order * (this.fromValue + time * this.fromSlope);
    else if (order === 0) this.known = value + h * slope;
    else if (order === 1) this.known = slope;
    else this.known = 0;
  }

  finishStep(change: number): void {
    this.memory?.push([change]);
  }
}

function runner({ evaluator, formulas, terms, interval, variables, initial = [] }: Problem): SolverRun {
  const residual = evaluator.compile(formulas[0]);
  const [start] = initial;

  return async (n, pause) => {
    const points = evenly(interval, n);
    const h = (interval[1] - interval[0]) / n;
    const u = new Float64Array(n + 1);
    const m = new Float64Array(n + 1);
    u[0] = start[0];
    m[0] = start[1];
    const splineTerms = terms.map((term) => new SplineTerm(term, start, h, n));
    const slots = evaluator.slots.values();
    const equation = new ScalarEquation((change) => {
      for (const { slot, known, weight } of splineTerms) slots[slot] = known + weight * change;
      return residual(slots);
    });

    let change = 0;
    let largestSlope = 0;
    for (let i = 1; i <= n; i++) {
      if (i % STEPS_BETWEEN_PAUSES === 0) await pause();
      slots[TIME] = points[i];
      for (const term of splineTerms) term.beginStep(i, u[i - 1], m[i - 1]);
      largestSlope = Math.max(largestSlope, Math.abs(m[i - 1]), Math.abs(change));
      change = equation.solve(change, largestSlope || 1);
      if (!Number.isFinite(change))
        throw new SolverError(
          `Newton's method fails at ${variables[0]} = ${brief(points[i])}, where the solution has the size ${brief(Math.abs(u[i - 1]), 3)}; it may blow up there, or a coefficient may cancel the highest derivative, so end sooner, or raise n`,
          points[i],
        );
      m[i] = m[i - 1] + change;
      u[i] = u[i - 1] + h * (m[i - 1] + change / 2);
      for (const term of splineTerms) term.finishStep(change);
    }

    const at = (_: number, point: number): number => {
      const i = Math.max(0, Math.min(Math.floor((point - interval[0]) / h), n - 1));
      const s = point - points[i];
      return u[i] + s * (m[i] + ((m[i + 1] - m[i]) * s) / (2 * h));
    };
    return { points, values: [u], at, warnings: [] };
  };
}

/** One equation in one unknown, whose derivative is taken from a difference quotient. */
class ScalarEquation implements NewtonSystem {
  private readonly residual: (x: number) => number;
  private x = 0;
  private scale = 1;
  private correction = 0;

  constructor(residual: (x: number) => number) {
    this.residual = residual;
  }

  /** The root is found relative to `scale`, or to itself if it is larger. It is NaN if Newton's method fails. */
  solve(start: number, scale: number): number {
    this.x = start;
    this.scale = scale;
    return solveByNewton(this, MAX_NEWTON) ? this.x : Number.NaN;
  }

  correct(): boolean {
    const { residual, x, scale } = this;
    const value = residual(x);
    const shift = 1e-7 * Math.max(scale, Math.abs(x));
    this.correction = value === 0 ? 0 : (value * shift) / (residual(x + shift) - value);
    this.x = x - this.correction;
    return Number.isFinite(this.x);
  }

  hasConverged(): boolean {
    return Math.abs(this.correction) <= 1e-10 * Math.max(this.scale, Math.abs(this.x));
  }
}
