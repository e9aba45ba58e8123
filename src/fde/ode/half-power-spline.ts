// Collocation in the spline space of Hamasalh and Headayat, AIP Conference Proceedings 2334, 060014 (2021). For an
// equation whose order rounds up to m, the solution is
//
//     y = a polynomial of degree below m + I^m v,
//
// where v is a sum of whole and half powers on each cell. Every derivative of y up to the order m is known in closed
// form, so a row for each collocation point and one for each condition make a square linear system.

import { caputoQuadrature } from "../../numbers/gauss-jacobi.ts";
import { solveDense } from "../../numbers/lu.ts";
import { overGamma } from "../../numbers/special/gamma.ts";
import { incompleteBeta } from "../../numbers/special/incomplete-beta.ts";
import type { Problem } from "../problem/problem.ts";
import { hasOther, notLinear, notSingle, takenAsCaputo } from "../requirements.ts";
import { evenly, type Solver, type SolverRun } from "../solver.ts";
import { brief } from "../solver-error.ts";
import { type LinearEquation, linearEquationOf, noUniqueSolution } from "./collocation.ts";

const OUTPUT_INTERVALS = 1000;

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

/** The m monomials, and then the m-fold integral of each power on each cell. Lengths are measured in cells. */
class Basis {
  readonly size: number;
  /** The collocation points within a cell. Others that seem as natural are unstable. */
  readonly nodes: readonly number[];
  private readonly m: number;
  private readonly cells: number;
  private readonly powers: readonly number[];
  private readonly integralsByOrder = new Map<number, ((r: number) => number)[]>();

  constructor(m: number, cells: number) {
    this.m = m;
    this.cells = cells;
    if (m === 1) {
      this.powers = [0, 1, 1.5, 2, 2.5];
      this.nodes = [0.2, 0.4, 0.6, 0.8, 1];
    } else {
      this.powers = [0, 0.5, 1, 1.5];
      // The rule of order 0 is Gauss and Legendre's.
      this.nodes = caputoQuadrature(0, 4).nodes;
    }
    this.size = m + cells * this.powers.length;
  }

  /** The derivative of some order of each function, at one point. */
  derivatives(order: number, point: number): Float64Array {
    const { m, cells, powers } = this;
    const row = new Float64Array(this.size);
    // Rounding must not move the end of a cell into the next one.
    const r = Math.abs(point - Math.round(point)) < 1e-11 ? Math.round(point) : point;
    // The polynomial's variable is the share of the interval, which keeps its columns as large as the others.
    for (let k = Math.max(0, Math.ceil(order)); k < m; k++)
      row[k] = r ** (k - order) * overGamma(k + 1 - order) * cells ** (m - k);
    const integrals = this.integralsByOrder.get(order) ?? powers.map((power) => integralOfPower(power, m - order));
    this.integralsByOrder.set(order, integrals);
    for (let cell = 0; cell < Math.min(r, cells); cell++) {
      for (let k = 0; k < powers.length; k++) row[m + cell * powers.length + k] = integrals[k](r - cell);
    }
    return row;
  }
}

/**
 * The integral of order v of the function that is s^p on [0, 1] and 0 beyond, at r > 0. With the regularised incomplete
 * beta function B, it is Γ(p+1) / Γ(p+1+v) r^(p+v) B(min(1, 1/r); p+1, v).
 */
function integralOfPower(p: number, v: number): (r: number) => number {
  if (v === 0) return (r) => (r <= 1 ? r ** p : 0);
  const factor = overGamma(p + 1 + v) / overGamma(p + 1);
  const beta = incompleteBeta(p + 1, v);
  return (r) => factor * r ** (p + v) * (r <= 1 ? 1 : beta(1 / r));
}

function runner(problem: Problem): SolverRun {
  const { evaluator, interval, conditions, orders } = problem;
  const [from, to] = interval;
  const equation = linearEquationOf(problem);

  return async (n, pause) => {
    const h = (to - from) / n;
    const basis = new Basis(Math.ceil(orders[0]), n);
    const { size } = basis;
    const matrix = new Float64Array(size * size);
    const right = new Float64Array(size);
    const addTerm = (row: number, order: number, x: number, coefficient: number): void => {
      const scale = coefficient * h ** -order;
      for (const [j, entry] of basis.derivatives(order, (x - from) / h).entries())
        matrix[row * size + j] += scale * entry;
    };

    const nodes = Array.from({ length: n }, (_, cell) => basis.nodes.map((node) => from + (cell + node) * h)).flat();
    for (const [row, x] of nodes.entries()) {
      await pause();
      for (const { order, coefficientAt } of equation.terms) addTerm(row, order, x, coefficientAt(x));
      right[row] = -equation.restAt(x);
    }
    for (const [k, { terms, formula }] of conditions.entries()) {
      const row = nodes.length + k;
      for (const { order, at = from, coefficient } of terms)
        addTerm(row, order, at, evaluator.ofVariables(coefficient)(at));
      right[row] = -evaluator.ofVariables(formula)(terms[0].at ?? from);
    }
    const weights = solveDense(matrix, right);
    if (!weights) throw noUniqueSolution();

    const at = (_: number, x: number): number =>
      basis.derivatives(0, (x - from) / h).reduce((sum, entry, j) => sum + entry * weights[j], 0);
    const points = evenly(interval, OUTPUT_INTERVALS);
    const warnings = turningPointWarnings(problem, equation, nodes);
    const foreign = conditions.flatMap(({ terms }) => terms).find(({ family }) => family !== "caputo");
    if (foreign) warnings.push(takenAsCaputo(foreign));
    return { points, values: [points.map((x) => at(0, x))], at, warnings };
  };
}

function turningPointWarnings({ orders, variables }: Problem, { terms }: LinearEquation, nodes: number[]): string[] {
  const { coefficientAt } = terms.find(({ order }) => order === orders[0]) ?? terms[0];
  const turn = nodes.find((x) => coefficientAt(x) * coefficientAt(nodes[0]) <= 0);
  if (turn === undefined) return [];
  return [
    `the coefficient of the highest derivative vanishes near ${variables[0]} = ${brief(turn, 3)}, which this solver does not allow for`,
  ];
}
