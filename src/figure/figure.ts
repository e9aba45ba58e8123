import type { Composition } from "../scene/layers.ts";
import type { Plot } from "./charts/plot.ts";
import { createDrawing, type Drawing } from "./planes/drawing.ts";
import type { FigureOptions, Studio } from "./studio.ts";

export type Figure = Drawing | Plot;

/**
 * Computes what a figure shows and puts it on a page. The command, the batch and the library all come here, and this is
 * where planes, runs and equations part ways. The last two load when first needed.
 */
export async function createFigure(studio: Studio, composition: Composition, options: FigureOptions): Promise<Figure> {
  switch (composition.type) {
    case "plane":
      return createDrawing(studio, composition, options);
    case "runs":
      return (await import("./runs/plots.ts")).plotRuns(studio, composition, options);
    case "equation":
      return (await import("./equations/plot.ts")).plotEquations(studio, composition, options);
  }
}
