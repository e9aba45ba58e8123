import { InputError } from "../../language/input-error.ts";
import { succeeded } from "../../runs/job.ts";
import { type Solved, solveAll } from "../../runs/solve.ts";
import type { Composition, Layered } from "../../scene/layers.ts";
import type { Chart } from "../charts/chart.ts";
import { createPlot, type Plot, refuseArrays } from "../charts/plot.ts";
import type { FigureOptions, Studio } from "../studio.ts";
import { countChart, efficiencyChart, residualChart } from "./charts.ts";

/** Does the runs of each panel, and plots them. */
export async function plotRuns(
  { backends, toolkit }: Studio,
  composition: Composition,
  options: FigureOptions,
): Promise<Plot> {
  const { planes, overrides } = composition;
  refuseArrays(composition, options);
  for (const plane of planes) checkIsPlot(plane);

  // An efficiency index is counted from a method's steps, and needs no run.
  const running = planes.filter(({ scene }) => scene.kind !== "efficiency");
  const solved = await solveAll(backends.platform, { ...composition, planes: running }, options);
  const charts: Chart[] = [];
  let withoutBar = 0;
  for (const plane of planes) {
    const { runs, results } = partOf(solved, running.indexOf(plane));
    if (plane.scene.kind === "efficiency") charts.push(await efficiencyChart(plane, overrides));
    else if (plane.scene.kind === "residuals") charts.push(residualChart(runs, results));
    else {
      charts.push(countChart(runs));
      withoutBar += runs.filter(({ outcome }) => !succeeded(outcome)).length;
    }
  }
  const warnings = [...solved.warnings];
  if (withoutBar > 0) warnings.push(`${withoutBar} of the runs fail and have no bar; dynplane solve gives the causes`);
  return createPlot(toolkit, composition, { charts, runs: solved.runs, warnings });
}

function checkIsPlot(plane: Layered): void {
  const { checked } = plane;
  if (checked.type !== "runs")
    throw plane.blame(new InputError("plots of runs and planes cannot share a figure; draw them apart", ["kind"]));
  if (checked.kind === "table")
    throw plane.blame(new InputError("a table is no picture; use dynplane solve, or the kind residuals", ["kind"]));
}

/** The runs of one panel, and their full results. */
function partOf(
  { runs, details }: Solved,
  panel: number,
): { runs: Solved["runs"]; results: Solved["details"][number]["result"][] } {
  return {
    runs: runs.filter((_, k) => details[k].panel === panel),
    results: details.filter((detail) => detail.panel === panel).map(({ result }) => result),
  };
}
