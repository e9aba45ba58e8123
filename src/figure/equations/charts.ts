import type { NamedSolution } from "../../fde/solution.ts";
import { InputError } from "../../language/input-error.ts";
import type { Point } from "../../numbers/point.ts";
import { labelOfName as math } from "../../plane/look.ts";
import type { Scene } from "../../scene/scene.ts";
import type { Chart, Series } from "../charts/chart.ts";
import { fieldChart } from "./field-charts.ts";
import { errorName, lineName, logErrorLabel, noErrorsToPlot } from "./labels.ts";

/** This is more than a printed line can show. */
const MAX_GRAPH_POINTS = 6000;
/** An orbit winds, so its line is longer than a graph's. */
const MAX_ORBIT_POINTS = 4 * MAX_GRAPH_POINTS;

/** The chart of one panel, which has a solution for each value of the sweep. */
export function chartOf(solutions: readonly NamedSolution[], { plot }: Scene): Chart {
  const [{ report, field }] = solutions;
  const wanted = plot ?? (report.convergence ? "convergence" : "solution");
  if (wanted === "convergence") return convergenceChart(solutions);
  if (field) return fieldChart(solutions, wanted);
  switch (wanted) {
    case "solution":
      return solutionChart(solutions);
    case "error":
      return errorChart(solutions);
    case "phase":
      return phaseChart(solutions);
    case "history":
      throw new InputError("only a partial differential equation has such a map; plot the solution", ["plot"]);
  }
}

function solutionChart(solutions: readonly NamedSolution[]): Chart {
  const { variable, unknowns } = solutions[0].report;
  const series = graphs(solutions, ({ columns }, unknown) => columns[unknown]);
  return { series, whole: [], isSmooth: true, labels: [math(variable), unknowns.length > 1 ? "" : math(unknowns[0])] };
}

function errorChart(solutions: readonly NamedSolution[]): Chart {
  const [{ report }] = solutions;
  const series = graphs(solutions, ({ errors }, unknown) => {
    if (!errors) throw noErrorsToPlot();
    return errors[unknown].map((error) => Math.log10(Math.abs(error)));
  });
  return { series, whole: [], isSmooth: true, labels: [math(report.variable), logErrorLabel(report)] };
}

/** The second unknown over the first, or a single unknown's slope over its value. */
function phaseChart(solutions: readonly NamedSolution[]): Chart {
  const { variable, unknowns } = solutions[0].report;
  const [first, second] = unknowns;
  const series = solutions.map(({ name, columns }) => {
    const ys = second ? columns[second] : slopesOf(columns[variable], columns[first]);
    return { name, points: thinnedOrbit(columns[first], ys) };
  });
  return { series, whole: [], isSmooth: true, labels: [math(first), second ? math(second) : `${math(first)}′`] };
}

function convergenceChart(solutions: readonly NamedSolution[]): Chart {
  const [{ report: firstReport }] = solutions;
  if (!firstReport.convergence)
    throw new InputError("a convergence plot needs several runs; give n as a list, such as [20, 40, 80]", ["plot"]);
  const series = solutions.map(({ name, report }) => ({
    name,
    points: (report.convergence ?? [])
      .filter((row) => row.error > 0)
      .map((row): Point => [Math.log10(row.n), Math.log10(row.error)]),
  }));
  return { series, whole: [], labels: ["log$_{10}$ $n$", `log$_{10}$ largest ${errorName(firstReport)}`] };
}

/** A line over the variable for each unknown of each solution. */
function graphs(
  solutions: readonly NamedSolution[],
  valuesOf: (solution: NamedSolution, unknown: string) => Float64Array,
): Series[] {
  const { variable, unknowns } = solutions[0].report;
  return solutions.flatMap((solution) =>
    unknowns.map((unknown) => ({
      name: lineName(unknowns.length > 1 ? math(unknown) : "", solution.name),
      points: thinnedGraph(solution.columns[variable], valuesOf(solution, unknown)),
    })),
  );
}

/** Keeps the lowest and the highest point of each stretch, so that no peak is lost. */
function thinnedGraph(xs: Float64Array, ys: Float64Array): Point[] {
  const stride = Math.ceil((2 * xs.length) / MAX_GRAPH_POINTS);
  const kept: number[] = [];
  for (let first = 0; first < xs.length; first += stride) {
    const stretch = ys.subarray(first, first + stride);
    // NaN is never found, so a stretch that has one keeps its first point.
    const indexOf = (value: number): number => first + Math.max(0, stretch.indexOf(value));
    const lowest = indexOf(Math.min(...stretch));
    const highest = indexOf(Math.max(...stretch));
    kept.push(Math.min(lowest, highest), Math.max(lowest, highest));
  }
  return finitePointsAt(kept, xs, ys);
}

function thinnedOrbit(xs: Float64Array, ys: Float64Array): Point[] {
  const stride = Math.ceil(xs.length / MAX_ORBIT_POINTS);
  const kept: number[] = [];
  for (let k = 0; k < xs.length; k += stride) kept.push(k);
  return finitePointsAt(kept, xs, ys);
}

/** The two ends always belong to the points. */
function finitePointsAt(indices: readonly number[], xs: Float64Array, ys: Float64Array): Point[] {
  const distinct = new Set([0, ...indices, xs.length - 1]);
  return [...distinct].map((k): Point => [xs[k], ys[k]]).filter(([, y]) => Number.isFinite(y));
}

/** Central differences, and one-sided ones at the ends. */
const slopesOf = (xs: Float64Array, ys: Float64Array): Float64Array =>
  ys.map((_, k) => {
    const before = Math.max(0, k - 1);
    const after = Math.min(ys.length - 1, k + 1);
    return (ys[after] - ys[before]) / (xs[after] - xs[before]);
  });
