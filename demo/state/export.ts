// The scene that a download is drawn from.

import type { FigureKeys, Scene } from "dynplane";
import type { Pair } from "../pair.ts";
import { isUsualShape, type Region, visibleRegion } from "../plane/frame.ts";
import { methodTitle, sceneOf } from "./scenes.ts";
import { comparesMethods, type Settled } from "./store.ts";
import { figureOf, tidied } from "./workspace.ts";

export interface ExportOptions {
  readonly format: "png" | "pdf" | "eps" | "tiff" | "svg";
  /** A figure has axes and a physical size, and a bare picture one pixel a sample. Two panes are always a figure. */
  readonly style: "figure" | "bare";
  /** All that the pane shows, or the scene's own view in the middle of it. */
  readonly region: "visible" | "frame";
  readonly width: string;
  readonly dpi: number | string;
  readonly title: string;
  readonly legend: boolean;
  readonly pixels: number | string;
}

/** Shapes whose ratio is this close to 1 are the same. */
const SHAPE_TOLERANCE = 1e-6;

/** Height over width of the picture. */
export function shapeOf({ frame }: Settled, [width, height]: Pair, { region }: ExportOptions): number {
  return region === "frame" || frame.fills ? frame.shape : height / width;
}

/** The scene of what is on the screen. What the user typed goes in as it is, for the scene's own checks to refuse. */
export function exportedScene(state: Settled, screenSize: Pair, options: ExportOptions): Scene {
  const region = options.region === "frame" ? state.frame : visibleRegion(state.frame, screenSize);
  const shape = shapeOf(state, screenSize, options);
  const scene: Scene = { ...sceneOf(state, 0, region), size: undefined };
  if (options.style === "bare" && !comparesMethods(state)) return barePicture(scene, options.pixels as number, shape);

  const figure: FigureKeys = {
    ...figureOf(scene),
    width: options.width,
    dpi: options.dpi as number,
    title: options.title || undefined,
    legend: options.legend,
    aspect: isDefaultShape(shape, region) ? undefined : shape,
  };
  if (!comparesMethods(state)) return tidied({ version: 1, ...scene, figure });

  const shared = { ...scene, method: undefined, steps: undefined, params: undefined };
  const panels = state.panes.map((_, pane) => methodPanel(state, pane, region));
  return tidied({ version: 1, ...shared, figure: { ...figure, columns: 2 }, panels });
}

function barePicture(scene: Scene, columns: number, shape: number): Scene {
  const { palette, shading, failures, iterationRange, markers, orbits, supersample, dotSize } = figureOf(scene);
  const figure = { palette, shading, failures, iterationRange, markers, orbits, supersample, dotSize };
  // A width that is no number gets one row, so that the refusal is about the width.
  const rows = Math.max(1, Math.round(columns * shape)) || 1;
  return tidied({ version: 1, ...scene, size: [columns, rows], figure: tidied(figure) });
}

/** Whether a figure of the region takes this shape without being told. */
function isDefaultShape(shape: number, region: Region): boolean {
  return Math.abs(shape / region.ratio - 1) <= SHAPE_TOLERANCE && isUsualShape(shape);
}

function methodPanel(state: Settled, pane: number, region: Region): Scene {
  const { method, steps, params } = sceneOf(state, pane, region);
  return { method, steps, params, figure: { title: methodTitle(state.panes[pane]) } };
}
