import type { Chunk } from "../../figure/formats/bytes.ts";
import { encodeFigure, FIGURE_FORMATS, type FigureFormat } from "../../figure/formats/figure-formats.ts";
import { createDrawing, type Drawing } from "../../figure/planes/drawing.ts";
import { InputError } from "../../language/input-error.ts";
import type { Plane, Report } from "../../plane/report.ts";
import { type RenderOptions, secondsSince } from "../../progress.ts";
import type { Composition } from "../../scene/layers.ts";
import { writeTogether } from "./files.ts";
import { studio } from "./studio.ts";

export const DATA_FORMATS = ["npz", "mat", "csv"] as const;
export type Format = FigureFormat | (typeof DATA_FORMATS)[number];

export interface Destination {
  readonly path: string;
  readonly format: Format;
}

export const isFigure = (format: Format): format is FigureFormat =>
  (FIGURE_FORMATS as readonly string[]).includes(format);

/** Draws a figure and writes all its files, or none. */
export async function writeOutputs(
  composition: Composition,
  destinations: readonly Destination[],
  options: RenderOptions & { readonly earlier?: Plane },
): Promise<{ drawing: Drawing; reports: Report[] }> {
  const readings = destinations.filter(({ format }) => isFigure(format)).length;
  const keepsPlanes = readings < destinations.length;
  if (keepsPlanes && composition.planes.length > 1) {
    throw composition.page.blame(
      new InputError("a data file holds one plane; write it from each panel's own scene", ["panels"]),
    );
  }
  const drawing = await createDrawing(studio, composition, { ...options, readings, keepsPlanes });
  const [{ plane }] = drawing.panels;
  async function* contentsOf(format: Format): AsyncGenerator<Chunk> {
    if (isFigure(format)) yield* encodeFigure(drawing.page, format, studio.toolkit);
    else if (plane) yield* (await import("../../figure/formats/data.ts")).DATA_ENCODERS[format](plane);
  }

  const began = performance.now();
  return composition.page.use(async () => {
    await writeTogether(
      destinations.map(({ path, format }) => ({ path, contents: contentsOf(format) })),
      options.signal,
    );
    const write = secondsSince(began);
    const reports = (await drawing.reports()).map((report, k) => ({
      ...report,
      seconds: { ...report.seconds, write },
      warnings: [...(k === 0 ? composition.warnings : []), ...report.warnings],
    }));
    return { drawing, reports };
  });
}
