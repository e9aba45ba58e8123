// The files of a table or a plot. They are made apart from being written, so that another thread can make them.

import { createFigure } from "../../figure/figure.ts";
import { type Chunks, utf8 } from "../../figure/formats/bytes.ts";
import { encodeFigure } from "../../figure/formats/figure-formats.ts";
import type { Studio } from "../../figure/studio.ts";
import { type Format, isFigure } from "../../platform/node/outputs.ts";
import { TABLE_EXTENSIONS, tableText } from "../../platform/node/table-outputs.ts";
import type { RenderOptions } from "../../progress.ts";
import { solveAll } from "../../runs/solve.ts";
import type { Composition } from "../../scene/layers.ts";
import { COLUMNS } from "../../scene/scene.ts";

export interface SolvedFiles {
  /** They are in the order of `extensionsOf`. */
  readonly contents: readonly Chunks[];
  readonly warnings: readonly string[];
}

const TABLE_FORMATS = ["tex", "csv", "md"] as const;

const isTable = ({ page }: Composition): boolean => page.scene.kind === "table";

/** Whether the figure is a table or a plot, and so has no planes. */
export const isSolved = (composition: Composition): boolean => composition.type !== "plane" || isTable(composition);

/** A plot has no arrays, so a batch that asks for them passes over those formats. */
const plotFormats = (formats: readonly Format[]): Format[] =>
  formats.filter((format) => isFigure(format) || format === "csv");

/** The files that a figure gets, in a batch that asks for these formats. */
export function extensionsOf(composition: Composition, formats: readonly Format[]): readonly string[] {
  if (isTable(composition)) return TABLE_FORMATS;
  return isSolved(composition) ? plotFormats(formats) : formats;
}

export function solvedFiles(
  studio: Studio,
  composition: Composition,
  formats: readonly Format[],
  options: RenderOptions,
): Promise<SolvedFiles> {
  return isTable(composition)
    ? tableFiles(studio, composition, options)
    : plotFiles(studio, composition, plotFormats(formats), options);
}

async function tableFiles(
  { backends }: Studio,
  composition: Composition,
  options: RenderOptions,
): Promise<SolvedFiles> {
  const solution = await solveAll(backends.platform, composition, options);
  const { table } = composition.page.scene;
  // The times are left out, so that every run gives the same files.
  const keys = { ...table, columns: table?.columns ?? COLUMNS.filter((column) => column !== "time") };
  const contents = TABLE_FORMATS.map((format) => [utf8(tableText(solution, TABLE_EXTENSIONS[format], keys))]);
  return { contents, warnings: solution.warnings };
}

async function plotFiles(
  studio: Studio,
  composition: Composition,
  formats: readonly Format[],
  options: RenderOptions,
): Promise<SolvedFiles> {
  const figure = await createFigure(studio, composition, { ...options, readings: formats.filter(isFigure).length });
  const contents = formats.map((format) =>
    isFigure(format) ? encodeFigure(figure.page, format, studio.toolkit) : figure.data(format),
  );
  return { contents, warnings: figure.type === "plot" ? figure.warnings : [] };
}
