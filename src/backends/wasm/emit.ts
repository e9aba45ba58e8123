import { type Kernel, STATE_SIZE, statementsOf } from "../../compile/kernel.ts";
import type { Section } from "../../compile/schedule.ts";
import { InputError } from "../../language/input-error.ts";
import { assemble, block, branch, branchIf, type Code, get, i32, loop, set, v128, when } from "./binary.ts";
import { INTEGERS, ORIGIN, parameter, SectionEmitter } from "./emit-section.ts";
import { MAX_INTERLEAVE, PARAMETERS, RECORD_OFFSET, RECORD_VECTORS, VECTOR_BYTES } from "./layout.ts";

export interface WasmCode {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** To be stored after the kernel's fixed values. */
  readonly constants: readonly number[];
}

/** Engines allow 50000 locals in a function. */
const MAX_STATEMENTS = 45000;

const STATE = Array.from({ length: STATE_SIZE }, (_, index) => index);

/** A function that follows a list of starts, one group of interleaved vectors at a time. */
export function emitWasm(kernel: Kernel): WasmCode {
  const size = statementsOf(kernel).length;
  if (size > MAX_STATEMENTS) {
    const reason = `one iteration takes ${size} operations, and a kernel holds ${MAX_STATEMENTS}`;
    throw new InputError(`${reason}; simplify the formula, or use the backend "reference"`, ["f"]);
  }
  const interleave = size < 6000 ? MAX_INTERLEAVE : 1;
  const e = new SectionEmitter(kernel, interleave);
  const laneBytes = VECTOR_BYTES / e.lanes.count;
  const address = (array: Parameters<typeof parameter>[0], bytes: number): Code =>
    i32.add(parameter(array), i32.mul(get(INTEGERS.done), i32.constant(bytes)));

  const load = e.each((v) =>
    (["x", "y"] as const).map((axis, k) =>
      set(e.local(`state${k}`, v), v128.load(address(axis, laneBytes), v * VECTOR_BYTES)),
    ),
  );
  const [label, ...end] = kernel.finish.outputs;
  const store = e.each((v) => [
    e.lanes.storeIntegers(address("label", 4), v * e.lanes.count * 4, e.read(label, v)),
    e.lanes.storeIntegers(address("iterations", 4), v * e.lanes.count * 4, recorded(STATE_SIZE, v)),
    end.map((part, k) => v128.store(address(k === 0 ? "endX" : "endY", laneBytes), v * VECTOR_BYTES, e.read(part, v))),
  ]);
  const body = loop(
    load,
    advance(e, kernel.start),
    iterate(e, kernel.step),
    e.statements(kernel.finish.statements),
    store,
    set(INTEGERS.done, i32.add(get(INTEGERS.done), i32.constant(interleave * e.lanes.count))),
    branchIf(0, i32.lt(get(INTEGERS.done), parameter("count"))),
  );
  const integers = Object.keys(INTEGERS).length;
  const bytes = assemble({
    parameters: PARAMETERS.length,
    integers,
    body: [e.loadFixed(), body],
    vectors: e.vectorLocals,
  });
  return { bytes, constants: e.constants };
}

/** Runs a section and makes its first outputs the state. They pass through the stack, since they may be the old state. */
function advance(e: SectionEmitter, { statements, outputs }: Section): Code {
  return [
    e.statements(statements),
    e.each((v) => [
      STATE.map((k) => e.read(outputs[k], v)),
      STATE.map((k) => set(e.local(`state${k}`, v), [])).reverse(),
    ]),
  ];
}

const recordAt = (entry: number, vector: number): number =>
  RECORD_OFFSET + (vector * RECORD_VECTORS + entry) * VECTOR_BYTES;
const recorded = (entry: number, vector: number): Code => v128.load(ORIGIN, recordAt(entry, vector));

/**
 * Steps until every lane has ended, and leaves each lane's last state. A lane that has ended is recorded in memory and
 * then left to run on, which keeps selects out of the loop and leaves the registers to the step.
 */
function iterate(e: SectionEmitter, step: Section): Code {
  const iteration = get(INTEGERS.iteration);
  const isLast = i32.eq(iteration, parameter("maxIter"));
  const running = (v: number): Code => get(e.local("running", v));
  const ends = (v: number): Code => e.read(step.outputs[STATE_SIZE], v);
  const anyOf = (mask: (v: number) => Code): Code => v128.anyTrue(e.each(mask).reduce((a, b) => v128.or(a, b)));
  const record = (v: number): Code =>
    [...STATE.map((k) => get(e.local(`state${k}`, v))), e.lanes.fromInteger(iteration)].map((value, entry) =>
      v128.store(ORIGIN, recordAt(entry, v), v128.select(running(v), value, recorded(entry, v))),
    );
  return [
    e.each((v) => set(e.local("running", v), v128.splat32(i32.constant(-1)))),
    set(INTEGERS.iteration, i32.constant(0)),
    block(
      loop(
        set(INTEGERS.iteration, i32.add(iteration, i32.constant(1))),
        advance(e, step),
        when(
          i32.or(
            isLast,
            anyOf((v) => v128.and(ends(v), running(v))),
          ),
          e.each((v) => [record(v), set(e.local("running", v), v128.andNot(running(v), ends(v)))]),
          branchIf(2, i32.or(isLast, i32.isZero(anyOf(running)))),
        ),
        branch(0),
      ),
    ),
    e.each((v) => STATE.map((k) => set(e.local(`state${k}`, v), recorded(k, v)))),
  ];
}
