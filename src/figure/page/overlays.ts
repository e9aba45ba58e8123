import { BLACK, type Rgb } from "../../color.ts";
import type { Point } from "../../numbers/point.ts";
import type { MarkerShape } from "../../scene/scene.ts";
import type { Rect, Shape } from "../formats/page.ts";
import type { PlacedCurve } from "../planes/curves.ts";
import { clipLine, clipSegment, isInside } from "./clip.ts";

interface Marker {
  readonly at: Point;
  readonly shape: MarkerShape;
  readonly color: Rgb;
  readonly scale?: number;
}

/** A box is given by two opposite corners. */
interface Box {
  readonly from: Point;
  readonly to: Point;
  readonly color: Rgb;
}

interface Orbit {
  readonly points: readonly Point[];
  readonly color: Rgb;
}

/** What is drawn over a picture. The points are shares of the view, from 0 to 1 across it. */
export interface Overlays {
  readonly markers: readonly Marker[];
  readonly curves: readonly PlacedCurve[];
  readonly boxes?: readonly Box[];
  readonly orbits: readonly Orbit[];
}

/** Each shape has `count` corners or arms. The first is `turn` from straight up, and the radius is in ems. */
const SHAPES: Record<MarkerShape, { count: number; turn: number; radius: number; isFilled: boolean }> = {
  circle: { count: 32, turn: 0, radius: 0.27, isFilled: true },
  square: { count: 4, turn: 1 / 8, radius: 0.35, isFilled: true },
  diamond: { count: 4, turn: 0, radius: 0.36, isFilled: true },
  triangle: { count: 3, turn: 0, radius: 0.38, isFilled: true },
  asterisk: { count: 6, turn: 0, radius: 0.33, isFilled: false },
  plus: { count: 4, turn: 0, radius: 0.33, isFilled: false },
  cross: { count: 4, turn: 1 / 8, radius: 0.33, isFilled: false },
};

// These widths are in ems. Everything has a black edge, so that it shows on any colour.
const STROKE = 0.085;
const EDGE = 0.04;

const ORBIT_START = { shape: "square", scale: 0.8 } as const;
const ORBIT_ITERATE = { shape: "circle", scale: 0.55 } as const;

function edgedPolygon(outline: Point[], color: Rgb, em: number): Shape {
  return { kind: "shape", lines: [outline], isClosed: true, fill: color, stroke: { color: BLACK, width: EDGE * em } };
}

function edgedLines(lines: Point[][], color: Rgb, em: number): Shape[] {
  const stroke = (paint: Rgb, width: number): Shape => ({
    kind: "shape",
    lines,
    isClosed: false,
    stroke: { color: paint, width: width * em },
  });
  return lines.length > 0 ? [stroke(BLACK, STROKE + 2 * EDGE), stroke(color, STROKE)] : [];
}

export function symbol([x, y]: Point, shape: MarkerShape, color: Rgb, em: number, scale = 1): Shape[] {
  const { count, turn, radius, isFilled } = SHAPES[shape];
  const tips = Array.from({ length: count }, (_, k): Point => {
    const angle = 2 * Math.PI * (turn + k / count);
    return [x + radius * scale * em * Math.sin(angle), y - radius * scale * em * Math.cos(angle)];
  });
  if (isFilled) return [edgedPolygon(tips, color, em)];
  const half = count / 2;
  const diameters = tips.slice(0, half).map((tip, k) => [tip, tips[k + half]]);
  return edgedLines(diameters, color, em);
}

export function drawOverlays({ markers, orbits, curves, boxes = [] }: Overlays, frame: Rect, em: number): Shape[] {
  return [
    ...boxes.map((box) => drawBox(box, frame, em)),
    ...curves.flatMap((curve) => drawCurve(curve, frame, em)),
    ...orbits.flatMap((orbit) => drawOrbit(orbit, frame, em)),
    ...markers.flatMap((marker) => drawMarker(marker, frame, em)),
  ];
}

const onPage = (frame: Rect, [u, v]: Point): Point => [frame.x + u * frame.width, frame.y + (1 - v) * frame.height];

const lineOnPage = (frame: Rect, line: readonly Point[]): Point[] => line.map((point) => onPage(frame, point));

function drawBox({ from, to, color }: Box, frame: Rect, em: number): Shape {
  const clamp = (share: number): number => Math.max(0, Math.min(share, 1));
  const [left, bottom] = from.map(clamp);
  const [right, top] = to.map(clamp);
  const outline: Point[] = [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
  return edgedPolygon(lineOnPage(frame, outline), color, em);
}

/** A curve without a name is a hairline. */
function drawCurve({ lines, color, name }: PlacedCurve, frame: Rect, em: number): Shape[] {
  const pieces = lines.flatMap(clipLine).map((piece) => lineOnPage(frame, piece));
  if (pieces.length === 0) return [];
  return [{ kind: "shape", lines: pieces, isClosed: false, stroke: { color, width: (name ? STROKE : EDGE) * em } }];
}

function drawOrbit({ points, color }: Orbit, frame: Rect, em: number): Shape[] {
  const segments: Point[][] = [];
  for (let k = 1; k < points.length; k++) {
    const part = clipSegment(points[k - 1], points[k]);
    if (part) segments.push(lineOnPage(frame, part));
  }
  const dots = points.flatMap((at, k) => {
    const { shape, scale } = k === 0 ? ORBIT_START : ORBIT_ITERATE;
    return drawMarker({ at, shape, color, scale }, frame, em);
  });
  return [...edgedLines(segments, color, em), ...dots];
}

function drawMarker({ at, shape, color, scale }: Marker, frame: Rect, em: number): Shape[] {
  return isInside(at) ? symbol(onPage(frame, at), shape, color, em, scale) : [];
}
