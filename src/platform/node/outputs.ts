import { createFigure, type Figure } from "../../figure/figure.ts";
import { encodeFigure, FIGURE_FORMATS, type FigureFormat } from "../../figure/formats/figure-formats.ts";
import type { DataFormat, FigureOptions } from "../../figure/studio.ts";
import type { Report } from "../../plane/report.ts";
import { secondsSince } from "../../progress.ts";
import type { Composition } from "../../scene/layers.ts";
import { writeTogether } from "./files.ts";
import { studio } from "./studio.ts";

export { DATA_FORMATS } from "../../figure/studio.ts";
export type Format = FigureFormat | DataFormat;

export interface Destination {
  readonly path: string;
  readonly format: Format;
}

export const isFigure = (format: Format): format is FigureFormat =>
  (FIGURE_FORMATS as readonly string[]).includes(format);

export interface Written {
  readonly figure: Figure;
  /** There is a report for each plane, and none for a plot. */
  readonly reports: readonly Report[];
}

/** Makes a figure and writes all its files, or none. */
export async function writeFigure(
  composition: Composition,
  destinations: readonly Destination[],
  options: Pick<FigureOptions, "signal" | "onProgress" | "earlier">,
): Promise<Written> {
  const formats = destinations.map(({ format }) => format);
  const readings = formats.filter(isFigure).length;
  const dataFormats = formats.filter((format): format is DataFormat => !isFigure(format));
  const figure = await createFigure(studio, composition, { ...options, readings, dataFormats });

  return composition.page.use(async () => {
    const began = performance.now();
    const files = destinations.map(({ path, format }) => ({
      path,
      contents: isFigure(format) ? encodeFigure(figure.page, format, studio.toolkit) : figure.data(format),
    }));
    await writeTogether(files, options.signal);
    const write = secondsSince(began);
    const reports = figure.type === "planes" ? await figure.reports() : [];
    return { figure, reports: reports.map((report) => ({ ...report, seconds: { ...report.seconds, write } })) };
  });
}
