import type { Scene } from "dynplane";
import { type Pair, visibleRegion } from "../plane/frame.ts";
import { methodTitle, sceneOf } from "./scenes.ts";
import { comparesMethods, type Settled } from "./store.ts";
import { figureOf, tidied } from "./workspace.ts";

export interface ExportOptions {
  readonly format: "png" | "pdf" | "eps" | "tiff" | "svg";
  /** With axes and a physical size, or one pixel a sample. Two panes are always a figure. */
  readonly kind: "figure" | "bare";
  /** All that the pane shows, or the scene's own view in the middle of it. */
  readonly region: "visible" | "frame";
  readonly width: string;
  readonly dpi: number | string;
  readonly title: string;
  readonly legend: boolean;
  readonly pixels: number | string;
}

/** Height over width of the picture. */
export const shapeOf = ({ frame }: Settled, [width, height]: Pair, { region }: ExportOptions): number =>
  region === "frame" || frame.fills ? frame.shape : height / width;

/** The scene of what is on the screen. What the user typed goes in as it is, for the scene's own checks to refuse. */
export function exportedScene(state: Settled, screen: Pair, options: ExportOptions): Scene {
  const region = options.region === "frame" ? state.frame : visibleRegion(state.frame, screen);
  const shape = shapeOf(state, screen, options);
  const [first, second] = state.panes
    .slice(0, comparesMethods(state) ? 2 : 1)
    .map((_, pane) => ({ ...sceneOf(state, pane, region), size: undefined }));

  if (options.kind === "bare" && !second) {
    const { palette, shading, iterationRange, markers, orbits, supersample, dotSize } = figureOf(first);
    const figure = { palette, shading, iterationRange, markers, orbits, supersample, dotSize };
    const width = options.pixels as number;
    const size = [width, Math.max(1, Math.round(width * shape)) || 1] as const;
    return tidied({ version: 1, ...first, size, figure: tidied(figure) });
  }
  const aspect = Math.abs(shape / region.ratio - 1) > 1e-6 || shape < 0.2 || shape > 5 ? shape : undefined;
  const figure = {
    ...figureOf(first),
    width: options.width,
    dpi: options.dpi as number,
    title: options.title || undefined,
    legend: options.legend,
    aspect,
  };
  if (!second) return tidied({ version: 1, ...first, figure });

  const panels = [first, second].map(({ method, steps, params }, pane) => ({
    ...{ method, steps, params },
    figure: { title: methodTitle(state.panes[pane]) },
  }));
  const shared = { ...first, method: undefined, steps: undefined, params: undefined };
  return tidied({ version: 1, ...shared, figure: { ...figure, columns: 2 }, panels });
}
