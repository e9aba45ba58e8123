import { InputError } from "../../language/input-error.ts";
import type { RenderOptions } from "../../progress.ts";
import { succeeded } from "../../runs/job.ts";
import { type Solution, solveAll } from "../../runs/solve.ts";
import { isEquation } from "../../scene/kinds.ts";
import type { Composition } from "../../scene/layers.ts";
import type { Chart } from "../charts/chart.ts";
import { chartPage } from "../charts/chart-page.ts";
import type { Page } from "../formats/page.ts";
import type { Studio } from "../planes/drawing.ts";
import { countChart, efficiencyChart, residualChart } from "./charts.ts";

export interface Plot extends Solution {
  readonly page: Page;
  /** One for each panel. */
  readonly charts: readonly Chart[];
}

/** A figure whose panels are plots of runs. */
export async function createPlot(
  { backends, toolkit }: Studio,
  composition: Composition,
  options: RenderOptions,
): Promise<Plot> {
  const { planes, overrides } = composition;
  if (planes.some(({ scene }) => isEquation(scene))) {
    const { equationPlot } = await import("../equations/plot.ts");
    return { runs: [], ...(await equationPlot({ backends, toolkit }, composition, options.signal)) };
  }
  const stray = planes.find(
    ({ scene: { kind } }) => kind !== "residuals" && kind !== "iteration-counts" && kind !== "efficiency",
  );
  if (stray) {
    const reason =
      stray.scene.kind === "table"
        ? "a table is no picture; use dynplane solve, or the kind residuals"
        : "plots of runs and planes cannot share a figure; draw them apart";
    throw stray.blame(new InputError(reason, ["kind"]));
  }
  const running = planes.filter(({ scene }) => scene.kind !== "efficiency");
  const { runs, warnings, details } = await solveAll(backends.platform, { ...composition, planes: running }, options);
  const charts: Chart[] = [];
  for (const plane of planes) {
    const own = [...runs.keys()].filter((k) => details[k].panel === running.indexOf(plane));
    const [ownRuns, results] = [own.map((k) => runs[k]), own.map((k) => details[k].result)];
    const { kind } = plane.scene;
    charts.push(
      kind === "efficiency"
        ? await efficiencyChart(plane, overrides)
        : kind === "residuals"
          ? residualChart(ownRuns, results)
          : countChart(ownRuns),
    );
  }
  const failed = runs.filter(
    ({ outcome }, k) => !succeeded(outcome) && running[details[k].panel].scene.kind === "iteration-counts",
  ).length;
  const gaps = failed > 0 ? [`${failed} of the runs fail and have no bar; dynplane solve gives the causes`] : [];
  return { runs, charts, warnings: [...warnings, ...gaps], page: await chartPage(toolkit, composition, charts) };
}
