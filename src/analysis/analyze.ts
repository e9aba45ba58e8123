import { NoOperator } from "../dynamics/operator/fractions.ts";
import { findNonAnalytic } from "../language/differentiate.ts";
import { InputError } from "../language/input-error.ts";
import { hasMemory, type Iteration, ruleTrees } from "../language/iteration.ts";
import { type Pause, pausing } from "../plane/pause.ts";
import { centralRoots, checkOnePlane, subjectOf } from "../plane/setup.ts";
import { type Scene, withDefaults } from "../scene/scene.ts";
import { mapView, resolveView } from "../scene/view.ts";
import type { Analysis } from "./analysis.ts";
import { analyzeRational } from "./rational.ts";
import { analyzeBySearch } from "./search.ts";
import { combine, separate } from "./separable.ts";

export interface AnalyzeOptions {
  /** Stops the work. The promise then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** The fixed points, the critical points and the attractors of a scene's method on its problem. */
export async function analyze(scene: Scene, { signal }: AnalyzeOptions = {}): Promise<Analysis> {
  const { task, registry, warnings } = subjectOf(checkOnePlane(scene));
  const { iteration } = task;
  if (hasMemory(iteration)) {
    const reason = "this method uses the iterate before, so its step is no map of the plane; analyse one without prev";
    throw new InputError(reason, [scene.steps === undefined ? "method" : "steps"]);
  }
  const view = mapView(await resolveView(withDefaults(scene), centralRoots(registry)), (end) => end.toNumber());
  const pause = pausing(signal);
  const isAnalytic =
    !iteration.isSystem && ![...iteration.equations, ...ruleTrees(iteration.rule)].some(findNonAnalytic);

  const exact = await analyzeExactly(iteration, isAnalytic, pause).catch((error) => {
    if (error instanceof NoOperator) return error;
    throw error;
  });
  if (!(exact instanceof NoOperator)) return { ...exact, warnings: [...warnings, ...exact.warnings] };

  const knownRoots = registry.isComplete ? registry.points : [];
  const found = await analyzeBySearch(iteration, { view, knownRoots, isAnalytic }, pause);
  const caveat = `${exact.message}; [${view.x.join(", ")}] x [${view.y.join(", ")}] was searched, and the lists may be incomplete`;
  return { ...found, reason: exact.message, warnings: [...warnings, caveat, ...found.warnings] };
}

async function analyzeExactly(iteration: Iteration, isAnalytic: boolean, pause: Pause): Promise<Analysis> {
  if (isAnalytic) return analyzeRational(iteration, pause);
  if (!iteration.isSystem) throw new NoOperator("the step is not analytic, so it has no critical points");
  const parts = separate(iteration);
  if (!parts) throw new NoOperator("the equations do not separate, so there are no critical points to follow");
  return combine([await analyzeRational(parts[0], pause, "x1"), await analyzeRational(parts[1], pause, "x2")]);
}
