import { type Chart, chartContent } from "../figure/chart.ts";
import { Layout, type PanelContent, Surround } from "../figure/layout.ts";
import { resolvePageStyle, resolveStyle } from "../figure/style.ts";
import { Typesetter } from "../figure/typesetter.ts";
import type { Page } from "../formats/page.ts";
import type { Toolkit } from "../formats/toolkit.ts";
import { InputError } from "../language/input-error.ts";
import type { RenderOptions } from "../plane/survey.ts";
import { type Composition, panelLetter } from "../scene/layers.ts";
import { figureKeys, type Scene, sceneJson, withDefaults } from "../scene/scene.ts";
import { type ExactView, mapView, padded, type Range, resolveView } from "../scene/view.ts";
import { succeeded } from "../solve/job.ts";
import { countChart, efficiencyChart, residualChart } from "../solve/plots.ts";
import { type Solution, solveAll } from "../solve/solve.ts";
import type { Studio } from "./drawing.ts";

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

async function chartPage(toolkit: Toolkit, composition: Composition, charts: readonly Chart[]): Promise<Page> {
  const pageStyle = await composition.page.use((scene) =>
    resolvePageStyle({ ...scene, figure: { axes: true, ...figureKeys(scene) } }),
  );
  const type = new Typesetter(await toolkit.fonts(), pageStyle.fontSize);
  const [surrounds, contents]: [Surround[], PanelContent[]] = [[], []];
  for (const [k, chart] of charts.entries()) {
    await composition.planes[k].use(async (scene) => {
      const scales = {
        ...Object.fromEntries(chart.whole.map((axis) => [axis, "whole"] as const)),
        ...(chart.categories && { x: chart.categories }),
      };
      const style = { ...(await resolveStyle(scene, true, chart.labels)), scales };
      const view = await viewOf(scene, chart);
      surrounds.push(new Surround(type, pageStyle, style, view, charts.length > 1 ? panelLetter(k) : undefined, false));
      contents.push(
        chartContent(
          chart,
          mapView(view, (end) => end.toNumber()),
          style,
        ),
      );
    });
  }
  const page = await composition.page.use(() => new Layout(type, pageStyle, surrounds).page(contents));
  return { ...page, scene: sceneJson(sceneToEmbed(composition)) };
}

function viewOf(scene: Scene, { series, categories }: Chart): Promise<ExactView> {
  const [xs, ys] = [0, 1].map((axis) => series.flatMap(({ points }) => points.map((point) => point[axis])));
  const x: Range = categories ? [-0.5, categories.length - 0.5] : padded(xs);
  const y: Range = categories ? [0, padded([0, 1, ...ys])[1]] : padded(ys);
  const isSizes = scene.kind === "efficiency";
  return resolveView(withDefaults({ x: (!categories && !isSizes && scene.x) || x, y: scene.y ?? y }), []);
}

/** A panel cannot have a sweep of its own, so that stays with the figure. */
function sceneToEmbed({ page, planes, hasPanels }: Composition): Scene {
  const { name: _name, ...whole } = page.scene;
  if (!hasPanels) return { version: 1, ...whole };
  const panels = planes.map(({ scene: { sweep: _sweep, name: _own, ...keys } }) => keys);
  return { version: 1, kind: panels[0].kind, figure: figureKeys(whole), sweep: whole.sweep, panels };
}
