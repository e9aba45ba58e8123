import { type Inspection, LIMITS, type Scene } from "dynplane";
import { type Region, rangesOf } from "../plane/frame.ts";
import type { Understood } from "../worker/tasks.ts";
import { atChoice, pointed } from "./link.ts";
import { frameIn, isLinked, type Settled } from "./store.ts";
import { figureOf, NO_VIEW, tidied } from "./workspace.ts";

/** Newton's method on z^3 - 1 needs about 12 near a pole, and slower methods more. */
const ITERATIONS_PER_DECADE = 20;
/** From here on, no orbit is short, and shading from the first iteration would make the picture dark. */
const SHADING_DEPTH = 1.5;

/** How many powers of ten the view is narrower than the roots are large. */
function depthOf(state: Settled, pane: number): number {
  const scale = Math.max(0, ...state.panes[0].inspection.roots.map((root) => Math.hypot(...root))) || 1;
  return Math.log10(scale) - frameIn(state, pane).width.log10();
}

export function maxIterOf(state: Settled, pane = 0): number {
  const more = state.workspace.deepens ? ITERATIONS_PER_DECADE * Math.max(0, Math.floor(depthOf(state, pane))) : 0;
  return Math.min(state.panes[pane].inspection.maxIter + more, LIMITS.iterations);
}

/** A pane's scene over a region, with all that the explorer adds written out, so that `render` draws the same. */
export function sceneOf(state: Settled, pane: number, region: Region): Scene {
  const [{ inspection }, { scene: own }] = [state.panes[0], state.panes[pane]];
  const scene = isLinked(state, pane) ? atChoice(own, inspection, pointed.value) : withoutValue(own, inspection);
  const { iterationRange = depthOf(state, pane) > SHADING_DEPTH ? "auto" : undefined, ...figure } = figureOf(scene);
  const keys = {
    ...NO_VIEW,
    ...rangesOf(region),
    maxIter: inspection.kind === "flow" ? undefined : maxIterOf(state, pane),
  };
  return tidied({ ...scene, ...keys, figure: { ...figure, iterationRange } });
}

/** The value of the parameter on an axis is the linked plane's business, and changing it should not draw this one again. */
function withoutValue(scene: Scene, { vary }: Inspection): Scene {
  if (!vary) return scene;
  const { [vary.name]: _value, ...params } = scene.params ?? {};
  return { ...scene, vary: vary.name, params };
}

/** With the method's parameters, since two panes may differ in nothing else. */
export function methodTitle({ scene, inspection }: Understood, without?: string): string {
  if (inspection.kind === "flow") return `flow, ${inspection.maxIter} steps`;
  const values = inspection.params
    .filter(({ name, isInProblem }) => !isInProblem && name !== (without ?? inspection.vary?.name))
    .map(({ name, value: [re, im] }) => `${name} = ${re}${im ? `${im > 0 ? "+" : ""}${im}i` : ""}`);
  return [scene.map ? "map" : (inspection.method ?? "own steps"), ...values].join(", ");
}
