import { type Chunk, utf8 } from "../../figure/formats/bytes.ts";
import { csvCell } from "../../figure/formats/escapes.ts";
import { encodeFigure } from "../../figure/formats/figure-formats.ts";
import { createPlot, type Plot } from "../../figure/runs/plots.ts";
import { formatTable } from "../../figure/runs/table.ts";
import { InputError } from "../../language/input-error.ts";
import type { RenderOptions } from "../../progress.ts";
import type { Solution } from "../../runs/solve.ts";
import type { Composition } from "../../scene/layers.ts";
import type { TableKeys } from "../../scene/scene.ts";
import { writeTogether } from "./files.ts";
import { type Destination, isFigure } from "./outputs.ts";
import { studio } from "./studio.ts";

export const TABLE_EXTENSIONS = { txt: "text", csv: "csv", md: "markdown", tex: "latex", json: "json" } as const;
export type TableExtension = keyof typeof TABLE_EXTENSIONS;

export function tableText(
  { runs, warnings }: Solution,
  format: (typeof TABLE_EXTENSIONS)[TableExtension],
  keys?: TableKeys,
): string {
  return format === "json" ? `${JSON.stringify({ runs, warnings }, null, 2)}\n` : formatTable({ runs }, format, keys);
}

export function writeTables(
  solution: Solution,
  destinations: readonly { path: string; format: TableExtension }[],
  keys: TableKeys | undefined,
): Promise<void> {
  return writeTogether(
    destinations.map(({ path, format }) => ({
      path,
      contents: [utf8(tableText(solution, TABLE_EXTENSIONS[format], keys))],
    })),
  );
}

/** Draws a plot and writes all its files, or none. */
export async function writePlot(
  composition: Composition,
  destinations: readonly Destination[],
  options: RenderOptions,
): Promise<Plot> {
  const arrays = destinations.find(({ format }) => !isFigure(format) && format !== "csv");
  if (arrays)
    throw composition.page.blame(
      new InputError(`a plot has no arrays for .${arrays.format}; ask for its points as .csv`, ["kind"]),
    );
  const plot = await createPlot(studio, composition, options);
  const rows = plot.charts.flatMap(({ series, categories }, panel) =>
    series.flatMap(({ name, points }) =>
      points.map(([x, y]) => [panel + 1, name, categories?.[x] ?? String(x), String(y)]),
    ),
  );
  const csv = [["panel", "series", "x", "y"], ...rows].map((cells) => `${cells.map(csvCell).join()}\n`).join("");
  const contentsOf = (format: Destination["format"]): AsyncIterable<Chunk> | Chunk[] =>
    isFigure(format) ? encodeFigure(plot.page, format, studio.toolkit) : [utf8(csv)];
  await composition.page.use(() =>
    writeTogether(
      destinations.map(({ path, format }) => ({ path, contents: contentsOf(format) })),
      options.signal,
    ),
  );
  return plot;
}
