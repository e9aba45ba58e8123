import flowLoop from "../../../shaders/flow.wgsl?raw";
import { MAX_NEWTON } from "../../fde/ode/block-march.ts";
import type { Backends } from "../../kernel/backends/backends.ts";
import type { Engines } from "../../kernel/backends/engine.ts";
import type { Recipe } from "../../kernel/backends/recipe.ts";
import { withMain } from "../../kernel/backends/webgpu/emit.ts";
import { stepCost } from "../../kernel/compile/kernel.ts";
import { openSlots } from "../../kernel/compile/slots.ts";
import type { Task } from "../../kernel/compile/task.ts";
import { InputError } from "../../language/input-error.ts";
import { complex } from "../../numbers/complex.ts";
import { alone } from "../orbits/engines.ts";
import { type Choice, isCpu } from "../precision/precisions.ts";
import { emitFlow } from "./emit-wasm.ts";
import { newtonOnSlopes } from "./equilibria.ts";
import { flowKernel } from "./kernel.ts";
import { FlowReference } from "./reference.ts";
import type { Flow } from "./system.ts";
import { COLUMNS, ownWeights, weightTable } from "./weights.ts";

/** A block usually takes this many of Newton's steps. */
const NEWTON_STEPS = 4;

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
  const { system, rule, attractors } = flow;
  const { orders, steps } = system;
  const weights = ownWeights(system).map(([name, value]) => [name, complex(value)] as const);
  const task: Task = {
    iteration: newtonOnSlopes(system),
    parameters: new Map([...system.parameters, ...weights]),
    complexParameters: [],
    rule,
    listedRoots: [],
    withEnds: false,
    slots: openSlots(attractors.length),
  };
  const hasOneOrder = orders[0] === orders[1];
  const recipe: Recipe = {
    key: `flow ${hasOneOrder}`,
    compile: (format, target) => flowKernel(task, format, target),
    table: weightTable(system),
    cost: (kernel) => ({
      operations: 3 * steps + (NEWTON_STEPS / 2) * stepCost(kernel, { roots: 0, quadrature: 0 }).operations,
      passes: (steps / 2 + MAX_NEWTON + task.slots.roots + 4) / 2,
    }),
    wasm: (kernel) => emitFlow(kernel, hasOneOrder),
    wgsl: (kernel) =>
      withMain(`const WEIGHT_ROW = ${COLUMNS.length}u;\nconst MAX_NEWTON = ${MAX_NEWTON}u;\n${flowLoop}`, kernel),
    stateBytes: 16 * (steps / 2 + 1),
  };
  if (isCpu(backend)) return backends[backend].engines(task, precision === "f32" ? "f32" : "f64", recipe);
  return alone(await backends.webgpu.engine(task, "f32", recipe));
}
