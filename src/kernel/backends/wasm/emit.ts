import { LIMITS } from "../../../limits.ts";
import { type Kernel, statementsOf, type Target } from "../../compile/kernel.ts";
import { SERIES } from "../../compile/series.ts";
import { kernelTooLong } from "../../compile/too-long.ts";
import { assemble, branchIf, type Code, get, i32, i64, loop, set, v128, when } from "./binary.ts";
import { GroupEmitter } from "./emit-group.ts";
import { INTEGERS, parameter, SectionEmitter } from "./emit-section.ts";
import { MAX_INTERLEAVE, PARAMETERS, PARKED, type Parameter, TOTAL_SHIFT, VECTOR_BYTES } from "./layout.ts";

/** WebAssembly rounds each operation as it is written, so nothing needs hiding from it. */
export const WASM: Target = { expansions: { ...SERIES, opaque: (_, value) => value }, rechecksEnds: true };

export interface WasmCode {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** To be stored after the kernel's fixed values. */
  readonly constants: readonly number[];
}

/** A function that takes a list of orbits through a round, one group of interleaved vectors at a time. */
export function emitWasm(kernel: Kernel): WasmCode {
  const size = statementsOf(kernel).length + kernel.fixed.length;
  if (size > LIMITS.kernelOperations) throw kernelTooLong(size);
  // The longer the step, the sooner its vectors spill x86's sixteen registers, which costs more than their overlap gains.
  const { length } = kernel.step.statements;
  const interleave = size > 6000 ? 1 : length > 100 ? 2 : length > 40 ? 3 : MAX_INTERLEAVE;
  const e = new SectionEmitter(kernel, interleave);
  const group = new GroupEmitter(e, kernel);
  return overGroups(e, [group.enter(), group.iterate(), group.leave()]);
}

/** The module that runs some code for each group of starts, and then adds up their labels and iterations. */
export function overGroups(e: SectionEmitter, group: Code): WasmCode {
  const body = loop(
    group,
    set(INTEGERS.done, i32.add(get(INTEGERS.done), i32.constant(e.interleave * e.lanes.count))),
    branchIf(0, i32.lt(get(INTEGERS.done), parameter("count"))),
  );
  const totals = addUp(e);
  const bytes = assemble({
    parameters: PARAMETERS.length,
    integers: Object.keys(INTEGERS).length,
    body: [e.loadFixed(), body, totals],
    vectors: e.vectorLocals,
  });
  return { bytes, constants: e.constants };
}

/** So many starts that have one label are added at once. */
const STRETCH = 16;

/** Adds each start to its label's total, and lists the parked ones. In JavaScript this would take a tenth as long as Newton's method itself. */
function addUp(e: SectionEmitter): Code {
  const done = get(INTEGERS.done);
  const entry = (array: Parameter): Code => i32.add(parameter(array), i32.mul(done, i32.constant(4)));
  const vectors = (array: Parameter): Code[] =>
    Array.from({ length: STRETCH / 4 }, (_, k) => v128.load(entry(array), k * VECTOR_BYTES));
  const [label, total, sum] = [i32.load(entry("label")), get(INTEGERS.row), e.local("sum", 0)];
  const add = (count: number, iterations: Code): Code => [
    set(INTEGERS.row, i32.add(parameter("totals"), i32.mul(label, i32.constant(8)))),
    i64.store(total, i64.add(i64.load(total), i64.add(i64.shifted(count, TOTAL_SHIFT), i64.fromUnsigned(iterations)))),
    set(INTEGERS.done, i32.add(done, i32.constant(count))),
  ];
  const differences = vectors("label").map((labels) => v128.xor(labels, v128.splat32(label)));
  const isShort = i32.lt(parameter("count"), i32.add(done, i32.constant(STRETCH)));
  const isParked = i32.eq(label, i32.constant(PARKED));
  const goesOn = i32.lt(done, parameter("count"));
  return [
    set(INTEGERS.done, i32.constant(0)),
    loop(
      when(
        i32.add(i32.add(isShort, isParked), v128.anyTrue(differences.reduce((a, b) => v128.or(a, b)))),
        loop(
          i32.store(parameter("parked"), done),
          set(PARAMETERS.indexOf("parked"), i32.add(parameter("parked"), i32.mul(isParked, i32.constant(4)))),
          add(1, i32.load(entry("iterations"))),
          branchIf(0, i32.mul(goesOn, i32.and(done, i32.constant(STRETCH - 1)))),
        ),
        [
          set(
            sum,
            vectors("iterations").reduce((a, b) => v128.add32(a, b)),
          ),
          add(
            STRETCH,
            [0, 1, 2, 3].map((lane) => v128.lane32(get(sum), lane)).reduce((a, b) => i32.add(a, b)),
          ),
        ],
      ),
      branchIf(0, goesOn),
    ),
  ];
}
