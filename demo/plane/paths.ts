// Orbits and curves as SVG paths, in shares of a pane.

import type { Pair } from "../pair.ts";

/** A segment with both ends more than this many panes away is left out. */
const MAX_DISTANCE = 100;
const CURVE_DECIMALS = 5;

const distanceFromMiddle = ([u, v]: Pair): number => Math.hypot(u - 0.5, v - 0.5);

export function orbitPath(places: readonly Pair[]): string {
  let path = "";
  for (let k = 1; k < places.length; k++) path += segmentPath(places[k - 1], places[k]);
  return path;
}

/** As much of a segment as can be in sight. It is measured from the nearer end, since the other may be 1e100 panes away. */
function segmentPath(a: Pair, b: Pair): string {
  const isANearer = distanceFromMiddle(a) <= distanceFromMiddle(b);
  const near = isANearer ? a : b;
  const far = isANearer ? b : a;
  const du = far[0] - near[0];
  const dv = far[1] - near[1];
  const part = Math.min(1, (distanceFromMiddle(near) + 1) / Math.hypot(du, dv));
  const end: Pair = [near[0] + part * du, near[1] + part * dv];
  const canBeDrawn = distanceFromMiddle(near) < MAX_DISTANCE && Number.isFinite(distanceFromMiddle(end));
  return canBeDrawn ? `M${near}L${end}` : "";
}

/** A curve's heights count upwards, and are cut off one pane above and one below the picture. */
export function curvePath(lines: readonly (readonly Pair[])[]): string {
  const placeText = ([u, height]: Pair): string => {
    const v = 1 - Math.max(-1, Math.min(height, 2));
    return `${u.toFixed(CURVE_DECIMALS)},${v.toFixed(CURVE_DECIMALS)}`;
  };
  return lines.map((line) => `M${line.map(placeText).join("L")}`).join("");
}

/** A line of no length with round ends is a dot. */
export function dotsPath(places: readonly Pair[]): string {
  return places.map(([u, v]) => `M${u.toFixed(CURVE_DECIMALS)},${v.toFixed(CURVE_DECIMALS)}h0`).join("");
}
