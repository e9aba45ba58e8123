// The scene that a pane shows, and its title.

import { LIMITS, type Scene } from "dynplane";
import type { Inspection } from "dynplane/interactive";
import { isIteration, kindOf } from "../kinds.ts";
import { methodParameters, type Parameter, paramsWithout } from "../params.ts";
import { type Region, rangesOf } from "../plane/frame.ts";
import type { InspectedScene } from "../worker/protocol.ts";
import { atChoice, pointed } from "./link.ts";
import { frameIn, isLinked, type Settled } from "./store.ts";
import { figureOf, NO_VIEW, tidied } from "./workspace.ts";

/** Newton's method on z^3 - 1 needs about 12 near a pole, and slower methods more. */
const ITERATIONS_PER_DECADE = 20;
/** From here on, no orbit is short, and shading from the first iteration would make the picture dark. */
const SHADING_DEPTH = 1.5;

/** How many powers of ten the view is narrower than the roots are large. */
function depthOf(state: Settled, pane: number): number {
  const moduli = state.panes[0].inspection.roots.map((root) => Math.hypot(...root));
  const scale = Math.max(0, ...moduli) || 1;
  return Math.log10(scale) - frameIn(state, pane).width.log10();
}

export function maxIterOf(state: Settled, pane = 0): number {
  const decades = state.workspace.deepens ? Math.max(0, Math.floor(depthOf(state, pane))) : 0;
  return Math.min(state.panes[pane].inspection.maxIter + ITERATIONS_PER_DECADE * decades, LIMITS.iterations);
}

/** A pane's scene over a region, with all that the explorer adds written out, so that `render` draws the same. */
export function sceneOf(state: Settled, pane: number, region: Region): Scene {
  const { inspection } = state.panes[0];
  const own = state.panes[pane].scene;
  const scene = isLinked(state, pane) ? atChoice(own, inspection, pointed.value) : withoutVariedValue(own, inspection);
  const defaultRange = depthOf(state, pane) > SHADING_DEPTH ? "auto" : undefined;
  const { iterationRange = defaultRange, ...figure } = figureOf(scene);
  return tidied({
    ...scene,
    ...NO_VIEW,
    ...rangesOf(region),
    maxIter: isIteration(inspection) ? maxIterOf(state, pane) : undefined,
    figure: { ...figure, iterationRange },
  });
}

/** The value of the parameter on an axis is for the linked plane, and changing it should not draw this picture again. */
function withoutVariedValue(scene: Scene, { vary }: Inspection): Scene {
  if (!vary) return scene;
  return { ...scene, vary: vary.name, params: paramsWithout(scene.params, [vary.name]) };
}

/** The title has the method's parameters, all but the varied one, since two panes may differ in nothing else. */
export function methodTitle({ scene, inspection }: InspectedScene, varied = inspection.vary?.name): string {
  const { heading } = kindOf(inspection);
  if (heading) return heading(inspection);
  const method = scene.map ? "map" : (inspection.method ?? "own steps");
  const parameters = methodParameters(inspection).filter(({ name }) => name !== varied);
  return [method, ...parameters.map(assignmentText)].join(", ");
}

function assignmentText({ name, value: [re, im] }: Parameter): string {
  if (!im) return `${name} = ${re}`;
  return `${name} = ${re}${im > 0 ? "+" : ""}${im}i`;
}
