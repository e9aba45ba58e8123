import type { Backends } from "../../kernel/backends/backends.ts";
import type { Engines, Fates } from "../../kernel/backends/engine.ts";
import { FORMATS } from "../../kernel/compile/ir.ts";
import { resolves } from "../../kernel/tiles/grid.ts";
import { enginesFor } from "../engines.ts";
import { type Setup, spread } from "../setup.ts";
import { heldToFloat64 } from "../subject.ts";
import { Tracer } from "../tracer.ts";
import { headStartEngines } from "./head-start.ts";
import { ampleDigits, type Choice, inDigits, isDeep, namedChoice } from "./precisions.ts";

/** A precision on the CPU that the spacing alone suggests. No trial has checked it, so nothing final comes of it. */
function draftChoice({ scene, task, flow, resolution }: Setup): Choice {
  const named = namedChoice(scene);
  if (named) return named.precision === "multiprecision" ? named : { ...named, backend: "wasm" };
  if (!isDeep(resolution) || heldToFloat64({ task, flow })) return { backend: "wasm", precision: "f64" };
  const atScale = { ...resolution, bits: resolution.bitsAtScale };
  const precision = (["f64", "dd"] as const).find((one) => resolves(atScale, FORMATS[one], 2));
  return precision ? { backend: "wasm", precision } : inDigits(ampleDigits(resolution));
}

export async function draftEngines(backends: Backends, setup: Setup, tracer: Tracer): Promise<Engines> {
  const choice = draftChoice(setup);
  const ahead = choice.digits ? await headStartEngines(backends, setup, choice, tracer) : undefined;
  return ahead ?? enginesFor(backends, setup, choice);
}

/** Iteration counts between which nearly all converged pixels lie, with a little room below. */
function countRange({ label, iterations }: Fates, maxIter: number): [low: number, high: number] {
  const counts = iterations.filter((_, k) => label[k] >= 0).sort();
  if (counts.length === 0) return [0, maxIter];
  const [low, high] = [0.01, 0.99].map((share) => counts[Math.floor(share * counts.length)]);
  return [Math.max(0, low - 1), high + 1];
}

/** From a few samples, which depend on the view and not on the size. */
export async function sampleCountRange(
  backends: Backends,
  setup: Setup,
  signal?: AbortSignal,
): Promise<[number, number]> {
  const tracer = new Tracer(setup.registry, setup.task.rule, signal);
  const { inline } = await draftEngines(backends, setup, tracer);
  const side = inline.backend === "reference" ? 8 : 24;
  const { grid } = spread({ ...setup, scene: { ...setup.scene, grid: "centers" } }, [side, side]);
  return countRange(await tracer.trace(inline, grid), setup.task.rule.maxIter);
}
