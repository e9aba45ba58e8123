import type { Point } from "../../numbers/point.ts";
import type { Plane } from "../../plane/report.ts";
import type { Rgb } from "../formats/page.ts";
import type { Style } from "../style.ts";
import { LYAPUNOV } from "./looks.ts";

/** Its points are shares of the view, from 0 to 1 across it, and may lie far outside. */
export interface PlacedCurve {
  readonly lines: readonly (readonly Point[])[];
  readonly color: Rgb;
  /** For the legend. The level at which stability changes has none, and is drawn thinner. */
  readonly name?: string;
}

const LEVEL: Rgb = [130, 130, 130];

export function placeCurves(
  { curves, report: { view }, scene }: Plane,
  { lyapunovRange, palette }: Style,
): PlacedCurve[] {
  if (!curves) return [];
  const [[left, right], [bottom, top]] = [view.x, lyapunovRange ?? view.y];
  const place = ([x, y]: Point): Point => [
    (x - left) / (right - left),
    Math.max(-1e6, Math.min((y - bottom) / (top - bottom), 1e6)),
  ];
  const level = lyapunovRange || scene.logarithmic ? 0 : 1;
  const first = typeof scene.branch === "number" ? scene.branch : 1;
  const colorOf = (k: number): Rgb => (palette.kind === "roots" ? palette.ofSlot(k) : palette.at(k / curves.length));
  return [
    { lines: [[place([left, level]), place([right, level])]], color: LEVEL },
    ...curves.map(({ lines, isOfInfinity }, k) => ({
      lines: lines.map((line) => line.map(place)),
      ...(lyapunovRange
        ? { color: LYAPUNOV.color, name: "Lyapunov exponent" }
        : { color: colorOf(k), name: isOfInfinity ? "infinity" : `point ${first + k}` }),
    })),
  ];
}
