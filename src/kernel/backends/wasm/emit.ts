import { LIMITS } from "../../../limits.ts";
import { type Kernel, statementsOf, type Target } from "../../compile/kernel.ts";
import { SERIES } from "../../compile/series.ts";
import { kernelTooLong } from "../../compile/too-long.ts";
import { assemble, branchIf, type Code, get, i32, loop } from "./binary.ts";
import { GroupEmitter } from "./emit-group.ts";
import { INTEGERS, increase, parameter, SectionEmitter } from "./emit-section.ts";
import { emitTotals } from "./emit-totals.ts";
import { MAX_INTERLEAVE, PARAMETERS } from "./layout.ts";

/** WebAssembly rounds each operation as it is written, so nothing needs hiding from it. */
export const WASM: Target = { expansions: { ...SERIES, opaque: (_, value) => value }, rechecksEnds: true };

export interface WasmCode {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** These are to be stored after the kernel's fixed values. */
  readonly constants: readonly number[];
}

/** A function that takes a list of orbits through a round, one group of interleaved vectors at a time. */
export function emitWasm(kernel: Kernel): WasmCode {
  const size = statementsOf(kernel).length + kernel.fixed.length;
  if (size > LIMITS.kernelOperations) throw kernelTooLong(size);
  const e = new SectionEmitter(kernel, interleaveFor(size, kernel.step.statements.length));
  const group = new GroupEmitter(e, kernel);
  return overGroups(e, [group.enter(), group.iterate(), group.leave()]);
}

/** The longer the step, the sooner its vectors spill x86's sixteen registers, which costs more than their overlap gains. */
export function interleaveFor(kernelSize: number, stepLength: number): number {
  if (kernelSize > 6000) return 1;
  if (stepLength > 200) return 2;
  if (stepLength > 40) return 3;
  return MAX_INTERLEAVE;
}

/** The module that runs some code for each group of starts, and then adds up their labels and iterations. */
export function overGroups(e: SectionEmitter, group: Code): WasmCode {
  const body = loop(
    group,
    increase(INTEGERS.done, e.interleave * e.lanes.count),
    branchIf(0, i32.lt(get(INTEGERS.done), parameter("count"))),
  );
  const totals = emitTotals(e);
  const loads = e.loadFixed();
  const bytes = assemble({
    parameters: PARAMETERS.length,
    integers: Object.keys(INTEGERS).length,
    body: [loads, body, totals],
    vectors: e.vectorLocals,
  });
  return { bytes, constants: e.constants };
}
