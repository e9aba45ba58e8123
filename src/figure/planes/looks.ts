import { ABSENT, OUTCOMES } from "../../language/stop-rule.ts";
import { texOfName } from "../../language/tex.ts";
import { FULL_MODULUS } from "../../plane/kinds/stability.ts";
import { followsCriticalOrbits, kindOf } from "../../scene/kinds.ts";
import type { FigureKeys, KindName, Scene } from "../../scene/scene.ts";
import { type Rgb, WHITE } from "../formats/page.ts";

// How each kind looks unless the scene says otherwise. The colours are those that the papers use.

const RED = "#d7191c";
const ESCAPED: Rgb = [40, 90, 230];
const EMPTY: Rgb = [205, 205, 205];

export const LYAPUNOV = { color: [215, 25, 28] as Rgb, range: [-2, 1] as const };

export const FIGURE_DEFAULTS: Record<KindName, FigureKeys> = {
  basins: {},
  convergence: {},
  flow: {},
  parameter: { palette: [RED] },
  "parameter-line": { palette: [RED], shading: false },
  bifurcation: { palette: ["#1030c0"], shading: false, dotSize: 0.3 },
  attractor: { palette: ["#1030c0", "magenta"], shading: false, dotSize: 0.8 },
  stability: { palette: "viridis", iterationRange: [0, FULL_MODULUS] },
  "stability-line": { palette: ["#0072b2", "#d55e00"], shading: false },
};

/** The colours of the labels below 0 that are not black. */
export function outcomeColors(scene: Scene): ReadonlyMap<number, Rgb> {
  const own: [number, Rgb][] = kindOf(scene).shows
    ? [[OUTCOMES.limit, WHITE]]
    : followsCriticalOrbits(scene)
      ? [[OUTCOMES.escaped, ESCAPED]]
      : [];
  return new Map([...own, [ABSENT, EMPTY]]);
}

export const labelOfName = (name: string): string => `$${texOfName(name).replace("\\mathit", "").trim()}$`;

export function axisLabels(scene: Scene, varied = "", unknowns: readonly string[] = []): [x: string, y: string] {
  const isSystem = typeof (scene.f ?? scene.map) !== "string";
  const name = labelOfName(varied);
  switch (scene.kind) {
    case "flow":
      return [`${labelOfName(unknowns[0])}(0)`, `${labelOfName(unknowns[1])}(0)`];
    case "convergence":
      return ["$x_0$", name];
    case "parameter":
    case "stability":
      return [`Re ${name}`, `Im ${name}`];
    case "parameter-line":
      return [name, ""];
    case "bifurcation":
      return [name, isSystem ? "$x_1$" : scene.critical === "all" ? "Re $z$" : "$x$"];
    case "stability-line":
      return [name, scene.logarithmic ? "log$_{10}$ |multiplier|" : "|multiplier|"];
    default:
      return isSystem ? ["$x_1$", "$x_2$"] : ["Re $z$", "Im $z$"];
  }
}
