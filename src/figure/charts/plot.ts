import { InputError } from "../../language/input-error.ts";
import type { Run } from "../../runs/run-report.ts";
import type { Composition } from "../../scene/layers.ts";
import { csvText } from "../csv-text.ts";
import { utf8 } from "../formats/bytes.ts";
import type { Toolkit } from "../formats/toolkit.ts";
import type { FigureFiles, FigureOptions } from "../studio.ts";
import type { Chart } from "./chart.ts";
import { chartPage } from "./chart-page.ts";

/** A figure whose panels are charts, of runs or of solutions. */
export interface Plot extends FigureFiles {
  readonly type: "plot";
  /** There is one chart for each panel. */
  readonly charts: readonly Chart[];
  /** The runs that it shows, if it shows any. */
  readonly runs: readonly Run[];
  readonly warnings: readonly string[];
}

export function refuseArrays(composition: Composition, { dataFormats = [] }: FigureOptions): void {
  const format = dataFormats.find((one) => one !== "csv");
  if (!format) return;
  const reason = `a plot has no arrays for .${format}; ask for its points as .csv`;
  throw composition.page.blame(new InputError(reason, ["kind"]));
}

export async function createPlot(
  toolkit: Toolkit,
  composition: Composition,
  contents: Pick<Plot, "charts" | "runs" | "warnings">,
): Promise<Plot> {
  const page = await chartPage(toolkit, composition, contents.charts);
  return { type: "plot", ...contents, page, data: () => [utf8(pointsCsv(contents.charts))] };
}

function pointsCsv(charts: readonly Chart[]): string {
  const rows = charts.flatMap(({ series, categories }, panel) =>
    series.flatMap(({ name, points }) =>
      points.map(([x, y]) => [panel + 1, name, categories?.[x] ?? String(x), String(y)]),
    ),
  );
  return csvText([["panel", "series", "x", "y"], ...rows]);
}
