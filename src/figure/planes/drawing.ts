import { countOf } from "../../kernel/backends/starts.ts";
import { InputError } from "../../language/input-error.ts";
import { labelledPlaces, type PlanePlan, resized } from "../../plane/plan.ts";
import { planPlane } from "../../plane/render.ts";
import type { Plane, Report } from "../../plane/report.ts";
import { expectPlane } from "../../scene/checked.ts";
import { type Composition, type Layered, panelLetter } from "../../scene/layers.ts";
import { figureKeys, type Scene, sceneJson } from "../../scene/scene.ts";
import type { Chunk } from "../formats/bytes.ts";
import type { Toolkit } from "../formats/toolkit.ts";
import type { Layout, PanelContent, Surround } from "../page/layout.ts";
import type { DataFormat, FigureFiles, FigureOptions, Studio } from "../studio.ts";
import { type PageStyle, resolvePageStyle, type Style } from "../style.ts";
import { barePage, bareSize } from "./bare-page.ts";
import { withBranches } from "./branches.ts";
import { shareColors } from "./coloring.ts";
import { Panel } from "./panel.ts";
import { Progress } from "./progress.ts";
import { styleOf } from "./shading.ts";

/** A figure whose panels are planes. */
export interface Drawing extends FigureFiles {
  readonly type: "planes";
  readonly hasPanels: boolean;
  readonly panels: readonly Panel[];
  /** These are best asked for after the page has been written, which is when a large plane is computed. */
  reports(): Promise<Report[]>;
}

/** Up to so many samples in all are kept in memory, at 8 bytes each. */
const MAX_KEPT = 2 ** 24;

interface Prepared {
  readonly layered: Layered;
  readonly plan: PlanePlan;
  readonly style: Style;
}

/** From scenes to a page. The input is checked before any plane is computed, except for the room that a legend needs. */
export async function createDrawing(studio: Studio, given: Composition, options: FigureOptions): Promise<Drawing> {
  const { backends, toolkit } = studio;
  const { signal, readings, earlier, dataFormats = [] } = options;
  const composition = await withBranches(given, signal);
  if (dataFormats.length > 0) checkHasOnePlane(composition);

  // Plan each plane, and lay out the page. A plane without a size of its own gets the one at which it is printed.
  const pageStyle = await composition.page.use(resolvePageStyle);
  const prepared: Prepared[] = [];
  for (const layered of composition.planes) prepared.push(await prepare(studio, layered, pageStyle, signal));
  const layout = pageStyle.isLaidOut ? await layOut(toolkit, composition, pageStyle, prepared) : undefined;
  const plans = prepared.map(({ layered, plan }, k) =>
    layout && layered.scene.size === undefined ? resized(plan, layout.framePixels(k)) : plan,
  );

  // Give the panels their colours, and decide whether their planes are kept or streamed.
  const colorings = shareColors(
    prepared.map(({ style, plan }) => ({ style, stableRoots: labelledPlaces(plan), tol: plan.dynamics.rule.tol })),
  );
  const isLarge = dataFormats.length === 0 && plans.reduce((sum, { grid }) => sum + countOf(grid), 0) > MAX_KEPT;
  const dpi = layout ? pageStyle.dpi : Infinity;
  const progress = new Progress(options);
  const panels: Panel[] = [];
  for (const [k, { layered, style }] of prepared.entries()) {
    const printed = layout?.frameSize(k) ?? bareSize(pageStyle, plans[k]);
    const settings = { style, coloring: colorings[k], isLarge, printed, dpi, readings, earlier };
    panels.push(await layered.use(() => new Panel(backends, plans[k], settings, progress)));
  }

  // Compute them, and put them on the page with the scene that gives it again.
  const contents: PanelContent[] = [];
  for (const [k, panel] of panels.entries()) contents.push(await prepared[k].layered.use(() => panel.compute()));
  const page = await composition.page.use(() => layout?.page(contents) ?? barePage(pageStyle, plans[0], contents[0]));
  return {
    type: "planes",
    hasPanels: composition.hasPanels,
    panels,
    page: { ...page, scene: sceneJson(sceneToEmbed(composition, plans)) },
    data: (format) => encodeData(panels[0].plane, format),
    reports: () => reportsOf(panels, composition),
  };
}

function checkHasOnePlane({ page, planes }: Composition): void {
  if (planes.length === 1) return;
  throw page.blame(new InputError("a data file holds one plane; write it from each panel's own scene", ["panels"]));
}

function prepare(
  { backends }: Studio,
  layered: Layered,
  page: PageStyle,
  signal: AbortSignal | undefined,
): Promise<Prepared> {
  return layered.use(async (scene) => {
    const plan = await planPlane(expectPlane(layered.checked), { signal });
    return { layered, plan, style: await styleOf(backends, scene, plan, page.isLaidOut, signal) };
  });
}

async function layOut(
  toolkit: Toolkit,
  composition: Composition,
  page: PageStyle,
  prepared: readonly Prepared[],
): Promise<Layout> {
  const [{ Layout, Surround }, { Typesetter }] = await Promise.all([
    import("../page/layout.ts"),
    import("../page/typesetter.ts"),
  ]);
  const type = new Typesetter(await toolkit.fonts(), page.fontSize);
  const surrounds: Surround[] = [];
  const hasSecondAxis = prepared.some(({ style }) => style.look.curves?.secondAxis);
  for (const [k, { layered, plan, style }] of prepared.entries()) {
    const letter = prepared.length > 1 ? panelLetter(k) : undefined;
    surrounds.push(await layered.use(() => new Surround(type, page, style, plan.view, letter, hasSecondAxis)));
  }
  return composition.page.use(() => new Layout(type, page, surrounds));
}

function sceneToEmbed({ page, hasPanels }: Composition, plans: readonly PlanePlan[]): Scene {
  const panels = plans.map(({ pinned }) => pinned);
  return hasPanels ? { version: 1, figure: figureKeys(page.scene), panels } : panels[0];
}

async function* encodeData(plane: Plane | undefined, format: DataFormat): AsyncGenerator<Chunk> {
  const { DATA_ENCODERS } = await import("../formats/data.ts");
  if (plane) yield* DATA_ENCODERS[format](plane);
}

/** The warnings about the figure as a whole go with its first panel. */
async function reportsOf(panels: readonly Panel[], { warnings }: Composition): Promise<Report[]> {
  const [first, ...others] = await Promise.all(panels.map((panel) => panel.report()));
  return [{ ...first, warnings: [...warnings, ...first.warnings] }, ...others];
}
