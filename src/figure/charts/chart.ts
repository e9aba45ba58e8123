import { type Rgb, WHITE } from "../../color.ts";
import type { Point } from "../../numbers/point.ts";
import type { MarkerShape } from "../../scene/scene.ts";
import type { View } from "../../scene/view.ts";
import type { PanelContent } from "../page/layout.ts";
import type { Overlays } from "../page/overlays.ts";
import { rgbRaster } from "../pixels/raster.ts";
import type { Style } from "../style.ts";
import type { HeatMap } from "./heat-map.ts";

export interface Series {
  readonly name: string;
  /** The points run from left to right. For bars, x is the index of the category. */
  readonly points: readonly Point[];
  /** The numbers of its colour and its marker, where lines share them. */
  readonly look?: { readonly color: number; readonly shape: number };
}

/** Lines, or bars in groups. */
export interface Chart {
  readonly series: readonly Series[];
  /** A heat map is drawn in place of lines. */
  readonly map?: HeatMap;
  /** The names of the groups, if it has bars. */
  readonly categories?: readonly string[];
  /** Whether its lines are curves, whose points get no markers. */
  readonly isSmooth?: boolean;
  /** The axes whose values are whole numbers. */
  readonly whole: readonly ("x" | "y")[];
  readonly labels: readonly [x: string, y: string];
}

/** The shapes of the markers tell lines apart in print without colour. */
const SHAPES: readonly MarkerShape[] = ["circle", "square", "triangle", "diamond", "cross", "plus", "asterisk"];
/** A line has at most so many markers across the plot, since closer ones would hide it. */
const MAX_MARKERS = 16;
const MARKER_SCALE = 0.6;
/** A group of bars takes this share of the distance between two groups. */
const GROUP_WIDTH = 0.8;
/** A dash, and the gap after it, are each this share of the plot's width. */
const DASH = 0.02;
const MAX_DASHES_PER_SEGMENT = 1000;

interface StyledSeries extends Series {
  readonly color: Rgb;
  readonly shape: MarkerShape;
}

export function chartContent(chart: Chart, view: View, { palette, legend }: Style): PanelContent {
  const series = withStyles(chart.series, palette);
  const hasMarkers = !chart.categories && !chart.isSmooth;
  const overlays: Overlays = chart.categories
    ? { markers: [], orbits: [], curves: [], boxes: barsOf(series, view) }
    : { markers: hasMarkers ? markersOf(series, view) : [], orbits: [], curves: curvesOf(series, view) };
  const entries = series
    .filter(({ name }) => name)
    .map(({ name, color, shape }) => ({ name, color, shape: hasMarkers ? shape : undefined }));
  return {
    isInclusive: false,
    overlays,
    legend: legend && entries.length > 0 ? entries : undefined,
    raster: () => rgbRaster(1, 1, () => Uint8Array.from(WHITE)),
  };
}

function withStyles(series: readonly Series[], palette: Style["palette"]): StyledSeries[] {
  return series.map((one, k) => {
    const look = one.look ?? { color: k, shape: k };
    const color = palette.kind === "roots" ? palette.ofSlot(look.color) : palette.at(look.color / series.length);
    return { ...one, color, shape: SHAPES[look.shape % SHAPES.length] };
  });
}

/** Where a point lies, from 0 to 1 across the view. */
const sharesIn = ({ x, y }: View, [u, v]: Point): Point => [(u - x[0]) / (x[1] - x[0]), (v - y[0]) / (y[1] - y[0])];

const coincide = (a: Series, b: Series): boolean => String(a.points) === String(b.points);

/** The bars of a group stand side by side, centred on the index of their category. */
function barsOf(series: readonly StyledSeries[], view: View): Overlays["boxes"] {
  const edge = (category: number, barsBefore: number): number =>
    category + GROUP_WIDTH * (barsBefore / series.length - 0.5);
  return series.flatMap(({ points, color }, k) =>
    points.map(([category, height]) => ({
      from: sharesIn(view, [edge(category, k), 0]),
      to: sharesIn(view, [edge(category, k + 1), height]),
      color,
    })),
  );
}

/** A line that would hide an earlier one is dashed. */
function curvesOf(series: readonly StyledSeries[], view: View): Overlays["curves"] {
  return series.map((one, k) => {
    const line = one.points.map((point) => sharesIn(view, point));
    const hidesAnother = series.slice(0, k).some((earlier) => coincide(earlier, one));
    // A curve without a name would be drawn as a hairline.
    return { name: one.name || " ", color: one.color, lines: hidesAnother ? dashes(line) : [line] };
  });
}

/** Of lines that coincide, only the last has markers. */
function markersOf(series: readonly StyledSeries[], view: View): Overlays["markers"] {
  return series.flatMap((one, k) => {
    if (series.slice(k + 1).some((later) => coincide(later, one))) return [];
    const { points, shape, color } = one;
    const stride = markerStride(points, view);
    return points
      .filter((_, j) => j % stride === 0)
      .map((point) => ({ at: sharesIn(view, point), shape, color, scale: MARKER_SCALE }));
  });
}

function markerStride(points: readonly Point[], { x }: View): number {
  if (points.length < 2) return 1;
  const spacing = points[1][0] - points[0][0];
  return Math.ceil((x[1] - x[0]) / spacing / MAX_MARKERS);
}

function dashes(line: readonly Point[]): Point[][] {
  return line.slice(1).flatMap((end, k) => dashesBetween(line[k], end));
}

function dashesBetween([x0, y0]: Point, [x1, y1]: Point): Point[][] {
  const count = Math.min(MAX_DASHES_PER_SEGMENT, Math.ceil(Math.hypot(x1 - x0, y1 - y0) / (2 * DASH)));
  const at = (share: number): Point => [x0 + share * (x1 - x0), y0 + share * (y1 - y0)];
  return Array.from({ length: count }, (_, j) => [at(j / count), at((j + 0.5) / count)]);
}
