// Quick looks at a plane, in a precision that no trial has checked. Nothing final comes of them.

import type { Backends } from "../../kernel/backends/backends.ts";
import type { Engines, Fates } from "../../kernel/backends/engine.ts";
import { FORMATS } from "../../kernel/compile/ir.ts";
import { resolves } from "../../kernel/tiles/grid.ts";
import { Tracer } from "../pixels/tracer.ts";
import { type PixelPlan, spread } from "../plan.ts";
import { headStartEngines } from "./head-start.ts";
import { ampleDigits, type Choice, cpuFloat64, cpuOf, inDigits, isDeep, namedChoice } from "./precisions.ts";

/** The precision on the CPU that the spacing alone suggests. */
function draftChoice({ scene, dynamics, resolution }: PixelPlan): Choice {
  const named = namedChoice(scene);
  if (named) return named.precision === "multiprecision" ? named : { ...named, backend: cpuOf(scene) };
  if (!isDeep(resolution) || dynamics.computation.heldToFloat64) return cpuFloat64(scene);
  const atScale = { ...resolution, bits: resolution.bitsAtScale };
  const precision = (["f64", "dd"] as const).find((one) => resolves(atScale, FORMATS[one], 2));
  return precision ? { backend: cpuOf(scene), precision } : inDigits(ampleDigits(resolution));
}

export async function draftEngines(backends: Backends, plan: PixelPlan, tracer: Tracer): Promise<Engines> {
  const choice = draftChoice(plan);
  const ahead = choice.digits ? await headStartEngines(backends, plan, choice, tracer) : undefined;
  return ahead ?? plan.dynamics.computation.engines(backends, choice);
}

/** The samples each way from which a range of counts is taken. */
const SAMPLES = { kernel: 24, reference: 8 };

/** The counts between which nearly all converged pixels lie. The samples depend on the view and not on the size. */
export async function sampleCountRange(
  backends: Backends,
  plan: PixelPlan,
  signal?: AbortSignal,
): Promise<[low: number, high: number]> {
  const { labels, rule } = plan.dynamics;
  const tracer = new Tracer(backends, labels, rule, signal);
  const { inline } = await draftEngines(backends, plan, tracer);
  const side = inline.backend === "reference" ? SAMPLES.reference : SAMPLES.kernel;
  const { grid } = spread({ ...plan, scene: { ...plan.scene, grid: "centers" } }, [side, side]);
  return countRange(await tracer.trace(inline, grid), rule.maxIter);
}

function countRange({ label, iterations }: Fates, maxIter: number): [low: number, high: number] {
  const counts = iterations.filter((_, k) => label[k] >= 0).sort();
  if (counts.length === 0) return [0, maxIter];
  const quantile = (share: number): number => counts[Math.floor(share * counts.length)];
  return [Math.max(0, quantile(0.01) - 1), quantile(0.99) + 1];
}
