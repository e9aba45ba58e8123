import type { Inspection, Orbit } from "dynplane";
import type { Pair } from "./frame.ts";

/** In the order of their labels, from -1 down. */
export const FAILURES: Record<Exclude<Orbit["outcome"], "root"> | "absent", string> = {
  limit: "iteration limit",
  escaped: "escaped",
  singular: "singular step",
  stalled: "stopped short",
  absent: "nothing to follow",
};

const OF_FLOWS = { ...FAILURES, limit: "undecided", singular: "failed step" };

export const failuresIn = ({ kind }: Inspection): typeof FAILURES => (kind === "flow" ? OF_FLOWS : FAILURES);

export const withMinus = (text: string): string => text.replace(/-/g, "−");

/** A complex number, or the two unknowns of a system. */
export function pointText([x, y]: Pair<string>, isSystem: boolean): string {
  if (isSystem) return withMinus(`(${x}, ${y})`);
  if (y === "0") return withMinus(x);
  const imaginary = `${y.replace(/^-/, "").replace(/^1$/, "")}i`;
  const sign = y.startsWith("-") ? "-" : "+";
  return withMinus(x === "0" ? sign.replace("+", "") + imaginary : `${x} ${sign} ${imaginary}`);
}

function rootText([x, y]: Pair, isSystem: boolean): string {
  const short = (part: number): string =>
    Math.abs(part) < 1e-12 * Math.hypot(x, y) ? "0" : String(Number(part.toPrecision(5)));
  return pointText([short(x), short(y)], isSystem);
}

type Group = NonNullable<Orbit["attractor"]>;

/** A cycle or a chaotic set goes by one of its points. */
export function attractorText({ type, points, period }: Group, isSystem: boolean): string {
  if (type === "root" || points.length === 0) return points.length === 1 ? rootText(points[0], isSystem) : "a root";
  const name = {
    fixed: "strange fixed point",
    cycle: `${period}-cycle through`,
    chaotic: "chaos through",
    iterates: "",
  }[type];
  return `${name} ${rootText(points[0], isSystem)}`;
}

export function fateText(
  group: Group | undefined,
  failure: string,
  iterations: number,
  { isSystem, kind }: Inspection,
): string {
  if (kind === "flow") return group ? `${attractorText(group, isSystem)}, near it from step ${iterations}` : failure;
  if (group && group.type !== "root") return attractorText(group, isSystem);
  const end = group ? `${group.points.length === 1 ? "root " : ""}${attractorText(group, isSystem)}` : failure;
  return `${end} after ${iterations} iteration${iterations === 1 ? "" : "s"}`;
}

export const valueText = (name: string, value: unknown): string =>
  `${name} = ${Array.isArray(value) ? pointText([String(value[0]), String(value[1])], false) : withMinus(String(value))}`;

export const percent = (share: number): string =>
  share > 0 && share < 0.0005 ? "< 0.1%" : `${(100 * share).toFixed(1)}%`;

export const duration = (ms: number): string => (ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`);
