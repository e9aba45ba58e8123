// After Zahra and Elkholy, "Quadratic spline solution for boundary value problem of fractional order". The solution is a
// quadratic spline on n cells, and the unknowns are its second derivatives M_i in the cells. Unlike in the paper, the
// equation itself is imposed at the cells' midpoints, with D^a y = I^(2-a) y'' and y'' as the broken line through the M_i.

import { solveDense, solveTridiagonal } from "../../numbers/lu.ts";
import { overGamma } from "../../numbers/special/gamma.ts";
import { solvedValue } from "../problem/conditions.ts";
import type { Problem } from "../problem/problem.ts";
import type { Term } from "../problem/slots.ts";
import { hasOther, notLinear, notSingle } from "../requirements.ts";
import type { Solver, SolverRun } from "../solver.ts";
import { linearEquationOf, noUniqueSolution } from "./collocation.ts";

interface EndValues {
  readonly left: number;
  readonly right: number;
}

/** A spline at the midpoints of its cells. */
interface Spline {
  readonly values: Float64Array;
  readonly slopes: Float64Array;
}

export const boundarySpline: Solver = {
  name: "boundary-spline",
  title: "quadratic spline for two end values",
  sizes: { unit: "cells", least: 3, usual: 64, plenty: 256, most: 1000 },
  prepare(problem) {
    const reason = notSingle(problem) ?? notLinear(problem) ?? hasOther(problem, isTaken);
    if (reason) return reason;
    const [left, right] = problem.interval.map((end) => givenValueAt(problem, end));
    if (left === undefined || right === undefined) return "its conditions are not the values at the two ends";
    return runner(problem, { left, right });
  },
};

const isTaken = ({ family, order, delay }: Term): boolean =>
  !delay && (family === "caputo" || family === "right") && (order === 0 || (order >= 1 && order <= 2));

function givenValueAt(problem: Problem, end: number): number | undefined {
  const condition = problem.conditions.find(
    ({ terms }) => terms.length === 1 && terms[0].order === 0 && terms[0].at === end,
  );
  return condition && solvedValue(condition, problem)(end);
}

/**
 * The weights of the M_j in the integral of order a of their broken line, from the left end to midpoint i, for cells of
 * length 1. The line is extended to the end, and each of its kinks adds a ramp. With r = i + 1/2, the integral is
 *
 *     (1.5 M_0 - 0.5 M_1) r^a / Γ(a+1) + (M_1 - M_0) r^(a+1) / Γ(a+2)
 *       + Σ_(0<j<i) (M_(j-1) - 2 M_j + M_(j+1)) (i - j)^(a+1) / Γ(a+2).
 */
function integralRow(a: number, i: number, n: number): Float64Array {
  const rampFactor = overGamma(a + 2);
  const ofConstant = (i + 0.5) ** a * overGamma(a + 1);
  const ofRamp = (i + 0.5) ** (a + 1) * rampFactor;
  const row = new Float64Array(n);
  row[0] = 1.5 * ofConstant - ofRamp;
  row[1] = ofRamp - 0.5 * ofConstant;
  for (let j = 1; j < i; j++) {
    const ofKink = (i - j) ** (a + 1) * rampFactor;
    row[j - 1] += ofKink;
    row[j] -= 2 * ofKink;
    row[j + 1] += ofKink;
  }
  return row;
}

/**
 * The spline with these second derivatives and end values. Its values S_i satisfy
 *
 *     S_(i-1) - 2 S_i + S_(i+1) = h² (M_(i-1) + 6 M_i + M_(i+1)) / 8,
 *     2 left - 3 S_0 + S_1 = h² (5 M_0 + M_1) / 8,    and the mirror image of this at the right end.
 */
function splineOf(bends: Float64Array, { left, right }: EndValues, h: number): Spline {
  const n = bends.length;
  const isEnd = (i: number): boolean => i === 0 || i === n - 1;
  const sums = bends.map(
    (bend, i) => (h * h * ((bends[i - 1] ?? 0) + (isEnd(i) ? 5 : 6) * bend + (bends[i + 1] ?? 0))) / 8,
  );
  sums[0] -= 2 * left;
  sums[n - 1] -= 2 * right;
  const ones = new Float64Array(n).fill(1);
  const diagonal = ones.map((_, i) => (isEnd(i) ? -3 : -2));
  const values = solveTridiagonal(ones, diagonal, ones, sums);
  const slopes = values.map((value, i) =>
    i === 0
      ? (2 * (value - left)) / h + (h * bends[0]) / 4
      : (value - values[i - 1]) / h + (h * (3 * bends[i] + bends[i - 1])) / 8,
  );
  return { values, slopes };
}

/** Gives a term at midpoint i as scale (weights · M) + constant. */
type TermAt = (term: Term, i: number) => { weights: ArrayLike<number>; scale: number; constant?: number };

function termsOnCells(n: number, h: number, ends: EndValues): TermAt {
  // The spline is the straight line between the end values, plus M_j times the spline that bends in cell j alone.
  const line = splineOf(new Float64Array(n), ends, h);
  const units = Array.from({ length: n }, (_, j) => {
    const bends = new Float64Array(n);
    bends[j] = 1;
    return splineOf(bends, { left: 0, right: 0 }, h);
  });
  return ({ order, family }, i) => {
    if (order <= 1) {
      const part = order === 0 ? "values" : "slopes";
      return { weights: units.map((unit) => unit[part][i]), scale: 1, constant: line[part][i] };
    }
    const a = 2 - order;
    const weights = family === "right" ? integralRow(a, n - 1 - i, n).reverse() : integralRow(a, i, n);
    return { weights, scale: h ** a };
  };
}

function runner(problem: Problem, ends: EndValues): SolverRun {
  const [from, to] = problem.interval;
  const { terms, restAt } = linearEquationOf(problem);

  return async (n, pause) => {
    const h = (to - from) / n;
    const middles = Float64Array.from({ length: n }, (_, i) => from + (i + 0.5) * h);
    const termAt = termsOnCells(n, h, ends);
    const matrix = new Float64Array(n * n);
    const right = middles.map((x) => -restAt(x));
    for (const [i, x] of middles.entries()) {
      await pause();
      for (const term of terms) {
        const coefficient = term.coefficientAt(x);
        const { weights, scale, constant } = termAt(term, i);
        const factor = coefficient * scale;
        for (let j = 0; j < n; j++) matrix[i * n + j] += factor * weights[j];
        if (constant !== undefined) right[i] -= coefficient * constant;
      }
    }
    const bends = solveDense(matrix, right);
    if (!bends) throw noUniqueSolution();

    const { values, slopes } = splineOf(bends, ends, h);
    const at = (_: number, x: number): number => {
      const i = Math.max(0, Math.min(Math.floor((x - from) / h), n - 1));
      return values[i] + (x - middles[i]) * (slopes[i] + (bends[i] * (x - middles[i])) / 2);
    };
    const points = Float64Array.of(from, ...middles, to);
    return { points, values: [Float64Array.of(ends.left, ...values, ends.right)], at, warnings: [] };
  };
}
