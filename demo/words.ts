// Numbers, points and attractors as the page writes them.

import type { Orbit } from "dynplane/interactive";
import type { Pair } from "./pair.ts";

/** A root, a strange fixed point, a cycle or a chaotic set. */
export type Attractor = NonNullable<Orbit["attractor"]>;

const ROOT_DIGITS = 5;
/** A part of a root this much smaller than its modulus is rounding error. */
const NEGLIGIBLE_PART = 1e-12;
/** A smaller share would be written as 0.0%. */
const LEAST_VISIBLE_SHARE = 0.0005;

export const withMinus = (text: string): string => text.replaceAll("-", "−");

/** A complex number, or the two unknowns of a system. */
export function pointText([x, y]: Pair<string>, isSystem: boolean): string {
  return withMinus(isSystem ? `(${x}, ${y})` : complexText(x, y));
}

function complexText(re: string, im: string): string {
  if (im === "0") return re;
  const isNegative = im.startsWith("-");
  const magnitude = isNegative ? im.slice("-".length) : im;
  const imaginary = magnitude === "1" ? "i" : `${magnitude}i`;
  if (re === "0") return isNegative ? `-${imaginary}` : imaginary;
  return `${re} ${isNegative ? "-" : "+"} ${imaginary}`;
}

function roundedPointText([x, y]: Pair, isSystem: boolean): string {
  const rounded = (part: number): string =>
    Math.abs(part) < NEGLIGIBLE_PART * Math.hypot(x, y) ? "0" : String(Number(part.toPrecision(ROOT_DIGITS)));
  return pointText([rounded(x), rounded(y)], isSystem);
}

/** A cycle or a chaotic set goes by one of its points. */
export function attractorText({ type, points, period }: Attractor, isSystem: boolean): string {
  if (type === "root" || points.length === 0) {
    return points.length === 1 ? roundedPointText(points[0], isSystem) : "a root";
  }
  const names = {
    fixed: "strange fixed point",
    cycle: `${period}-cycle through`,
    chaotic: "chaos through",
    iterates: "",
  };
  return `${names[type]} ${roundedPointText(points[0], isSystem)}`;
}

/** A pair is written as a complex number. */
export function valueText(name: string, value: unknown): string {
  const text = Array.isArray(value) ? complexText(String(value[0]), String(value[1])) : String(value);
  return `${name} = ${withMinus(text)}`;
}

export function percent(share: number): string {
  return share > 0 && share < LEAST_VISIBLE_SHARE ? "< 0.1%" : `${(100 * share).toFixed(1)}%`;
}

export const duration = (ms: number): string => (ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`);
