// The kinds of picture, and which keys of a scene belong to which reader.

import { type KindName, RUN_KINDS, type RunKind, type Scene } from "./scene.ts";

/** What has to be known of a kind to read its scene. All the rest is in its module, in plane/kinds/. */
export interface KindTraits {
  /** The keys that it reads, of those that only some kinds have. */
  readonly keys: readonly (keyof Scene)[];
  /** The axes that the varied parameter lies on. On both, the parameter is complex. */
  readonly varies?: "x" | "y" | "xy";
  /** What is drawn on white, in place of each pixel's fate. */
  readonly shows?: "iterates" | "multipliers";
  /** Height over width, where the two axes measure different things. */
  readonly aspect?: number;
  /** Whether a pixel stands for the orbits of all its critical points together. */
  readonly followsCriticalOrbits?: boolean;
  /** Whether it has one row of samples, and so no vertical axis. */
  readonly isStrip?: boolean;
  /** Whether its problem is a differential equation, in place of a formula and a method. */
  readonly readsEquation?: boolean;
}

export const KINDS: Readonly<Record<KindName, KindTraits>> = {
  basins: { keys: ["attractors"] },
  convergence: { keys: ["vary"], varies: "y", aspect: 0.8 },
  parameter: { keys: ["vary", "critical", "branch"], varies: "xy", followsCriticalOrbits: true },
  "parameter-line": {
    keys: ["vary", "critical", "branch"],
    varies: "x",
    aspect: 0.1,
    followsCriticalOrbits: true,
    isStrip: true,
  },
  bifurcation: {
    keys: ["vary", "critical", "branch", "skip", "lyapunov"],
    varies: "x",
    shows: "iterates",
    aspect: 0.7,
  },
  flow: { keys: [], readsEquation: true },
  attractor: { keys: ["seeds", "spread", "skip", "highlight"], shows: "iterates" },
  stability: { keys: ["vary", "strange", "branch"], varies: "xy", shows: "multipliers" },
  "stability-line": {
    keys: ["vary", "strange", "branch", "logarithmic"],
    varies: "x",
    shows: "multipliers",
    aspect: 0.7,
  },
};

export const DEFAULT_KIND = "basins";

/** The keys that only some kinds read. */
export const KIND_KEYS = [...new Set(Object.values(KINDS).flatMap(({ keys }) => keys))];

/** The keys that only runs read. */
export const RUN_KEYS = [
  "methods",
  "problems",
  "starts",
  "label",
  "iterations",
  "history",
  "order",
  "cost",
  "table",
] as const;

/** The keys that state a differential equation and its steps. A flow reads these too. */
export const FLOW_KEYS = ["equation", "t", "n"] as const;

/** The keys that only the solution of an equation reads. */
export const SOLUTION_KEYS = [
  "initial",
  "boundary",
  "past",
  "exact",
  "domain",
  "solver",
  "timeSteps",
  "contour",
  "estimate",
  "plot",
  "times",
  "slice",
  "settings",
] as const;

export const EQUATION_KEYS = [...FLOW_KEYS, ...SOLUTION_KEYS] as const;

const VIEW_KEYS = ["x", "y", "center", "width"] as const;

export const isRunKind = (kind: Scene["kind"]): kind is RunKind => RUN_KINDS.some((one) => one === kind);

/** Whether it asks for the solution of a differential equation. */
export function isEquation({ equation, kind = DEFAULT_KIND }: Scene): boolean {
  return equation !== undefined && (isRunKind(kind) || !KINDS[kind].readsEquation);
}

/** Plots of runs and of solutions share these traits. */
const PLOT: KindTraits = { keys: [], aspect: 0.7 };

export function kindOf(scene: Scene): KindTraits {
  const { kind = DEFAULT_KIND } = scene;
  return isRunKind(kind) || isEquation(scene) ? PLOT : KINDS[kind];
}

/** Whether it asks for a panel for each of its critical or fixed points. */
export const asksForEachBranch = (scene: Scene): boolean =>
  scene.branch === "each" && kindOf(scene).keys.includes("branch");

/** The dynamical plane of the same problem and method, at the parameters' given values. A flow is its own. */
export function asBasins(scene: Scene): Scene {
  const { varies, readsEquation } = kindOf(scene);
  if ((scene.kind ?? DEFAULT_KIND) === DEFAULT_KIND || readsEquation) return scene;
  const dropped: string[] = ["kind", ...KIND_KEYS, ...(varies ? VIEW_KEYS : [])];
  return Object.fromEntries(Object.entries(scene).filter(([key]) => !dropped.includes(key)));
}
