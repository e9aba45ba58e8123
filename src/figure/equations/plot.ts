import type { NamedSolution } from "../../fde/solution.ts";
import { solveComposition, warningsOf } from "../../fde/sweeps.ts";
import type { Composition } from "../../scene/layers.ts";
import type { Chart } from "../charts/chart.ts";
import { chartPage } from "../charts/chart-page.ts";
import type { Page } from "../formats/page.ts";
import type { Toolkit } from "../formats/toolkit.ts";
import type { Studio } from "../planes/drawing.ts";
import { chartOf } from "./charts.ts";

export interface EquationPlot {
  readonly page: Page;
  readonly charts: readonly Chart[];
  readonly warnings: readonly string[];
}

export async function plotSolutions(
  toolkit: Toolkit,
  composition: Composition,
  panels: readonly (readonly NamedSolution[])[],
): Promise<EquationPlot> {
  const charts = await Promise.all(
    composition.planes.map((plane, k) => plane.use((scene) => chartOf(panels[k], scene))),
  );
  return { charts, warnings: panels.flatMap(warningsOf), page: await chartPage(toolkit, composition, charts) };
}

export const equationPlot = async (
  { backends, toolkit }: Studio,
  composition: Composition,
  signal: AbortSignal | undefined,
): Promise<EquationPlot> =>
  plotSolutions(toolkit, composition, await solveComposition(backends, composition, { signal }));
