import type { NamedSolution } from "../../fde/solution.ts";
import { InputError } from "../../language/input-error.ts";
import type { Point } from "../../numbers/point.ts";
import type { Scene } from "../../scene/scene.ts";
import type { Chart, Series } from "../charts/chart.ts";
import { labelOfName as math } from "../planes/looks.ts";
import { fieldChart } from "./field-charts.ts";

/** More than a printed line can show. */
const MAX_POINTS = 6000;

/** Of each stretch, the lowest and the highest point stay. */
function thinned(xs: Float64Array, ys: Float64Array, isGraph = true): Point[] {
  const stride = Math.ceil(((isGraph ? 2 : 0.25) * xs.length) / MAX_POINTS);
  const kept = new Set([0]);
  for (let first = 0; first < xs.length; first += stride) {
    const stretch = [...ys.subarray(first, first + stride)];
    const ends = [Math.min(...stretch), Math.max(...stretch)].map(
      (value) => first + Math.max(0, stretch.indexOf(value)),
    );
    for (const k of isGraph ? ends.sort((a, b) => a - b) : [first]) kept.add(k);
  }
  return [...kept.add(xs.length - 1)].map((k): Point => [xs[k], ys[k]]).filter(([, y]) => Number.isFinite(y));
}

/** By the neighbouring points. */
const slopesOf = (xs: Float64Array, ys: Float64Array): Float64Array =>
  ys.map((_, k) => {
    const [low, high] = [Math.max(0, k - 1), Math.min(ys.length - 1, k + 1)];
    return (ys[high] - ys[low]) / (xs[high] - xs[low]);
  });

export function chartOf(solutions: readonly NamedSolution[], { plot }: Scene): Chart {
  const { variable, unknowns, convergence, error } = solutions[0].report;
  const [first, second] = unknowns;
  const errorName = error ? "error" : "estimated error";
  const lines = (valuesOf: (solution: NamedSolution, unknown: string) => Float64Array): Series[] =>
    solutions.flatMap((solution) =>
      unknowns.map((unknown) => ({
        name: [second ? math(unknown) : "", solution.name].filter(Boolean).join(", "),
        points: thinned(solution.columns[variable], valuesOf(solution, unknown)),
      })),
    );
  const kind = plot ?? (convergence ? "convergence" : "solution");
  if (solutions[0].field && kind !== "convergence") return fieldChart(solutions, kind);
  switch (kind) {
    case "history":
      throw new InputError("only a partial differential equation has such a map; plot the solution", ["plot"]);
    case "solution": {
      const series = lines(({ columns }, unknown) => columns[unknown]);
      return { series, whole: [], isSmooth: true, labels: [math(variable), second ? "" : math(first)] };
    }
    case "error": {
      const series = lines(({ errors }, unknown) => {
        if (errors) return errors[unknown].map((value) => Math.log10(Math.abs(value)));
        throw new InputError("a plot of the error needs exact or the estimate; remove estimate: false", ["plot"]);
      });
      return { series, whole: [], isSmooth: true, labels: [math(variable), `log$_{10}$ |${errorName}|`] };
    }
    case "phase": {
      const series = solutions.map(({ name, columns }) => ({
        name,
        points: thinned(columns[first], second ? columns[second] : slopesOf(columns[variable], columns[first]), false),
      }));
      return { series, whole: [], isSmooth: true, labels: [math(first), second ? math(second) : `${math(first)}′`] };
    }
    case "convergence": {
      if (!convergence)
        throw new InputError("a convergence plot needs several runs; give n as a list, such as [20, 40, 80]", ["plot"]);
      const series = solutions.map(({ name, report }) => ({
        name,
        points: (report.convergence ?? [])
          .filter((row) => row.error > 0)
          .map((row): Point => [Math.log10(row.n), Math.log10(row.error)]),
      }));
      return { series, whole: [], labels: ["log$_{10}$ $n$", `log$_{10}$ largest ${errorName}`] };
    }
  }
}
