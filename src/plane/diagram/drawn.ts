import type { Fates } from "../../kernel/backends/engine.ts";
import type { Point } from "../../numbers/point.ts";
import type { Curve, Plane, Report } from "../report.ts";

/** A diagram, before it becomes a plane with a report. */
export interface Drawn extends Fates, Pick<Plane, "table" | "curves"> {
  readonly facts: Pick<Report, "backend" | "device" | "precision" | "digits" | "agreement" | "warnings"> &
    Partial<Pick<Report, "orbits" | "converged" | "outcomes">>;
}

/** From the heights of the branches over each value. A line breaks where their number changes, since they are then renumbered. */
export function curvesOf(values: ArrayLike<number>, heights: readonly (readonly number[])[]): Curve[] {
  const curves: { lines: Point[][] }[] = [];
  heights.forEach((column, j) => {
    column.forEach((height, k) => {
      curves[k] ??= { lines: [] };
      if (Number.isNaN(height)) return;
      if (heights[j - 1]?.length !== column.length || Number.isNaN(heights[j - 1][k])) curves[k].lines.push([]);
      curves[k].lines.at(-1)?.push([values[j], Math.max(-1e300, Math.min(height, 1e300))]);
    });
  });
  return curves;
}
