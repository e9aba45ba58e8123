import type { NamedSolution } from "../../fde/solution.ts";
import { solveComposition, warningsOf } from "../../fde/sweeps.ts";
import type { Composition } from "../../scene/layers.ts";
import { createPlot, type Plot, refuseArrays } from "../charts/plot.ts";
import type { Toolkit } from "../formats/toolkit.ts";
import type { FigureOptions, Studio } from "../studio.ts";
import { chartOf } from "./charts.ts";

/** Solves the equation of each panel, and plots the solutions. */
export async function plotEquations(
  { backends, toolkit }: Studio,
  composition: Composition,
  options: FigureOptions,
): Promise<Plot> {
  refuseArrays(composition, options);
  const panels = await solveComposition(backends, composition, { signal: options.signal });
  return plotSolutions(toolkit, composition, panels);
}

export async function plotSolutions(
  toolkit: Toolkit,
  composition: Composition,
  panels: readonly (readonly NamedSolution[])[],
): Promise<Plot> {
  const charts = await Promise.all(
    composition.planes.map((plane, k) => plane.use((scene) => chartOf(panels[k], scene))),
  );
  return createPlot(toolkit, composition, { charts, runs: [], warnings: panels.flatMap(warningsOf) });
}
