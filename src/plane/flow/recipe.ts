import flowLoop from "../../../shaders/flow.wgsl?raw";
import { MAX_NEWTON } from "../../fde/ode/block-march.ts";
import type { Recipe } from "../../kernel/backends/recipe.ts";
import { withMain } from "../../kernel/backends/webgpu/emit.ts";
import { float64Inputs } from "../../kernel/compile/inputs.ts";
import { stepCost } from "../../kernel/compile/kernel.ts";
import { openSlots } from "../../kernel/compile/slots.ts";
import { withoutPlaces } from "../../language/expression.ts";
import { complex } from "../../numbers/complex.ts";
import { emitFlowWasm } from "./emit-wasm.ts";
import { flowKernel } from "./kernel.ts";
import type { Flow } from "./system.ts";
import { COLUMNS, ownWeights, weightTable } from "./weights.ts";

/** A block usually takes this many of Newton's steps. */
const NEWTON_STEPS = 4;

/** The orders, the duration and the number of steps are only in the weights, so a change of them compiles nothing. */
export function flowRecipe({ system, rule, attractors }: Flow): Recipe {
  const { orders, slopes, steps } = system;
  const ending = { rule, slots: openSlots(attractors.length) };
  const hasOneOrder = orders[0] === orders[1];
  const shape = [slopes, hasOneOrder, attractors.length, rule.escapeRadius === undefined];
  return {
    key: `flow ${JSON.stringify(shape, withoutPlaces)}`,
    maxIter: steps,
    withEnds: false,
    maxRoots: attractors.length,
    compile: (precision, target) => flowKernel(slopes, ending, precision, target),
    async inputs(kernel) {
      const weights = ownWeights(system).map(([name, value]) => [name, complex(value)] as const);
      const parameters = new Map([...system.parameters, ...weights]);
      // The weights of the past take the place of a quadrature rule.
      return { ...float64Inputs(kernel, ending, parameters), quadrature: weightTable(system) };
    },
    cost: (kernel) => ({
      operations: 3 * steps + (NEWTON_STEPS / 2) * stepCost(kernel, { roots: 0, quadrature: 0 }).operations,
      passes: (steps / 2 + MAX_NEWTON + attractors.length + 4) / 2,
    }),
    loops: {
      wasm: (kernel) => emitFlowWasm(kernel, hasOneOrder),
      c: async (kernel) => (await import("./emit-c.ts")).emitFlowC(kernel, hasOneOrder),
      wgsl: (kernel) =>
        withMain(`const WEIGHT_ROW = ${COLUMNS.length}u;\nconst MAX_NEWTON = ${MAX_NEWTON}u;\n${flowLoop}`, kernel),
      stateBytes: 16 * (steps / 2 + 1),
    },
  };
}
