import type { Backends } from "../../kernel/backends/backends.ts";
import { countOf } from "../../kernel/backends/starts.ts";
import { setUp } from "../../plane/prepare.ts";
import type { Plane, Report } from "../../plane/report.ts";
import { resized, type Setup } from "../../plane/setup.ts";
import { labelledPlaces } from "../../plane/study.ts";
import type { RenderOptions } from "../../progress.ts";
import { kindOf } from "../../scene/kinds.ts";
import { type Composition, type Layered, panelLetter } from "../../scene/layers.ts";
import { figureKeys, type Scene, sceneJson } from "../../scene/scene.ts";
import { type Size, sizeOf } from "../../scene/view.ts";
import type { Page } from "../formats/page.ts";
import type { Toolkit } from "../formats/toolkit.ts";
import type { Layout, PanelContent, Surround } from "../page/layout.ts";
import { drawOverlays } from "../page/overlays.ts";
import { type PageStyle, resolvePageStyle, type Style } from "../style.ts";
import { shareColors } from "./coloring.ts";
import { Panel } from "./panel.ts";
import { Progress } from "./progress.ts";
import { styleOf } from "./shading.ts";

export interface Studio {
  readonly backends: Backends;
  readonly toolkit: Toolkit;
}

export interface DrawingOptions extends RenderOptions {
  /** How many files will be made of the page. */
  readonly readings: number;
  /** Whether the planes' arrays are wanted, whatever their size. */
  readonly keepsPlanes?: boolean;
  /** Used instead of computing, if it is the plane that a panel shows. */
  readonly earlier?: Plane;
}

export interface Drawing {
  readonly page: Page;
  readonly panels: readonly Panel[];
  /** Best asked for after the page has been written, which is when a large plane is computed. */
  reports(): Promise<Report[]>;
}

/** Up to so many samples in all are kept in memory, at 8 bytes each. */
const MAX_KEPT = 2 ** 24;

interface Prepared {
  readonly layered: Layered;
  readonly setup: Setup;
  readonly style: Style;
}

/** From scenes to a page. The input is checked before any plane is computed, except for the room that a legend needs. */
export async function createDrawing(
  { backends, toolkit }: Studio,
  composition: Composition,
  options: DrawingOptions,
): Promise<Drawing> {
  const pageStyle = await composition.page.use(resolvePageStyle);
  const prepared: Prepared[] = [];
  for (const layered of composition.planes) {
    const prepare = async (scene: Scene): Promise<Prepared> => {
      const setup = await setUp(scene, options.signal);
      return { layered, setup, style: await styleOf(backends, scene, setup, pageStyle.isLaidOut, options.signal) };
    };
    prepared.push(await layered.use(prepare));
  }
  const layout = pageStyle.isLaidOut ? await layOut(toolkit, composition, pageStyle, prepared) : undefined;
  const setups = prepared.map(({ layered, setup }, k) =>
    layout && layered.scene.size === undefined ? resized(setup, layout.framePixels(k)) : setup,
  );

  const colorings = shareColors(
    prepared.map(({ style, setup }) => ({ style, stableRoots: labelledPlaces(setup), tol: setup.task.rule.tol })),
  );
  const isKept = options.keepsPlanes || setups.reduce((sum, { grid }) => sum + countOf(grid), 0) <= MAX_KEPT;
  const progress = new Progress(options);
  const panels: Panel[] = [];
  for (const [k, { layered, style }] of prepared.entries()) {
    const plan = {
      setup: setups[k],
      style,
      coloring: colorings[k],
      isKept: isKept || kindOf(setups[k].scene).shows !== undefined,
      printed: layout?.frameSize(k) ?? bareFrame(pageStyle, setups[k]).size,
      dpi: layout ? pageStyle.dpi : Infinity,
      readings: options.readings,
      earlier: options.earlier,
    };
    panels.push(await layered.use(() => new Panel(backends, plan, progress)));
  }
  const contents: PanelContent[] = [];
  for (const [k, panel] of panels.entries()) contents.push(await prepared[k].layered.use(() => panel.compute()));

  const page = await composition.page.use(() => layout?.page(contents) ?? barePage(pageStyle, setups[0], contents[0]));
  const scene = sceneJson(sceneToEmbed(composition, setups));
  return { page: { ...page, scene }, panels, reports: () => Promise.all(panels.map((panel) => panel.report())) };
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
  const hasSecondAxis = prepared.some(({ style }) => style.lyapunovRange);
  for (const [k, { layered, setup, style }] of prepared.entries()) {
    const letter = prepared.length > 1 ? panelLetter(k) : undefined;
    surrounds.push(await layered.use(() => new Surround(type, page, style, setup.view, letter, hasSecondAxis)));
  }
  return composition.page.use(() => new Layout(type, page, surrounds));
}

/** One pixel a sample, but a line gets some height. Without a dpi, the vector formats make it one column wide. */
function bareFrame(style: PageStyle, { scene, pinned }: Setup): { pixels: Size; size: Size } {
  const [columns, rows] = sizeOf(scene);
  const strip = typeof pinned.size === "object" ? pinned.size[1] : Math.ceil(columns / 10);
  const pixels: Size = [columns, scene.kind === "parameter-line" ? strip : rows];
  const { dpi } = figureKeys(scene);
  const width = dpi ? (columns * 72) / dpi : style.width;
  return { pixels, size: [width, (width * pixels[1]) / columns] };
}

function barePage(style: PageStyle, setup: Setup, { raster, overlays }: PanelContent): Page {
  const { scene } = setup;
  const {
    pixels,
    size: [width, height],
  } = bareFrame(style, setup);
  const { dpi } = figureKeys(scene);
  const frame = { x: 0, y: 0, width, height };
  // On an inclusive grid the view ends in the middle of the outer pixels.
  const inset = scene.grid === "inclusive" ? width / pixels[0] : 0;
  const viewFrame = { x: inset / 2, y: inset / 2, width: width - inset, height: frame.height - inset };
  const marks = drawOverlays(overlays, viewFrame, (style.fontSize * width) / style.width);
  return { width, height: frame.height, pixels, dpi, pictures: [{ frame, isInclusive: false, raster }], marks };
}

function sceneToEmbed({ page, hasPanels }: Composition, setups: readonly Setup[]): Scene {
  const panels = setups.map(({ pinned }) => pinned);
  return hasPanels ? { version: 1, figure: figureKeys(page.scene), panels } : panels[0];
}
