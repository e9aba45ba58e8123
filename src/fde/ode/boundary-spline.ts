import { solveDense, solveTridiagonal } from "../../numbers/lu.ts";
import { overGamma } from "../../numbers/special/gamma.ts";
import { solvedValue } from "../problem/conditions.ts";
import type { Problem } from "../problem/problem.ts";
import { hasOther, linearTerms, notLinear, notSingle } from "../requirements.ts";
import type { Solver, SolverRun } from "../solver.ts";
import { finiteAt, noUniqueSolution } from "./collocation.ts";

/** After Zahra and Elkholy, with the equation itself imposed at the cells' midpoints. */
export const boundarySpline: Solver = {
  name: "boundary-spline",
  title: "quadratic spline for two end values",
  sizes: { unit: "cells", least: 3, usual: 64, plenty: 256, most: 1000 },
  prepare(problem) {
    const isTaken = hasOther(
      problem,
      ({ family, order, delay }) =>
        !delay && (family === "caputo" || family === "right") && (order === 0 || (order >= 1 && order <= 2)),
    );
    const reason = notSingle(problem) ?? notLinear(problem) ?? isTaken;
    if (reason) return reason;
    const ends = problem.interval.map((end) =>
      problem.conditions.find(({ terms: [{ order, at }, second] }) => !second && order === 0 && at === end),
    );
    if (!ends[0] || !ends[1]) return "its conditions are not the values at the two ends";
    return runner(
      problem,
      [ends[0], ends[1]].map((condition, k) => solvedValue(condition, problem)(problem.interval[k])),
    );
  },
};

/** Row i of the integral of order a, from the left, of the broken line through the second derivatives, for cells of length 1. */
function integralRow(a: number, i: number, n: number): Float64Array {
  const row = new Float64Array(n);
  const [level, ramp, overRamp] = [
    (i + 0.5) ** a * overGamma(a + 1),
    (i + 0.5) ** (a + 1) * overGamma(a + 2),
    overGamma(a + 2),
  ];
  row.set([1.5 * level - ramp, ramp - 0.5 * level]);
  for (let j = 1; j < i; j++) {
    const bend = (i - j) ** (a + 1) * overRamp;
    row[j - 1] += bend;
    row[j] -= 2 * bend;
    row[j + 1] += bend;
  }
  return row;
}

/** The spline with these second derivatives and end values: its values and slopes at the midpoints. */
function splineOf(bends: Float64Array, [left, right]: readonly number[], h: number): Float64Array[] {
  const n = bends.length;
  const isEnd = (i: number): boolean => i === 0 || i === n - 1;
  const sums = bends.map(
    (bend, i) => (h * h * ((bends[i - 1] ?? 0) + (isEnd(i) ? 5 : 6) * bend + (bends[i + 1] ?? 0))) / 8,
  );
  sums[0] -= 2 * left;
  sums[n - 1] -= 2 * right;
  const ones = new Float64Array(n).fill(1);
  const values = solveTridiagonal(
    ones,
    ones.map((_, i) => (isEnd(i) ? -3 : -2)),
    ones,
    sums,
  );
  const slopes = values.map((value, i) =>
    i === 0
      ? (2 * (value - left)) / h + (h * bends[0]) / 4
      : (value - values[i - 1]) / h + (h * (3 * bends[i] + bends[i - 1])) / 8,
  );
  return [values, slopes];
}

function runner(problem: Problem, ends: readonly number[]): SolverRun {
  const { evaluator, formulas, interval } = problem;
  const terms = linearTerms(problem).map((term) => ({
    ...term,
    factor: finiteAt(problem, evaluator.ofVariables(term.coefficient)),
  }));
  const rest = finiteAt(problem, evaluator.ofVariables(formulas[0]));

  return async (n, pause) => {
    const h = (interval[1] - interval[0]) / n;
    const middles = Float64Array.from({ length: n }, (_, i) => interval[0] + (i + 0.5) * h);
    const line = splineOf(new Float64Array(n), ends, h);
    const units = Array.from({ length: n }, (_, j) => splineOf(new Float64Array(n).fill(1, j, j + 1), [0, 0], h));
    const [matrix, right] = [new Float64Array(n * n), middles.map((x) => -rest(x))];
    for (const [i, x] of middles.entries()) {
      await pause();
      for (const { order, family, factor } of terms) {
        const coefficient = factor(x);
        const row =
          order <= 1
            ? units.map((unit) => unit[order][i])
            : family === "right"
              ? integralRow(2 - order, n - 1 - i, n).reverse()
              : integralRow(2 - order, i, n);
        const scale = coefficient * (order <= 1 ? 1 : h ** (2 - order));
        for (let j = 0; j < n; j++) matrix[i * n + j] += scale * row[j];
        if (order <= 1) right[i] -= coefficient * line[order][i];
      }
    }
    const bends = solveDense(matrix, right);
    if (!bends) throw noUniqueSolution();
    const [values, slopes] = splineOf(bends, ends, h);
    const at = (_: number, x: number): number => {
      const i = Math.max(0, Math.min(Math.floor((x - interval[0]) / h), n - 1));
      return values[i] + (x - middles[i]) * (slopes[i] + (bends[i] * (x - middles[i])) / 2);
    };
    const points = Float64Array.of(interval[0], ...middles, interval[1]);
    return { points, values: [Float64Array.of(ends[0], ...values, ends[1])], at, warnings: [] };
  };
}
