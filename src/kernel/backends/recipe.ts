import type { Table } from "../compile/inputs.ts";
import type { Precision } from "../compile/ir.ts";
import type { Kernel, Target } from "../compile/kernel.ts";
import type { WasmCode } from "./wasm/emit.ts";

/** For starts that are followed by another loop than an iterative method's. The back ends run it as they run theirs. */
export interface Recipe {
  /** What its code depends on, beside the task's own key. */
  readonly key: string;
  compile(precision: Precision, target: Target): Kernel;
  /** In the place of the quadrature's. */
  readonly table: Table;
  /** Of one of the task's `maxIter` steps. */
  cost(kernel: Kernel): { operations: number; passes: number };
  wasm(kernel: Kernel): WasmCode;
  wgsl(kernel: Kernel): string;
  /** What a shader keeps of each start. */
  readonly stateBytes: number;
}
