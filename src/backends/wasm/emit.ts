import { type Kernel, STATE_SIZE, statementsOf } from "../../compile/kernel.ts";
import type { Section } from "../../compile/schedule.ts";
import { InputError } from "../../language/input-error.ts";
import { assemble, block, branch, branchIf, type Code, get, i32, loop, set, v128, when } from "./binary.ts";
import { INTEGERS, parameter, SectionEmitter } from "./emit-section.ts";
import { PARAMETERS, VECTOR_BYTES } from "./layout.ts";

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
  const interleave = size < 1500 ? 4 : size < 6000 ? 2 : 1;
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
    e.lanes.storeIntegers(address("iterations", 4), v * e.lanes.count * 4, get(e.local("iterations", v))),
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
  const bytes = assemble({ parameters: PARAMETERS.length, integers, vectors: e.vectorLocals, body });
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

/**
 * Steps until every lane has ended, and leaves each lane's last state. A lane that has ended is recorded and then left to
 * run on, which keeps selects out of the chain from one iterate to the next.
 */
function iterate(e: SectionEmitter, step: Section): Code {
  const named = (name: string, v: number): Code => get(e.local(name, v));
  const anyOf = (name: string): Code => v128.anyTrue(e.each((v) => named(name, v)).reduce((a, b) => v128.or(a, b)));
  const record = (name: string, v: number, value: Code): Code =>
    set(e.local(name, v), v128.select(named("ending", v), value, named(name, v)));
  const iteration = get(INTEGERS.iteration);
  const isLast = v128.splat32(i32.sub(i32.constant(0), i32.eq(iteration, parameter("maxIter"))));
  return [
    e.each((v) => set(e.local("running", v), v128.splat32(i32.constant(-1)))),
    set(INTEGERS.iteration, i32.constant(0)),
    block(
      loop(
        set(INTEGERS.iteration, i32.add(iteration, i32.constant(1))),
        advance(e, step),
        e.each((v) =>
          set(
            e.local("ending", v),
            v128.and(v128.or(e.read(step.outputs[STATE_SIZE], v), isLast), named("running", v)),
          ),
        ),
        when(
          anyOf("ending"),
          e.each((v) => [
            STATE.map((k) => record(`last${k}`, v, named(`state${k}`, v))),
            record("iterations", v, e.lanes.fromInteger(iteration)),
            set(e.local("running", v), v128.andNot(named("running", v), named("ending", v))),
          ]),
          branchIf(2, i32.isZero(anyOf("running"))),
        ),
        branch(0),
      ),
    ),
    e.each((v) => STATE.map((k) => set(e.local(`state${k}`, v), named(`last${k}`, v)))),
  ];
}
