import type { Kernel } from "../../compile/kernel.ts";
import type { Section } from "../../compile/schedule.ts";
import { assemble, branchIf, type Code, get, i32, loop, set, v128 } from "../wasm/binary.ts";
import type { WasmCode } from "../wasm/emit.ts";
import { INTEGERS, increase, type Place, parameter, SectionEmitter } from "../wasm/emit-section.ts";
import { PARAMETERS } from "../wasm/layout.ts";
import { FIRST_STATE_INPUT, inputCount, STRETCHES } from "./layout.ts";

/** A function that takes `count` stretches one pixel further. Its columns are at `states`. */
export function emitWalkWasm(kernel: Kernel): WasmCode {
  const { start, step, finish, stateSize } = kernel;
  // The state is long enough to keep the processor busy with one vector.
  const e = new SectionEmitter(kernel, 1);
  const column = (index: number): Place => {
    const [address] = e.floatsIn(parameter("states"), 0);
    return [address, index * STRETCHES * Float64Array.BYTES_PER_ELEMENT];
  };
  const run = ({ inputs, statements, outputs }: Section, firstColumn: number, stored: number): Code => [
    inputs.map((input) => set(e.local(`state${input}`, 0), v128.load(...column(input)))),
    e.statements(statements),
    outputs.slice(0, stored).map((output, k) => v128.store(...column(firstColumn + k), e.read(output, 0))),
  ];
  const body = loop(
    run(start, FIRST_STATE_INPUT, stateSize),
    loop(run(step, FIRST_STATE_INPUT, stateSize), branchIf(0, v128.anyTrue(e.read(step.outputs[stateSize], 0)))),
    run(finish, inputCount(kernel), finish.outputs.length),
    increase(INTEGERS.done, e.lanes.count),
    branchIf(0, i32.lt(get(INTEGERS.done), parameter("count"))),
  );
  const loads = e.loadFixed();
  const bytes = assemble({
    parameters: PARAMETERS.length,
    integers: Object.keys(INTEGERS).length,
    body: [loads, body],
    vectors: e.vectorLocals,
  });
  return { bytes, constants: e.constants };
}
