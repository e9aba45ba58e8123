import type { Backends } from "../kernel/backends/backends.ts";
import type { Engine, Engines } from "../kernel/backends/engine.ts";
import type { GpuPrecision } from "../kernel/backends/gpu/backend.ts";
import { multiprecisionEngine, referenceEngine } from "../kernel/backends/reference.ts";
import type { Task } from "../kernel/compile/task.ts";
import { needsEngineForEachValue, valueByValue } from "./each-value.ts";
import { overPixels } from "./pixel-orbits.ts";
import type { Choice } from "./precision/precisions.ts";
import type { Study } from "./study.ts";

/** Their starts are the coordinates of pixels, whatever those mean in the scene's kind. */
export async function enginesFor(backends: Backends, study: Study, choice: Choice): Promise<Engines> {
  if (study.flow) return study.flow.engines(backends, choice);
  const { inline, threaded } = await orbitEngines(backends, study.task, choice);
  return { inline: overPixels(inline, study), threaded: overPixels(threaded, study, backends) };
}

/** Their starts are those of orbits, each with its value of a varied parameter. */
export async function orbitEngines(backends: Backends, task: Task, choice: Choice): Promise<Engines> {
  const { backend, precision, digits = 0 } = choice;
  if (task.varied && (backend === "reference" || needsEngineForEachValue(task)))
    return valueByValue(task, (member) => orbitEngines(backends, member, choice));
  const alone = (engine: Engine): Engines => ({ inline: engine, threaded: engine });
  if (precision === "multiprecision") return alone(await multiprecisionEngine(task, digits));
  if (backend === "reference") return alone(referenceEngine(task));
  if (backend === "wasm") return backends.wasm.engines(task, precision);
  return alone(await backends[backend].engine(task, precision as GpuPrecision));
}

/** Below this estimate, starting threads or a GPU takes longer than the work. */
export const SMALL_SECONDS = 0.04;
