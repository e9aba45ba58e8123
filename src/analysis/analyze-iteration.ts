import { type Iteration, isAnalytic } from "../language/iteration.ts";
import type { Pause } from "../pause.ts";
import type { View } from "../scene/view.ts";
import type { Analysis } from "./analysis.ts";
import { NoOperator } from "./operator/fractions.ts";
import type { RootRegistry } from "./roots/root-registry.ts";
import { analyzeRational } from "./strategies/exact.ts";
import { analyzeBySearch } from "./strategies/search.ts";
import { combine, separate } from "./strategies/separable.ts";

/**
 * Analyses one step of a method: exactly where that is possible, and otherwise by a search of the view. The step must
 * not use the iterate before.
 */
export async function analyzeIteration(
  iteration: Iteration,
  registry: RootRegistry,
  view: View,
  pause: Pause,
): Promise<Analysis> {
  try {
    return await analyzeExactly(iteration, pause);
  } catch (error) {
    if (!(error instanceof NoOperator)) throw error;
    const reason = error.message;
    const knownRoots = registry.isComplete ? registry.points : [];
    const found = await analyzeBySearch(iteration, view, knownRoots, pause);
    const searched = `[${view.x.join(", ")}] x [${view.y.join(", ")}]`;
    const caveat = `${reason}; ${searched} was searched, and the lists may be incomplete`;
    return { ...found, reason, warnings: [caveat, ...found.warnings] };
  }
}

/** Throws a `NoOperator` that says why, if the step is neither rational nor a pair of rational steps. */
async function analyzeExactly(iteration: Iteration, pause: Pause): Promise<Analysis> {
  if (isAnalytic(iteration)) return analyzeRational(iteration, pause);
  if (!iteration.isSystem) throw new NoOperator("the step is not analytic, so it has no critical points");
  const parts = separate(iteration);
  if (!parts) throw new NoOperator("the equations do not separate, so there are no critical points to follow");
  const first = await analyzeRational(parts[0], pause, "x1");
  const second = await analyzeRational(parts[1], pause, "x2");
  return combine(first, second);
}
