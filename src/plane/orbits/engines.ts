import type { Backends } from "../../kernel/backends/backends.ts";
import type { Engine, Engines } from "../../kernel/backends/engine.ts";
import type { GpuPrecision } from "../../kernel/backends/gpu/backend.ts";
import { recipeOf } from "../../kernel/backends/recipe.ts";
import { referenceEngine } from "../../kernel/backends/reference.ts";
import type { Task } from "../../kernel/compile/task.ts";
import { type Choice, isCpu } from "../precision/precisions.ts";
import { needsEngineForEachValue, valueByValue } from "./each-value.ts";

/** Below this estimate, starting threads or a GPU takes longer than the work. */
export const SMALL_SECONDS = 0.04;

/** For an engine that has no threads to choose from. */
export const alone = (engine: Engine): Engines => ({ inline: engine, threaded: engine });

/** The starts of these engines are those of orbits, each with its value of a varied parameter. */
export async function orbitEngines(backends: Backends, task: Task, choice: Choice): Promise<Engines> {
  const { backend, precision, digits = 0 } = choice;
  if (task.varied && (backend === "reference" || needsEngineForEachValue(task)))
    return valueByValue(task, (member) => orbitEngines(backends, member, choice));
  if (precision === "multiprecision") return backends.multiprecision.engines(task, digits);
  if (backend === "reference") return alone(referenceEngine(task));
  if (isCpu(backend)) return backends[backend].engines(recipeOf(task), precision);
  return alone(await backends[backend].engine(recipeOf(task), precision as GpuPrecision));
}
