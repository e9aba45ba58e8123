import type { Backends } from "../../kernel/backends/backends.ts";
import { sampleCountRange } from "../../plane/precision/draft.ts";
import type { Setup } from "../../plane/setup.ts";
import { kindOf } from "../../scene/kinds.ts";
import { figureKeys, type Scene } from "../../scene/scene.ts";
import { type ExactView, spanOf } from "../../scene/view.ts";
import { resolveStyle, type Style } from "../style.ts";
import { axisLabels } from "./looks.ts";

/** There every orbit takes many iterations to get going, and shading from the first would make the picture dark. */
const isBeyondFloat64 = ({ x, y }: ExactView): boolean => Math.min(spanOf(x).order, spanOf(y).order) < -13;

/** The scene's style, with an `iterationRange` of auto taken from its plane. */
export async function styleOf(
  backends: Backends,
  scene: Scene,
  setup: Setup,
  isLaidOut: boolean,
  signal: AbortSignal | undefined,
): Promise<Style> {
  const style = await resolveStyle(
    { ...scene, maxIter: setup.scene.maxIter },
    isLaidOut,
    axisLabels(scene, setup.task.varied, setup.flow?.unknowns),
  );
  if (kindOf(scene).shows) return style;
  const { iterationRange = isBeyondFloat64(setup.view) ? "auto" : undefined } = figureKeys(scene);
  return iterationRange === "auto"
    ? { ...style, iterationRange: await sampleCountRange(backends, setup, signal) }
    : style;
}
