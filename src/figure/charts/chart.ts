import type { Point } from "../../numbers/point.ts";
import type { MarkerShape } from "../../scene/scene.ts";
import type { View } from "../../scene/view.ts";
import { WHITE } from "../formats/page.ts";
import type { PanelContent } from "../page/layout.ts";
import type { Overlays } from "../page/overlays.ts";
import type { Style } from "../style.ts";
import type { HeatMap } from "./heat-map.ts";

export interface Series {
  readonly name: string;
  /** From left to right. For bars, x is the index of the category. */
  readonly points: readonly Point[];
  /** The numbers of its colour and its marker, where lines share them. */
  readonly look?: { readonly color: number; readonly shape: number };
}

/** Lines, or bars in groups. */
export interface Chart {
  readonly series: readonly Series[];
  /** In place of lines. */
  readonly map?: HeatMap;
  /** The names of the groups, if it has bars. */
  readonly categories?: readonly string[];
  /** Whether its lines are curves, whose points get no markers. */
  readonly isSmooth?: boolean;
  /** The axes whose values are whole numbers. */
  readonly whole: readonly ("x" | "y")[];
  readonly labels: readonly [x: string, y: string];
}

/** They tell lines apart in print without colour. */
const SHAPES: readonly MarkerShape[] = ["circle", "square", "triangle", "diamond", "cross", "plus", "asterisk"];
/** Across the plot. Closer ones would hide the lines. */
const MAX_MARKERS = 16;
/** Of the distance between two groups. */
const GROUP_WIDTH = 0.8;
/** In shares of the width. */
const DASH = 0.02;

export function chartContent(
  { series, categories, isSmooth }: Chart,
  { x, y }: View,
  { palette, legend }: Style,
): PanelContent {
  const place = ([u, v]: Point): Point => [(u - x[0]) / (x[1] - x[0]), (v - y[0]) / (y[1] - y[0])];
  const strideOf = (points: readonly Point[]): number =>
    points.length < 2 ? 1 : Math.ceil((x[1] - x[0]) / (points[1][0] - points[0][0]) / MAX_MARKERS);
  const looks = series.map(({ look }, k) => look ?? { color: k, shape: k });
  const colors = looks.map(({ color }) =>
    palette.kind === "roots" ? palette.ofSlot(color) : palette.at(color / series.length),
  );
  const shapes = looks.map(({ shape }) => SHAPES[shape % SHAPES.length]);
  const overlays: Overlays = categories
    ? {
        ...{ markers: [], orbits: [], curves: [] },
        boxes: series.flatMap(({ points }, k) =>
          points.map(([group, height]) => {
            const [left, right] = [k, k + 1].map((edge) => group + GROUP_WIDTH * (edge / series.length - 0.5));
            return { from: place([left, 0]), to: place([right, height]), color: colors[k] };
          }),
        ),
      }
    : {
        orbits: [],
        curves: series.map(({ name, points }, k) => {
          const hidesAnother = series.slice(0, k).some((other) => String(other.points) === String(points));
          return {
            name: name || " ",
            color: colors[k],
            lines: hidesAnother ? dashes(points.map(place)) : [points.map(place)],
          };
        }),
        markers: series.flatMap(({ points }, k) =>
          isSmooth || series.slice(k + 1).some((other) => String(other.points) === String(points))
            ? []
            : points
                .filter((_, j) => j % strideOf(points) === 0)
                .map((point) => ({
                  at: place(point),
                  shape: shapes[k],
                  color: colors[k],
                  scale: 0.6,
                })),
        ),
      };
  const entries = series.flatMap(({ name }, k) =>
    name ? [{ name, color: colors[k], shape: categories || isSmooth ? undefined : shapes[k] }] : [],
  );
  return {
    isInclusive: false,
    overlays,
    legend: legend && entries.length > 0 ? entries : undefined,
    raster: () => ({ width: 1, height: 1, bands: [Uint8Array.from(WHITE)] }),
  };
}

function dashes(line: readonly Point[]): Point[][] {
  return line.slice(1).flatMap(([u, v], k) => {
    const [from, count] = [line[k], Math.min(1000, Math.ceil(Math.hypot(u - line[k][0], v - line[k][1]) / (2 * DASH)))];
    const at = (share: number): Point => [from[0] + share * (u - from[0]), from[1] + share * (v - from[1])];
    return Array.from({ length: count }, (_, j) => [at(j / count), at((j + 0.5) / count)]);
  });
}
