import type { Backends } from "../../kernel/backends/backends.ts";
import type { Engines } from "../../kernel/backends/engine.ts";
import { InputError } from "../../language/input-error.ts";
import { alone } from "../orbits/engines.ts";
import { type Choice, isCpu } from "../precision/precisions.ts";
import { flowRecipe } from "./recipe.ts";
import { FlowReference } from "./reference.ts";
import type { Flow } from "./system.ts";

export function checkChoice({ backend, precision }: { backend: string; precision: string }): void {
  if (backend === "webgl" || backend === "gpujs")
    throw new InputError(`a flow needs memory for its past, which ${backend} lacks; use "wasm" or "webgpu"`, [
      "backend",
    ]);
  if (!["auto", "f32", "f64"].includes(precision))
    throw new InputError(
      "a flow is computed in f32 or f64, since its steps are far less exact than those; choose one",
      ["precision"],
    );
}

export async function flowEngines(backends: Backends, flow: Flow, { backend, precision }: Choice): Promise<Engines> {
  checkChoice({ backend, precision });
  if (backend === "reference") return alone(new FlowReference(flow).engine());
  const recipe = flowRecipe(flow);
  if (isCpu(backend)) return backends[backend].engines(recipe, precision === "f32" ? "f32" : "f64");
  return alone(await backends.webgpu.engine(recipe, "f32"));
}
