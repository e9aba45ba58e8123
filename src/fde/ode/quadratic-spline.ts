import { overGamma } from "../../numbers/special/gamma.ts";
import { type NewtonSystem, solveByNewton } from "../newton.ts";
import type { Problem } from "../problem/problem.ts";
import { TIME } from "../problem/slots.ts";
import { hasOther, notInitial, notSingle } from "../requirements.ts";
import { evenly, type Solver, type SolverRun } from "../solver.ts";
import { brief, SolverError } from "../solver-error.ts";
import { Kernel, Memory } from "./memory.ts";

const MAX_NEWTON = 30;

/** Duan, Li, Wang and An, Fractal and Fractional 6(7), 369 (2022). */
export const quadraticSpline: Solver = {
  name: "quadratic-spline",
  title: "quadratic spline",
  sizes: { unit: "steps", least: 1, usual: 200, plenty: 25600, most: 1_000_000 },
  prepare: (problem) =>
    notSingle(problem) ??
    notInitial(problem) ??
    hasOther(problem, ({ family, delay }) => family === "caputo" && !delay) ??
    (problem.orders[0] > 1 && problem.orders[0] <= 2
      ? runner(problem)
      : `its order is ${problem.orders[0]}, and not above 1 and at most 2`),
};

/** (r + 1)^p - r^p, without cancellation. */
const rise = (r: number, p: number): number => (r === 0 ? 1 : r ** p * Math.expm1(p * Math.log1p(1 / r)));

/** Every term is linear in the changes of the slope from node to node, so each step solves for the newest change. */
function runner({ evaluator, formulas, terms, interval, variables: [variable], initial = [] }: Problem): SolverRun {
  const residual = evaluator.compile(formulas[0]);
  const [[value, slope]] = initial;

  return async (n, pause) => {
    const points = evenly(interval, n);
    const h = (interval[1] - interval[0]) / n;
    const [u, m] = [new Float64Array(n + 1).fill(value, 0, 1), new Float64Array(n + 1).fill(slope, 0, 1)];
    const parts = terms.map(({ slot, order }) => {
      const own = h ** (1 - order) * overGamma(3 - order);
      const weights = (): Float64Array => Float64Array.from({ length: n }, (_, age) => own * rise(age + 1, 2 - order));
      const memory = [0, 1, 2].includes(order)
        ? undefined
        : new Memory(new Kernel([[weights(), new Float64Array(n)]]), n);
      const free = [order <= 0 ? value * overGamma(1 - order) : 0, order <= 1 ? slope * overGamma(2 - order) : 0];
      return { slot, order, own, memory, free, known: 0 };
    });
    const slots = evaluator.slots.values();
    const residualAt = (change: number): number => {
      for (const { slot, known, own } of parts) slots[slot] = known + own * change;
      return residual(slots);
    };
    const equation = new ScalarEquation(residualAt);

    for (let i = 1, change = 0, size = 0; i <= n; i++) {
      if (i % 1024 === 0) await pause();
      slots[TIME] = points[i];
      for (const part of parts) {
        const { order, memory, free } = part;
        const local = order === 0 ? u[i - 1] + h * m[i - 1] : order === 1 ? m[i - 1] : 0;
        part.known = memory ? memory.sums[0] + (i * h) ** -order * (free[0] + i * h * free[1]) : local;
      }
      size = Math.max(size, Math.abs(m[i - 1]), Math.abs(change));
      change = equation.solve(change, size || 1);
      if (!Number.isFinite(change)) {
        const where = `${variable} = ${brief(points[i])}, where the solution has the size ${brief(Math.abs(u[i - 1]), 3)}`;
        throw new SolverError(
          `Newton's method fails at ${where}; it may blow up there, or a coefficient may cancel the highest derivative, so end sooner, or raise n`,
          points[i],
        );
      }
      m[i] = m[i - 1] + change;
      u[i] = u[i - 1] + h * (m[i - 1] + change / 2);
      for (const { memory } of parts) memory?.push([change]);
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
