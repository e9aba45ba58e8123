import { caputoQuadrature } from "../../numbers/gauss-jacobi.ts";
import { solveDense } from "../../numbers/lu.ts";
import { overGamma } from "../../numbers/special/gamma.ts";
import { incompleteBeta } from "../../numbers/special/incomplete-beta.ts";
import type { Problem } from "../problem/problem.ts";
import { hasOther, linearTerms, notLinear, notSingle } from "../requirements.ts";
import { evenly, type Solver, type SolverRun } from "../solver.ts";
import { brief } from "../solver-error.ts";
import { finiteAt, noUniqueSolution } from "./collocation.ts";

const OUTPUT_INTERVALS = 1000;

/** Collocation in the spline space of Hamasalh and Headayat, AIP Conference Proceedings 2334, 060014 (2021). */
export const halfPowerSpline: Solver = {
  name: "half-power-spline",
  title: "spline with half-integer powers",
  sizes: { unit: "cells", least: 1, usual: 20, plenty: 80, most: 250 },
  prepare: (problem) =>
    notSingle(problem) ??
    notLinear(problem) ??
    hasOther(problem, ({ family, delay }) => family === "caputo" && !delay) ??
    runner(problem),
};

/** The unknown is a polynomial of degree below m, plus the m-fold integral of powers on each cell. Lengths are in cells. */
class Basis {
  readonly size: number;
  /** Within a cell. Others that seem as natural are unstable. */
  readonly nodes: readonly number[];
  private readonly m: number;
  private readonly powers: readonly number[];
  private readonly integrals = new Map<number, ((r: number) => number)[]>();

  constructor(m: number, cells: number) {
    this.m = m;
    [this.powers, this.nodes] =
      m === 1
        ? [
            [0, 1, 1.5, 2, 2.5],
            [0.2, 0.4, 0.6, 0.8, 1],
          ]
        : [[0, 0.5, 1, 1.5], caputoQuadrature(0, 4).nodes];
    this.size = m + cells * this.powers.length;
  }

  /** The derivative of some order of each function, at one point. */
  derivatives(order: number, point: number): Float64Array {
    const { m, powers } = this;
    const row = new Float64Array(this.size);
    const r = Math.abs(point - Math.round(point)) < 1e-11 ? Math.round(point) : point;
    const cells = (this.size - m) / powers.length;
    // The polynomial's variable is the share of the interval, which keeps its columns as large as the others.
    for (let k = Math.max(0, Math.ceil(order)); k < m; k++)
      row[k] = r ** (k - order) * overGamma(k + 1 - order) * cells ** (m - k);
    const integrals = this.integrals.get(order) ?? powers.map((power) => integralOf(power, m - order));
    this.integrals.set(order, integrals);
    for (let cell = 0; cell < Math.min(r, cells); cell++)
      for (let k = 0; k < powers.length; k++) row[m + cell * powers.length + k] = integrals[k](r - cell);
    return row;
  }
}

/** The integral of some order of s^power on [0, 1], at r > 0. */
function integralOf(power: number, order: number): (r: number) => number {
  if (order === 0) return (r) => (r <= 1 ? r ** power : 0);
  const [factor, share] = [overGamma(power + 1 + order) / overGamma(power + 1), incompleteBeta(power + 1, order)];
  return (r) => factor * r ** (power + order) * (r <= 1 ? 1 : share(1 / r));
}

function runner(problem: Problem): SolverRun {
  const {
    evaluator,
    formulas,
    interval,
    conditions,
    orders,
    variables: [variable],
  } = problem;
  const terms = linearTerms(problem).map((term) => ({
    ...term,
    factor: finiteAt(problem, evaluator.ofVariables(term.coefficient)),
  }));
  const rest = finiteAt(problem, evaluator.ofVariables(formulas[0]));
  const leading = terms.find(({ order }) => order === orders[0]) ?? terms[0];

  return async (n, pause) => {
    const [from, h] = [interval[0], (interval[1] - interval[0]) / n];
    const basis = new Basis(Math.ceil(orders[0]), n);
    const { size } = basis;
    const [matrix, right] = [new Float64Array(size * size), new Float64Array(size)];
    const include = (row: number, order: number, x: number, coefficient: number): void => {
      const scale = coefficient * h ** -order;
      for (const [j, entry] of basis.derivatives(order, (x - from) / h).entries())
        matrix[row * size + j] += scale * entry;
    };
    const nodes = Array.from({ length: n }, (_, cell) => basis.nodes.map((node) => from + (cell + node) * h)).flat();
    for (const [row, x] of nodes.entries()) {
      await pause();
      for (const { order, factor } of terms) include(row, order, x, factor(x));
      right[row] = -rest(x);
    }
    for (const [k, condition] of conditions.entries()) {
      for (const { order, at = from, coefficient } of condition.terms)
        include(nodes.length + k, order, at, evaluator.ofVariables(coefficient)(at));
      right[nodes.length + k] = -evaluator.ofVariables(condition.formula)(condition.terms[0].at ?? from);
    }
    const weights = solveDense(matrix, right);
    if (!weights) throw noUniqueSolution();

    const at = (_: number, x: number): number =>
      basis.derivatives(0, (x - from) / h).reduce((sum, entry, j) => sum + entry * weights[j], 0);
    const points = evenly(interval, OUTPUT_INTERVALS);
    const turn = nodes.find((x) => !(leading.factor(x) * leading.factor(nodes[0]) > 0));
    const warnings =
      turn === undefined
        ? []
        : [
            `the coefficient of the highest derivative vanishes near ${variable} = ${brief(turn, 3)}, which this solver does not allow for`,
          ];
    return { points, values: [points.map((x) => at(0, x))], at, warnings };
  };
}
