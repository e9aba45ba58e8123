import { InputError } from "../../language/input-error.ts";
import { withDefaults } from "../../scene/defaults.ts";
import { isEquation } from "../../scene/kinds.ts";
import { type Composition, panelLetter } from "../../scene/layers.ts";
import { figureKeys, type Scene, sceneJson } from "../../scene/scene.ts";
import { type ExactView, mapView, padded, type Range, resolveView } from "../../scene/view.ts";
import type { Page } from "../formats/page.ts";
import type { Toolkit } from "../formats/toolkit.ts";
import { Layout, type PanelContent, Surround } from "../page/layout.ts";
import { Typesetter } from "../page/typesetter.ts";
import { resolvePageStyle, resolveStyle, type Style } from "../style.ts";
import { type Chart, chartContent } from "./chart.ts";
import { sampleMap } from "./heat-map.ts";

/** A figure with a chart in each panel. */
export async function chartPage(toolkit: Toolkit, composition: Composition, charts: readonly Chart[]): Promise<Page> {
  const pageStyle = await composition.page.use((scene) =>
    resolvePageStyle({ ...scene, figure: { axes: true, ...figureKeys(scene) } }),
  );
  const type = new Typesetter(await toolkit.fonts(), pageStyle.fontSize);
  const surrounds: Surround[] = [];
  const contents: PanelContent[] = [];
  for (const [k, chart] of charts.entries()) {
    await composition.planes[k].use(async (scene) => {
      const { style, view, content } = await chartPanel(scene, chart);
      const letter = charts.length > 1 ? panelLetter(k) : undefined;
      contents.push(content);
      surrounds.push(new Surround(type, pageStyle, style, view, letter, false));
    });
  }
  const page = await composition.page.use(() => new Layout(type, pageStyle, surrounds).page(contents));
  return { ...page, scene: sceneJson(sceneToEmbed(composition)) };
}

async function chartPanel(
  scene: Scene,
  chart: Chart,
): Promise<{ style: Style; view: ExactView; content: PanelContent }> {
  const { map } = chart;
  const scales = {
    ...Object.fromEntries(chart.whole.map((axis) => [axis, "whole"] as const)),
    ...(chart.categories && { x: chart.categories }),
  };
  const keys = { ...(map && { palette: "viridis" }), ...figureKeys(scene) };
  const look = { figure: { legend: true }, axisLabels: chart.labels };
  const style: Style = { ...(await resolveStyle({ ...scene, figure: keys }, true, look)), scales, bar: false };
  const view = await viewOf(scene, chart);
  const rounded = mapView(view, (end) => end.toNumber());
  if (!map) return { style, view, content: chartContent(chart, rounded, style) };

  if (style.palette.kind !== "counts")
    throw new InputError("a map needs a scale of colours; use one such as viridis", ["figure", "palette"]);
  const { range, content } = sampleMap(map, rounded, style.palette);
  const aspect = map.isToScale ? keys.aspect : style.aspect;
  return { style: { ...style, bar: { range, label: map.label }, aspect }, view, content };
}

function viewOf(scene: Scene, chart: Chart): Promise<ExactView> {
  const { series, categories, map } = chart;
  if (map) return resolveView(withDefaults({ x: scene.x ?? map.view.x, y: scene.y ?? map.view.y }), []);
  const points = series.flatMap((one) => one.points);
  const xs = points.map(([x]) => x);
  const ys = points.map(([, y]) => y);
  if (categories) {
    const [, top] = padded([0, 1, ...ys]);
    return resolveView(withDefaults({ x: [-0.5, categories.length - 0.5], y: scene.y ?? [0, top] }), []);
  }
  const givenX = hasOwnMeaningForX(scene, chart) ? undefined : scene.x;
  return resolveView(withDefaults({ x: givenX ?? fittedX(scene, chart, xs), y: scene.y ?? padded(ys) }), []);
}

/** There the key x gives the sizes of systems, or the interval of an equation, and not the chart's axis. */
function hasOwnMeaningForX(scene: Scene, { isSmooth }: Chart): boolean {
  return scene.kind === "efficiency" || (isEquation(scene) && (!isSmooth || (!scene.t && !scene.domain)));
}

/** A curve over an interval fills its frame, and anything else gets a margin. */
function fittedX({ plot }: Scene, { isSmooth }: Chart, xs: readonly number[]): Range {
  if (!isSmooth || plot === "phase" || xs.length < 2) return padded(xs);
  return [xs.reduce((a, b) => Math.min(a, b)), xs.reduce((a, b) => Math.max(a, b))];
}

/** A panel cannot have a sweep of its own, so that stays with the figure. */
function sceneToEmbed({ page, planes, hasPanels }: Composition): Scene {
  const { name: _name, ...whole } = page.scene;
  if (!hasPanels) return { version: 1, ...whole };
  const panels = planes.map(({ scene: { sweep: _sweep, name: _own, ...keys } }) => keys);
  return { version: 1, kind: panels[0].kind, figure: figureKeys(whole), sweep: whole.sweep, panels };
}
