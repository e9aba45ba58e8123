import { NoOperator } from "../dynamics/operator/fractions.ts";
import { findNonAnalytic } from "../language/differentiate.ts";
import { type Expr, nodesOf } from "../language/expression.ts";
import { InputError } from "../language/input-error.ts";
import { hasMemory, type Iteration, ruleNodes } from "../language/iteration.ts";
import { checkOnePlane } from "../live/inspect.ts";
import { centralRoots, subjectOf } from "../plane/setup.ts";
import { type Scene, withDefaults } from "../scene/scene.ts";
import { mapView, resolveView } from "../scene/view.ts";
import type { Analysis, Pause } from "./analysis.ts";
import { analyzeRational } from "./rational.ts";
import { analyzeBySearch } from "./search.ts";
import { combine, separate } from "./separable.ts";

export interface AnalyzeOptions {
  /** Stops the work. The promise then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

const PAUSE_MS = 50;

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
  const isAnalytic = !iteration.isSystem && !hasRealParts(iteration);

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

/** Whether `abs`, `conj`, `re` or `im` is applied to something that depends on the iterate. */
function hasRealParts({ equations, rule }: Iteration): boolean {
  const varies = (expr: Expr): boolean => nodesOf([expr]).some(({ kind }) => kind === "local");
  const isRealPart = (node: Expr): boolean =>
    node.kind === "call" && ["abs", "conj", "re", "im"].includes(node.name) && varies(node);
  return findNonAnalytic(equations[0]) !== undefined || ruleNodes(rule).some(isRealPart);
}

function pausing(signal: AbortSignal | undefined): Pause {
  let last = performance.now();
  return async () => {
    if (performance.now() - last > PAUSE_MS) {
      await new Promise((resume) => setTimeout(resume));
      last = performance.now();
    }
    signal?.throwIfAborted();
  };
}
