import type { Rgb } from "../../color.ts";
import type { Point } from "../../numbers/point.ts";
import type { LegendEntry } from "../../plane/look.ts";
import type { Plane } from "../../plane/report.ts";
import type { Style } from "../style.ts";

/** Its points are shares of the view, from 0 to 1 across it, and may lie far outside. */
export interface PlacedCurve {
  readonly lines: readonly (readonly Point[])[];
  readonly color: Rgb;
  /** Its name in the legend. The level at which stability changes has none, and is drawn thinner. */
  readonly name?: string;
}

const LEVEL: Rgb = [130, 130, 130];
/** A point is drawn at most so many heights of the view away from it. */
const FAR = 1e6;

export function placeCurves({ curves, report: { view } }: Plane, { look, palette }: Style): PlacedCurve[] {
  if (!curves || !look.curves) return [];
  const { level, secondAxis, color, nameOf } = look.curves;
  const [left, right] = view.x;
  const [bottom, top] = secondAxis?.range ?? view.y;
  const place = ([x, y]: Point): Point => [
    (x - left) / (right - left),
    Math.max(-FAR, Math.min((y - bottom) / (top - bottom), FAR)),
  ];
  const fromPalette = (k: number): Rgb =>
    palette.kind === "roots" ? palette.ofSlot(k) : palette.at(k / curves.length);
  const placed = curves.map((curve, k) => ({
    lines: curve.lines.map((line) => line.map(place)),
    color: color ?? fromPalette(k),
    name: nameOf(curve, k),
  }));
  return [{ lines: [[place([left, level]), place([right, level])]], color: LEVEL }, ...placed];
}

export const curveEntries = (curves: readonly PlacedCurve[]): LegendEntry[] =>
  curves.flatMap(({ name, color }) => (name ? [{ name, color }] : []));
