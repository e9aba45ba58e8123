import type { Rgb } from "../color.ts";
import { curveEntries, type PlacedCurve } from "../figure/planes/curves.ts";
import type { LegendEntry } from "../plane/look.ts";
import type { PlanePlan } from "../plane/plan.ts";
import type { PlaneFacts } from "../plane/report.ts";
import type { ColorScale, Painter } from "./painter.ts";

export interface Shown {
  /** The report of `render`, without the measures of the boundaries. */
  readonly report: PlaneFacts;
  /** The unshaded colours of the report's attractors. There are none if the palette shows iteration counts. */
  readonly colors: readonly (Rgb | undefined)[];
  /** In that case, the palette from one end of the range of counts to the other. */
  readonly scale?: ColorScale;
  /** The legend that a figure of the scene has. */
  readonly legend: readonly LegendEntry[];
  /** The curves to draw over the picture. */
  readonly curves: readonly PlacedCurve[];
}

export function shownOf(plan: PlanePlan, report: PlaneFacts, painter: Painter, curves: PlacedCurve[] = []): Shown {
  return {
    report,
    colors: report.attractors.map((root) => painter.coloring.ofRoot(root)),
    scale: painter.scale,
    legend: plan.dynamics.look.legend(report, painter.coloring, curveEntries(curves)),
    curves,
  };
}
