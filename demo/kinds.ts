// What the explorer needs to know of each kind of picture. No other file asks for a kind by its name.

import type { FigureKeys, Scene } from "dynplane";
import type { Inspection } from "dynplane/interactive";
import {
  type FailureWords,
  type FateText,
  FLOW_FAILURES,
  flowFateText,
  ITERATION_FAILURES,
  iterationFateText,
  multiplierText,
  stabilityText,
} from "./fates.ts";

export type KindName = Inspection["kind"];

/** The controls under the Picture menu. controls/kind.tsx has one for each name. */
export type Setting =
  | "otherAttractors"
  | "vary"
  | "complexCriticalPoints"
  | "realCriticalPoints"
  | "strangeFixedPoints"
  | "branch"
  | "start"
  | "seeds"
  | "skip"
  | "lyapunov"
  | "logarithmic";

export interface Kind {
  /** The entry in the Picture menu. A kind without one is chosen in the Problem menu. */
  readonly title?: string;
  /** The controls under that menu, from the top down. */
  readonly settings: readonly Setting[];
  /** Only an iteration has a method, a stop rule, an iteration limit, and fixed and critical points to mark. */
  readonly problem: "iteration" | "differential equation";
  /** Whether `vary` comes along when this kind is chosen. */
  readonly hasParameterAxis?: boolean;
  /** Whether y means nothing, so that the picture moves only sideways. */
  readonly hasOneAxis?: boolean;
  /** The highest iteration limit that the dynamical plane beside the picture takes over from it. */
  readonly linkedMaxIter?: number;
  /** Whether two panels that differ only in their methods open side by side. */
  readonly opensAsComparison?: boolean;
  /** Whether a deep view in which many pixels reach the iteration limit offers to raise it. */
  readonly offersMoreIterations?: boolean;
  /** Colours that show more on a screen than the kind's own, which are the papers'. Choosing the kind sets them. */
  readonly clearerFigure?: FigureKeys;

  /** The legend lists the largest basins and the failures, or else the entries that a figure's legend has. */
  readonly legend: "basins" | "figure";
  /** The legend's heading, where there is no method to name. */
  readonly heading?: (inspection: Inspection) => string;
  /** The legend's name for the mean count. */
  readonly meanName: string;
  /** What the roots of the problem are called. */
  readonly rootsName: string;
  readonly failures: FailureWords;
  /** How the legend describes the end of a drawn orbit. */
  readonly orbitText: FateText;
  /** How the status bar describes a pixel. */
  readonly pixelText: FateText;
}

/** Each kind says how it differs from this. */
const ITERATION: Kind = {
  settings: ["vary"],
  problem: "iteration",
  legend: "figure",
  meanName: "mean iterations",
  rootsName: "roots",
  failures: ITERATION_FAILURES,
  orbitText: iterationFateText,
  pixelText: iterationFateText,
};

/** A pixel that iterates are drawn on has no fate of its own. */
const noText: FateText = () => "";

/** Shades of one red hide how long the critical orbits take, which is all the structure that such a picture has. */
const BY_ITERATIONS: FigureKeys = { palette: "viridis", iterationRange: "auto" };

/** The Picture menu has them in this order. */
export const KINDS: Readonly<Record<KindName, Kind>> = {
  basins: {
    ...ITERATION,
    title: "basins of attraction",
    settings: ["otherAttractors"],
    opensAsComparison: true,
    offersMoreIterations: true,
    legend: "basins",
  },
  parameter: {
    ...ITERATION,
    title: "parameter plane",
    settings: ["vary", "complexCriticalPoints", "branch"],
    clearerFigure: BY_ITERATIONS,
    hasParameterAxis: true,
  },
  "parameter-line": {
    ...ITERATION,
    title: "parameter line",
    settings: ["vary", "realCriticalPoints", "branch"],
    clearerFigure: BY_ITERATIONS,
    hasParameterAxis: true,
    hasOneAxis: true,
  },
  bifurcation: {
    ...ITERATION,
    title: "bifurcation diagram",
    settings: ["vary", "realCriticalPoints", "branch", "skip", "lyapunov"],
    hasParameterAxis: true,
    // The diagram's own limit is for its transients, and would make a plane slow.
    linkedMaxIter: 100,
    pixelText: noText,
  },
  convergence: {
    ...ITERATION,
    title: "convergence plane",
    settings: ["vary"],
    hasParameterAxis: true,
    legend: "basins",
  },
  attractor: {
    ...ITERATION,
    title: "attractor",
    // Vary shows only as long as an earlier picture, with a parameter on an axis, is still on the screen.
    settings: ["vary", "start", "seeds", "skip"],
    pixelText: noText,
  },
  stability: {
    ...ITERATION,
    title: "stability, complex parameter",
    settings: ["vary", "branch"],
    hasParameterAxis: true,
    pixelText: multiplierText,
  },
  "stability-line": {
    ...ITERATION,
    title: "stability, real parameter",
    settings: ["vary", "strangeFixedPoints", "branch", "logarithmic"],
    hasParameterAxis: true,
    pixelText: stabilityText,
  },
  flow: {
    settings: [],
    problem: "differential equation",
    legend: "basins",
    heading: ({ maxIter }) => `flow, ${maxIter} steps`,
    meanName: "mean steps to arrive",
    rootsName: "equilibria",
    failures: FLOW_FAILURES,
    orbitText: flowFateText,
    pixelText: flowFateText,
  },
};

export const DEFAULT_KIND: KindName = "basins";
/** The kind that draws the iterates in one attractor. */
export const ITERATES_KIND: KindName = "attractor";

/** A scene, an inspection or a report. */
type HasKind = Pick<Scene, "kind">;

/** The explorer cannot draw the other kinds of scene, such as a plot of residuals. */
export const isPictureKind = (name: string): name is KindName => Object.hasOwn(KINDS, name);

export const kindNameOf = (holder: HasKind | undefined): string => holder?.kind ?? DEFAULT_KIND;

/** A draft may name a kind that does not exist, and needs its controls so that the mistake can be mended. */
export function kindOf(holder: HasKind | undefined): Kind {
  const name = kindNameOf(holder);
  return isPictureKind(name) ? KINDS[name] : ITERATION;
}

export const isIteration = (holder: HasKind | undefined): boolean => kindOf(holder).problem === "iteration";

/** The value of a scene's `kind`. The default is left out, to keep addresses short. */
export const kindKey = (name: KindName): Scene["kind"] => (name === DEFAULT_KIND ? undefined : name);
