import { type KindName, RUN_KINDS, type RunKind, type Scene } from "./scene.ts";

export interface Kind {
  /** The axes that the varied parameter lies on. On both, it is complex. */
  readonly varies?: "x" | "y" | "xy";
  /** What is drawn on white, in place of each pixel's fate. */
  readonly shows?: "iterates" | "multipliers";
  /** Height over width, where the two axes measure different things. */
  readonly aspect?: number;
  /** Of the keys that only some kinds have. */
  readonly keys: readonly (keyof Scene)[];
}

export const KINDS: Readonly<Record<KindName, Kind>> = {
  basins: { keys: ["attractors"] },
  convergence: { varies: "y", aspect: 0.8, keys: ["vary"] },
  parameter: { varies: "xy", keys: ["vary", "critical", "branch"] },
  "parameter-line": { varies: "x", aspect: 0.1, keys: ["vary", "critical", "branch"] },
  bifurcation: {
    varies: "x",
    shows: "iterates",
    aspect: 0.7,
    keys: ["vary", "critical", "branch", "skip", "lyapunov"],
  },
  flow: { keys: [] },
  attractor: { shows: "iterates", keys: ["seeds", "spread", "skip", "highlight"] },
  stability: { varies: "xy", shows: "multipliers", keys: ["vary", "strange", "branch"] },
  "stability-line": {
    varies: "x",
    shows: "multipliers",
    aspect: 0.7,
    keys: ["vary", "strange", "branch", "logarithmic"],
  },
};

/** Only they and `solve` read these. */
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

/** Only an equation reads these, and a flow the first three. */
export const EQUATION_KEYS = [
  "equation",
  "t",
  "n",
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

/** Whether it asks for the solution of a differential equation. */
export const isEquation = ({ equation, kind }: Scene): boolean => equation !== undefined && kind !== "flow";

/** Whether it is drawn as curves or set as a table. A sweep then gives its lines, and not many figures. */
export const hasNoPlane = (scene: Scene): boolean => isRunKind(scene.kind) || isEquation(scene);

export const isRunKind = (kind: Scene["kind"]): kind is RunKind => RUN_KINDS.some((one) => one === kind);

export const KIND_KEYS = [...new Set(Object.values(KINDS).flatMap(({ keys }) => keys))];

const PLOT: Kind = { aspect: 0.7, keys: [] };

export const kindOf = (scene: Scene): Kind => (hasNoPlane(scene) ? PLOT : KINDS[(scene.kind ?? "basins") as KindName]);

/** Whether a pixel stands for the orbits of all its critical points together. */
export const followsCriticalOrbits = ({ kind }: Scene): boolean => kind === "parameter" || kind === "parameter-line";

/** The dynamical plane of the same problem and method, at the parameters' given values. */
export function asBasins(scene: Scene): Scene {
  if ((scene.kind ?? "basins") === "basins" || scene.kind === "flow") return scene;
  const dropped = ["kind", ...KIND_KEYS, ...(kindOf(scene).varies ? ["x", "y", "center", "width"] : [])];
  return Object.fromEntries(Object.entries(scene).filter(([key]) => !dropped.includes(key)));
}

export function idleKeyWarnings(scene: Scene): string[] {
  const ofEquations = EQUATION_KEYS.slice(scene.kind === "flow" ? 3 : 0).filter((key) => scene[key] !== undefined);
  const ofKinds = KIND_KEYS.filter((key) => scene[key] !== undefined && !kindOf(scene).keys.includes(key)).map(
    (key) => {
      const owners = Object.keys(KINDS).filter((name) => KINDS[name as KindName].keys.includes(key));
      return `${key} has no effect on the kind ${scene.kind ?? "basins"}; it is for ${owners.join(", ")}`;
    },
  );
  return [
    ...(scene.iterations === undefined ? [] : ["iterations is for solve; the limit in a plane is maxIter"]),
    ...ofKinds,
    ...ofEquations.map((key) => `${key} has no effect on the kind ${scene.kind ?? "basins"}; it is for dynplane fde`),
  ];
}
