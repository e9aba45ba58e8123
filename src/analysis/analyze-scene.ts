import { InputError } from "../language/input-error.ts";
import { hasMemory, iterationKey } from "../language/iteration.ts";
import { pausing } from "../pause.ts";
import { Recent } from "../recent.ts";
import { checkSingleScene, classify, expectPlane } from "../scene/checked.ts";
import { withDefaults } from "../scene/defaults.ts";
import { asBasins } from "../scene/kinds.ts";
import type { Scene } from "../scene/scene.ts";
import { type ExactView, mapView, type Range, resolveView, type View } from "../scene/view.ts";
import type { Analysis } from "./analysis.ts";
import { analyzeIteration } from "./analyze-iteration.ts";
import { centralRoots, type PlanarMethod, readPlanarMethod } from "./planar-method.ts";

export interface AnalyzeOptions {
  /** Stops the work. The promise then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** The fixed points, the critical points and the attractors of a scene's method on its problem. */
export async function analyze(scene: Scene, { signal }: AnalyzeOptions = {}): Promise<Analysis> {
  const method = readPlanarMethod(expectPlane(classify(asBasins(checkSingleScene(scene)))));
  checkNoMemory(method);
  const view = rounded(await resolveView(method.scene, centralRoots(method.roots)));
  const found = await analyzeIteration(method.iteration, method.roots, view, pausing(signal));
  return { ...found, warnings: [...method.warnings, ...found.warnings] };
}

const known = new Recent<{ analysis?: Analysis }>(8);

/** The analysis behind a picture. A search covers the default view as well, so that a zoom keeps the same attractors. */
export async function analysisFor(
  method: PlanarMethod,
  view: ExactView | undefined,
  signal?: AbortSignal,
): Promise<Analysis> {
  checkNoMemory(method);
  const { iteration, roots } = method;
  const home = rounded(await resolveView(withDefaults({}), centralRoots(roots)));
  const own = view ? rounded(view) : home;
  const searched = { x: hull(home.x, own.x), y: hull(home.y, own.y) };

  // A complete analysis holds for every view, and a search only for the view that it covered.
  const key = iterationKey(iteration);
  const forAllViews = known.get(key, () => ({}));
  const entry = forAllViews.analysis ? forAllViews : known.get(key + JSON.stringify(searched), () => ({}));
  entry.analysis ??= await analyzeIteration(iteration, roots, searched, pausing(signal));
  if (entry.analysis.complete) forAllViews.analysis = entry.analysis;
  return entry.analysis;
}

const hull = (a: Range, b: Range): Range => [Math.min(a[0], b[0]), Math.max(a[1], b[1])];

const rounded = (view: ExactView): View => mapView(view, (end) => end.toNumber());

function checkNoMemory({ iteration, scene }: PlanarMethod): void {
  if (!hasMemory(iteration)) return;
  const reason = "this method uses the iterate before, so its step is no map of the plane; analyse one without prev";
  throw new InputError(reason, [scene.steps === undefined ? "method" : "steps"]);
}
