import type { Point } from "../../numbers/point.ts";

// Points are shares of the view here, so that what shows is the unit square.

/** Rounding may put a point on the edge this far outside. */
const ALLOWANCE = 1e-9;

export const isInside = (point: Point): boolean =>
  point.every((share) => share >= -ALLOWANCE && share <= 1 + ALLOWANCE);

/**
 * The ends of the part of a segment that is in the square, by the Liang-Barsky algorithm: from + t (to - from) is inside
 * for the t in [0, 1] that lie between both pairs of edges. `from` is the nearer end, since the other may be 1e100 away.
 */
export function clipSegment(a: Point, b: Point): Point[] | undefined {
  const [from, to] = Math.hypot(...a) <= Math.hypot(...b) ? [a, b] : [b, a];
  let enter = 0;
  let leave = 1;
  for (const axis of [0, 1]) {
    const change = to[axis] - from[axis];
    const atLowEdge = (0 - from[axis]) / change;
    const atHighEdge = (1 - from[axis]) / change;
    enter = Math.max(enter, Math.min(atLowEdge, atHighEdge));
    leave = Math.min(leave, Math.max(atLowEdge, atHighEdge));
  }
  const pointAt = (t: number): Point => [from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])];
  const part = [pointAt(enter), pointAt(leave)];
  return enter < leave && part.every(isInside) ? part : undefined;
}

/** The unbroken pieces of a line that are in the square. */
export function clipLine(line: readonly Point[]): Point[][] {
  const pieces: Point[][] = [];
  for (let k = 1; k < line.length; k++) {
    const part = clipInOrder(line[k - 1], line[k]);
    if (!part) continue;
    const current = pieces.at(-1);
    if (current && isInside(line[k - 1])) current.push(part[1]);
    else pieces.push(part);
  }
  return pieces;
}

/** The part of a segment that is in the square, in the segment's own direction. */
function clipInOrder(start: Point, end: Point): Point[] | undefined {
  const part = isInside(start) && isInside(end) ? [start, end] : clipSegment(start, end);
  const progress = ([u, v]: Point): number => u * Math.sign(end[0] - start[0]) + v * Math.sign(end[1] - start[1]);
  return part?.sort((a, b) => progress(a) - progress(b));
}
