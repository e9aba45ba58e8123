import type { Orbit } from "dynplane";
import type { Pair } from "./frame.ts";

/** In the order of their labels, from -1 down. */
export const FAILURES: Record<Exclude<Orbit["outcome"], "root">, string> = {
  limit: "iteration limit",
  escaped: "escaped",
  singular: "singular step",
  stalled: "stopped short",
};

export const withMinus = (text: string): string => text.replace(/-/g, "−");

/** A complex number, or the two unknowns of a system. */
export function pointText([x, y]: Pair<string>, isSystem: boolean): string {
  if (isSystem) return withMinus(`(${x}, ${y})`);
  if (y === "0") return withMinus(x);
  const imaginary = `${y.replace(/^-/, "").replace(/^1$/, "")}i`;
  const sign = y.startsWith("-") ? "-" : "+";
  return withMinus(x === "0" ? sign.replace("+", "") + imaginary : `${x} ${sign} ${imaginary}`);
}

export function rootText([x, y]: Pair, isSystem: boolean): string {
  const short = (part: number): string =>
    Math.abs(part) < 1e-12 * Math.hypot(x, y) ? "0" : String(Number(part.toPrecision(5)));
  return pointText([short(x), short(y)], isSystem);
}

export const fateText = (root: Pair | undefined, failure: string, iterations: number, isSystem: boolean): string =>
  `${root ? `root ${rootText(root, isSystem)}` : failure} after ${iterations} iteration${iterations === 1 ? "" : "s"}`;

export const percent = (share: number): string =>
  share > 0 && share < 0.0005 ? "< 0.1%" : `${(100 * share).toFixed(1)}%`;

export const duration = (ms: number): string => (ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`);
