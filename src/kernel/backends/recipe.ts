import type { Table } from "../compile/inputs.ts";
import type { Precision } from "../compile/ir.ts";
import type { Kernel, StepCost, Target } from "../compile/kernel.ts";
import type { WasmCode } from "./wasm/emit.ts";

/** Another loop than an iterative method's, such as a flow's time steps. The back ends run it as they run their own. */
export interface Recipe {
  /** What its code depends on, beside the task's own key. */
  readonly key: string;
  compile(precision: Precision, target: Target): Kernel;
  /** The device is given this table in the place of the quadrature's. */
  readonly table: Table;
  /** The cost of one of the task's `maxIter` steps. */
  cost(kernel: Kernel): StepCost;
  wasm(kernel: Kernel): WasmCode;
  wgsl(kernel: Kernel): string;
  /** What a shader keeps of each start. */
  readonly stateBytes: number;
}
