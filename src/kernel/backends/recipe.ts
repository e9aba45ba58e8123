import { type Inputs, inputsOf } from "../compile/inputs.ts";
import type { Precision, TableName } from "../compile/ir.ts";
import { compileKernel, type Kernel, type StepCost, stepCost, type Target } from "../compile/kernel.ts";
import { kernelKey } from "../compile/kernel-key.ts";
import type { Task } from "../compile/task.ts";
import type { WasmCode } from "./wasm/emit.ts";

/** All that a back end is given: how to make a kernel, and what to run it with. */
export interface Recipe {
  /** Recipes with equal keys have the same code in each precision. */
  readonly key: string;
  readonly maxIter: number;
  /** Whether a tile's result tells where each orbit ended. */
  readonly withEnds: boolean;
  /** If this is given, a tile's result is the marks that its orbits leave in so many last iterations, and no fates. */
  readonly markedIterations?: number;
  /** The most roots that a tile will bring. */
  readonly maxRoots: number;
  compile(precision: Precision, target: Target): Kernel;
  inputs(kernel: Kernel): Promise<Inputs>;
  /** The cost of one of the `maxIter` steps, with tables of so many rows. */
  cost(kernel: Kernel, rows: Record<TableName, number>): StepCost;
  /** Without these, a back end puts the kernel into its loop for iterative methods. */
  readonly loops?: OwnLoops;
}

/** Another loop around a kernel, such as a flow's time steps, in each language that can hold it. */
export interface OwnLoops {
  wasm(kernel: Kernel): WasmCode;
  /** The whole source. Its labels and counts are exactly those of the WebAssembly, since work moves between the two. */
  c(kernel: Kernel): Promise<string>;
  /** A recipe without a shader is for the CPU alone. */
  wgsl?(kernel: Kernel): string;
  /** What the shader keeps of each start. */
  readonly stateBytes?: number;
}

/** The recipe of an iterative method. */
export const recipeOf = (task: Task): Recipe => ({
  key: kernelKey(task),
  maxIter: task.rule.maxIter,
  withEnds: task.withEnds,
  maxRoots: task.slots.roots,
  compile: (precision, target) => compileKernel(task, precision, target),
  inputs: (kernel) => inputsOf(kernel, task),
  cost: stepCost,
});

/** The name under which a back end keeps what it has compiled. */
export const codeKey = (recipe: Recipe, precision: Precision): string => `${precision} ${recipe.key}`;
