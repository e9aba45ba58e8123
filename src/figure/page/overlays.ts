import type { Point } from "../../numbers/point.ts";
import type { MarkerShape } from "../../scene/scene.ts";
import { BLACK, type Rect, type Rgb, type Shape } from "../formats/page.ts";

import type { PlacedCurve } from "../planes/curves.ts";

/** Its points are shares of the view, from 0 to 1 across it. */
export interface Overlays {
  readonly markers: readonly {
    readonly at: Point;
    readonly shape: MarkerShape;
    readonly color: Rgb;
    readonly scale?: number;
  }[];
  readonly curves: readonly PlacedCurve[];
  /** By opposite corners. */
  readonly boxes?: readonly { readonly from: Point; readonly to: Point; readonly color: Rgb }[];
  readonly orbits: readonly { readonly points: readonly Point[]; readonly color: Rgb }[];
}

/** Corners or arms, the turn of the first from straight up, and the radius in ems. */
const SHAPES: Record<MarkerShape, { count: number; turn: number; radius: number; isFilled: boolean }> = {
  circle: { count: 32, turn: 0, radius: 0.27, isFilled: true },
  square: { count: 4, turn: 1 / 8, radius: 0.35, isFilled: true },
  diamond: { count: 4, turn: 0, radius: 0.36, isFilled: true },
  triangle: { count: 3, turn: 0, radius: 0.38, isFilled: true },
  asterisk: { count: 6, turn: 0, radius: 0.33, isFilled: false },
  plus: { count: 4, turn: 0, radius: 0.33, isFilled: false },
  cross: { count: 4, turn: 1 / 8, radius: 0.33, isFilled: false },
};

/** In ems. Everything has a black edge, so that it shows on any colour. */
const [STROKE, EDGE] = [0.085, 0.04];

function edged(lines: Point[][], color: Rgb, em: number): Shape[] {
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
  if (isFilled)
    return [{ kind: "shape", lines: [tips], isClosed: true, fill: color, stroke: { color: BLACK, width: EDGE * em } }];
  return edged(
    tips.slice(count / 2).map((tip, k) => [tips[k], tip]),
    color,
    em,
  );
}

const isInside = (point: Point): boolean => point.every((share) => share >= -1e-9 && share <= 1 + 1e-9);

/** The part of a segment in the unit square. It is measured from the nearer end, since the other may be 1e100 away. */
function clip(a: Point, b: Point): Point[] | undefined {
  const [from, to] = Math.hypot(...a) <= Math.hypot(...b) ? [a, b] : [b, a];
  let [enter, leave] = [0, 1];
  for (const axis of [0, 1]) {
    const [t0, t1] = [0, 1].map((edge) => (edge - from[axis]) / (to[axis] - from[axis]));
    [enter, leave] = [Math.max(enter, Math.min(t0, t1)), Math.min(leave, Math.max(t0, t1))];
  }
  const part = [enter, leave].map((t): Point => [from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])]);
  return enter < leave && part.every(isInside) ? part : undefined;
}

/** The pieces of a curve that are in the unit square. */
function clipLine(line: readonly Point[]): Point[][] {
  const pieces: Point[][] = [];
  for (let k = 1; k < line.length; k++) {
    const part = isInside(line[k - 1]) && isInside(line[k]) ? line.slice(k - 1, k + 1) : clip(line[k - 1], line[k]);
    const along = ([u, v]: Point): number =>
      u * Math.sign(line[k][0] - line[k - 1][0]) + v * Math.sign(line[k][1] - line[k - 1][1]);
    part?.sort((a, b) => along(a) - along(b));
    if (part && k > 1 && isInside(line[k - 1]) && pieces.length > 0) pieces[pieces.length - 1].push(part[1]);
    else if (part) pieces.push(part);
  }
  return pieces;
}

export function drawOverlays({ markers, orbits, curves, boxes = [] }: Overlays, frame: Rect, em: number): Shape[] {
  const toPage = ([u, v]: Point): Point => [frame.x + u * frame.width, frame.y + (1 - v) * frame.height];
  const orbitShapes = orbits.flatMap(({ points: shares, color }) => {
    const segments = shares
      .slice(1)
      .flatMap((point, k) => [clip(shares[k], point)?.map(toPage) ?? []].filter((part) => part.length > 0));
    const dots = shares.flatMap((point, k) =>
      isInside(point) ? symbol(toPage(point), k === 0 ? "square" : "circle", color, em, k === 0 ? 0.8 : 0.55) : [],
    );
    return [...edged(segments, color, em), ...dots];
  });
  const visible = markers.filter(({ at }) => isInside(at));
  const curveShapes = curves.map(
    ({ lines, color, name }): Shape => ({
      ...{ kind: "shape", isClosed: false, stroke: { color, width: (name ? STROKE : EDGE) * em } },
      lines: lines.flatMap(clipLine).map((piece) => piece.map(toPage)),
    }),
  );
  const boxShapes = boxes.map(({ from, to, color }): Shape => {
    const [left, bottom, right, top] = [...from, ...to].map((share) => Math.max(0, Math.min(share, 1)));
    const outline: Point[] = [
      [left, bottom],
      [right, bottom],
      [right, top],
      [left, top],
    ];
    return {
      kind: "shape",
      lines: [outline.map(toPage)],
      isClosed: true,
      fill: color,
      stroke: { color: BLACK, width: EDGE * em },
    };
  });
  return [
    ...boxShapes,
    ...curveShapes.filter(({ lines }) => lines.length > 0),
    ...orbitShapes,
    ...visible.flatMap(({ at, shape, color, scale }) => symbol(toPage(at), shape, color, em, scale)),
  ];
}
