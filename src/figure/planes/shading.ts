import type { Backends } from "../../kernel/backends/backends.ts";
import { isPixelPlan, type PlanePlan } from "../../plane/plan.ts";
import { sampleCountRange } from "../../plane/precision/draft.ts";
import { figureKeys, type Scene } from "../../scene/scene.ts";
import { type ExactView, spanOf } from "../../scene/view.ts";
import { resolveStyle, type Style } from "../style.ts";

/** There every orbit takes many iterations to get going, and shading from the first would make the picture dark. */
const isBeyondFloat64 = ({ x, y }: ExactView): boolean => Math.min(spanOf(x).order, spanOf(y).order) < -13;

/** The scene's style, with an `iterationRange` of auto taken from its plane. */
export async function styleOf(
  backends: Backends,
  scene: Scene,
  plan: PlanePlan,
  isLaidOut: boolean,
  signal: AbortSignal | undefined,
): Promise<Style> {
  const style = await resolveStyle({ ...scene, maxIter: plan.scene.maxIter }, isLaidOut, plan.dynamics.look);
  const { iterationRange } = figureKeys(scene);
  const isSampled = iterationRange === undefined ? isBeyondFloat64(plan.view) : iterationRange === "auto";
  if (!isSampled || !isPixelPlan(plan)) return style;
  return { ...style, iterationRange: await sampleCountRange(backends, plan, signal) };
}
