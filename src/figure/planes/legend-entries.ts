import { ABSENT, OUTCOMES } from "../../language/stop-rule.ts";
import type { Point } from "../../numbers/point.ts";
import type { Attractor, Report } from "../../plane/report.ts";
import { followsCriticalOrbits } from "../../scene/kinds.ts";
import type { MarkerShape, Scene } from "../../scene/scene.ts";
import { BLACK, type Rgb, WHITE } from "../formats/page.ts";
import { withMinusSign } from "../page/ticks.ts";
import type { Coloring } from "./coloring.ts";
import type { PlacedCurve } from "./curves.ts";

const MAX_ROOTS = 20;

export interface LegendEntry {
  readonly color: Rgb | undefined;
  readonly name: string;
  /** Instead of a swatch. */
  readonly shape?: MarkerShape;
  /** Of all pixels, where that means something. */
  readonly share?: number;
}

type Shares = Pick<Report, "attractors" | "outcomes">;

export function legendEntries(
  scene: Scene,
  report: Shares,
  coloring: Coloring,
  curves: readonly PlacedCurve[],
): LegendEntry[] {
  const [first, second] = report.attractors;
  const lines = curves.flatMap(({ name, color }) => (name ? [{ name, color }] : []));
  const { limit, escaped, singular, stalled, absent = 0 } = report.outcomes;
  const outcome = (label: number, name: string, share: number): LegendEntry[] =>
    share > 0 ? [{ color: coloring.ofOutcome(label), name, share }] : [];
  switch (scene.kind) {
    case "bifurcation":
    case "attractor":
      return [
        { color: coloring.ofRoot(first), name: "iterates" },
        ...(second ? [{ color: coloring.ofRoot(second), name: `the last ${scene.highlight}` }] : []),
        ...lines,
      ];
    case "stability-line":
      return [
        ...lines,
        ...(first.share > 0 ? [{ color: coloring.ofPixel(first, 0), name: "some attract", share: first.share }] : []),
      ];
    case "stability":
      return [
        { color: coloring.ofRoot(first), name: "some attract", share: first.share },
        { color: WHITE, name: "none does", share: 1 - first.share },
      ];
  }
  if (!followsCriticalOrbits(scene)) {
    // With listed roots, a black pixel may well reach one that is not in the list.
    const name =
      scene.kind === "flow"
        ? "undecided"
        : Array.isArray(scene.roots) || scene.attractors === "all"
          ? "none of these"
          : "no root";
    const black = limit + escaped + singular + stalled;
    return [
      ...attractorEntries(scene, report, coloring),
      ...(black > 0 ? [{ color: BLACK, name, share: black }] : []),
      ...outcome(ABSENT, "not defined", absent),
    ];
  }
  return [
    { color: coloring.ofRoot(first), name: "root", share: first.share },
    ...outcome(OUTCOMES.escaped, "escape", escaped),
    ...outcome(OUTCOMES.limit, escaped > 0 ? "neither" : "no root", limit + singular + stalled),
    ...outcome(ABSENT, "no such point", absent),
  ];
}

function attractorEntries(scene: Scene, { attractors }: Shares, coloring: Coloring): LegendEntry[] {
  const largest = new Set(attractors.toSorted((a, b) => b.share - a.share).slice(0, MAX_ROOTS));
  const [shown, others] = [true, false].map((wanted) => attractors.filter((root) => largest.has(root) === wanted));
  const isSystem = typeof (scene.f ?? scene.map) !== "string";
  let digits = 3;
  const names = (): string[] => shown.map((attractor) => attractorName(attractor, isSystem, digits));
  while (digits < 16 && new Set(names()).size < shown.length) digits++;
  const rest = others.reduce((total, { share }) => total + share, 0);
  return [
    ...names().map((name, k) => ({ color: coloring.ofRoot(shown[k]), name, share: shown[k].share })),
    ...(others.length > 0 ? [{ color: undefined, name: `${others.length} more`, share: rest }] : []),
  ];
}

/** A cycle or a chaotic set goes by one of its points. */
function attractorName(
  { type, points: [point], period }: Pick<Attractor, "type" | "points" | "period">,
  isSystem: boolean,
  digits: number,
): string {
  if (!point) return "a root";
  const prefix = { root: "", iterates: "", fixed: "strange ", cycle: `${period}-cycle at `, chaotic: "chaos at " }[
    type
  ];
  return prefix + nameOf(point, isSystem, digits);
}

function nameOf([x, y]: Point, isSystem: boolean, digits: number): string {
  const [u, v] = [x, y].map((part) =>
    Number(Math.abs(part) >= 10 ** digits ? part.toFixed(0) : part.toPrecision(digits)),
  );
  if (isSystem) return withMinusSign(`(${u}, ${v})`);
  const imaginary = `${Math.abs(v) === 1 ? "" : Math.abs(v)}i`;
  return withMinusSign(
    v === 0 ? `${u}` : u === 0 ? `${v < 0 ? "-" : ""}${imaginary}` : `${u} ${v < 0 ? "-" : "+"} ${imaginary}`,
  );
}
