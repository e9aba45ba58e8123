import { type Iteration, isAnalytic } from "../language/iteration.ts";
import type { Pause } from "../pause.ts";
import type { View } from "../scene/view.ts";
import type { Analysis } from "./analysis.ts";
import { NoOperator } from "./operator/fractions.ts";
import { analyzeRational } from "./strategies/exact.ts";
import type { RootRegistry } from "./roots/root-registry.ts";
import { analyzeBySearch } from "./strategies/search.ts";
import { combine, separate } from "./strategies/separable.ts";

/** Exactly where that is possible, and otherwise by a search of the view. The step must not use the iterate before. */
export async function analyzeIteration(
  iteration: Iteration,
  registry: RootRegistry,
  view: View,
  pause: Pause,
): Promise<Analysis> {
  const exact = await analyzeExactly(iteration, pause).catch((error) => {
    if (error instanceof NoOperator) return error;
    throw error;
  });
  if (!(exact instanceof NoOperator)) return exact;

  const knownRoots = registry.isComplete ? registry.points : [];
  const found = await analyzeBySearch(iteration, { view, knownRoots, isAnalytic: isAnalytic(iteration) }, pause);
  const caveat = `${exact.message}; [${view.x.join(", ")}] x [${view.y.join(", ")}] was searched, and the lists may be incomplete`;
  return { ...found, reason: exact.message, warnings: [caveat, ...found.warnings] };
}

async function analyzeExactly(iteration: Iteration, pause: Pause): Promise<Analysis> {
  if (isAnalytic(iteration)) return analyzeRational(iteration, pause);
  if (!iteration.isSystem) throw new NoOperator("the step is not analytic, so it has no critical points");
  const parts = separate(iteration);
  if (!parts) throw new NoOperator("the equations do not separate, so there are no critical points to follow");
  return combine([await analyzeRational(parts[0], pause, "x1"), await analyzeRational(parts[1], pause, "x2")]);
}
