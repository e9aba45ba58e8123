import type { Recipe } from "../../../kernel/backends/recipe.ts";
import { inputsOf } from "../../../kernel/compile/inputs.ts";
import { stepCost } from "../../../kernel/compile/kernel.ts";
import { kernelKey } from "../../../kernel/compile/kernel-key.ts";
import { openSlots } from "../../../kernel/compile/slots.ts";
import type { Task } from "../../../kernel/compile/task.ts";
import { complex } from "../../../numbers/complex.ts";
import type { Dots } from "../dots.ts";
import { emitBinningWasm } from "./emit-wasm.ts";
import { binningKernel, viewName } from "./kernel.ts";

/** Each orbit leaves a mark for each iterate after `skip` that is in view, and the mark is the number of the pixel. */
export function binningRecipe(method: Task, skip: number, { cells, size }: Pick<Dots, "cells" | "size">): Recipe {
  const parameters = new Map(method.parameters);
  for (const [k, axis] of (["x", "y"] as const).entries()) {
    parameters.set(viewName(axis, "low"), complex(cells[axis][0]));
    parameters.set(viewName(axis, "high"), complex(cells[axis][1]));
    parameters.set(viewName(axis, "samples"), complex(size[k]));
  }
  const rule = { ...method.rule, stop: "root", goal: "none" } as const;
  const task: Task = { ...method, parameters, rule, withEnds: false, slots: openSlots(1) };
  return {
    key: `binning ${kernelKey(task)}`,
    maxIter: rule.maxIter,
    markedIterations: rule.maxIter - skip,
    withEnds: false,
    maxRoots: 1,
    compile: (_, target) => binningKernel(task, target),
    inputs: (kernel) => inputsOf(kernel, task),
    cost: stepCost,
    loops: {
      wasm: emitBinningWasm,
      c: async (kernel) => (await import("./emit-c.ts")).emitBinningC(kernel),
    },
  };
}
