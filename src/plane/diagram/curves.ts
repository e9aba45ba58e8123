import type { Point } from "../../numbers/point.ts";
import type { Scene } from "../../scene/scene.ts";
import type { Curve } from "../report.ts";

/** An infinite height is drawn as this one, far outside any view. */
const FAR = 1e300;

/** The number by which the user knows the first of the points that are shown. */
export const firstBranchOf = ({ branch }: Scene): number => (typeof branch === "number" ? branch : 1);

/** Joins the heights of the branches over each value. A line breaks where their number changes, since they are then renumbered. */
export function curvesOf(values: ArrayLike<number>, heights: readonly (readonly number[])[]): Curve[] {
  const curves: { lines: Point[][] }[] = [];
  for (const [j, column] of heights.entries()) {
    const before = heights[j - 1];
    for (const [branch, height] of column.entries()) {
      curves[branch] ??= { lines: [] };
      if (Number.isNaN(height)) continue;
      const { lines } = curves[branch];
      const goesOn = before?.length === column.length && !Number.isNaN(before[branch]);
      if (!goesOn) lines.push([]);
      lines[lines.length - 1].push([values[j], Math.max(-FAR, Math.min(height, FAR))]);
    }
  }
  return curves;
}
