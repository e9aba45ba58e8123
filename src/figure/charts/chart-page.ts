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
  const [surrounds, contents]: [Surround[], PanelContent[]] = [[], []];
  for (const [k, chart] of charts.entries()) {
    await composition.planes[k].use(async (scene) => {
      const scales = {
        ...Object.fromEntries(chart.whole.map((axis) => [axis, "whole"] as const)),
        ...(chart.categories && { x: chart.categories }),
      };
      const { map } = chart;
      const keys = { ...(map && { palette: "viridis" }), ...figureKeys(scene) };
      let style: Style = {
        ...(await resolveStyle({ ...scene, figure: keys }, true, chart.labels)),
        scales,
        bar: false,
      };
      const view = await viewOf(scene, chart);
      const plain = mapView(view, (end) => end.toNumber());
      if (map) {
        if (style.palette.kind !== "counts")
          throw new InputError("a map needs a scale of colours; use one such as viridis", ["figure", "palette"]);
        const { range, content } = sampleMap(map, plain, style.palette);
        style = { ...style, bar: { range, label: map.label }, aspect: map.isToScale ? keys.aspect : style.aspect };
        contents.push(content);
      } else contents.push(chartContent(chart, plain, style));
      surrounds.push(new Surround(type, pageStyle, style, view, charts.length > 1 ? panelLetter(k) : undefined, false));
    });
  }
  const page = await composition.page.use(() => new Layout(type, pageStyle, surrounds).page(contents));
  return { ...page, scene: sceneJson(sceneToEmbed(composition)) };
}

function viewOf(scene: Scene, { series, categories, isSmooth, map }: Chart): Promise<ExactView> {
  if (map) return resolveView(withDefaults({ x: scene.x ?? map.view.x, y: scene.y ?? map.view.y }), []);
  const [xs, ys] = [0, 1].map((axis) => series.flatMap(({ points }) => points.map((point) => point[axis])));
  const x: Range = categories ? [-0.5, categories.length - 0.5] : padded(xs);
  // A curve over an interval fills its frame.
  const ends =
    isSmooth && scene.plot !== "phase" && xs.length > 1
      ? ([xs.reduce((a, b) => Math.min(a, b)), xs.reduce((a, b) => Math.max(a, b))] as const)
      : undefined;
  const y: Range = categories ? [0, padded([0, 1, ...ys])[1]] : padded(ys);
  const isSizes = scene.kind === "efficiency" || (isEquation(scene) && (!isSmooth || (!scene.t && !scene.domain)));
  return resolveView(withDefaults({ x: (!categories && !isSizes && scene.x) || ends || x, y: scene.y ?? y }), []);
}

/** A panel cannot have a sweep of its own, so that stays with the figure. */
function sceneToEmbed({ page, planes, hasPanels }: Composition): Scene {
  const { name: _name, ...whole } = page.scene;
  if (!hasPanels) return { version: 1, ...whole };
  const panels = planes.map(({ scene: { sweep: _sweep, name: _own, ...keys } }) => keys);
  return { version: 1, kind: panels[0].kind, figure: figureKeys(whole), sweep: whole.sweep, panels };
}
