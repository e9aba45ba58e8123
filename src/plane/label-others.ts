import type { Backends } from "../kernel/backends/backends.ts";
import { type Engine, isGpu } from "../kernel/backends/engine.ts";
import type { Starts } from "../kernel/backends/starts.ts";
import type { Traced } from "../kernel/tiles/traced.ts";
import { type Choice, hasShortRange, inDigits } from "./precision/precisions.ts";
import type { Setup } from "./setup.ts";
import { Stepper } from "./stepper.ts";

/** Gives the pixels that reach other attractors their labels, if the scene asks for that. `engine` computed the fates. */
export async function labelOthers(
  backends: Backends,
  { others, scene, task }: Setup,
  engine: Engine,
  { starts, fates, signal }: { starts: Starts; fates: Traced; signal: AbortSignal | undefined },
): Promise<void> {
  // Float32 that was only chosen for its speed has passed no trial on orbits this long.
  const isFree = scene.backend === "auto" && scene.precision === "auto" && hasShortRange(engine);
  // A GPU that is only chosen may be lost, and these few orbits do not need it.
  const backend = scene.backend === "auto" && isGpu(engine.backend) ? "wasm" : engine.backend;
  const choice: Choice = engine.digits
    ? inDigits(engine.digits)
    : { backend, precision: isFree ? "f64" : engine.precision };
  await others?.label(new Stepper(backends, task, choice, signal), starts, fates);
}
