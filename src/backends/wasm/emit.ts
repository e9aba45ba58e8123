import { type Kernel, statementsOf, type Target } from "../../compile/kernel.ts";
import type { Section } from "../../compile/schedule.ts";
import { SERIES } from "../../compile/series.ts";
import { STATE_SIZE, VARIED_INPUT } from "../../compile/task.ts";
import { InputError } from "../../language/input-error.ts";
import { OUTCOMES } from "../../language/stop-rule.ts";
import { assemble, block, branchIf, type Code, get, i32, i64, loop, set, v128 } from "./binary.ts";
import { INTEGERS, parameter, SectionEmitter } from "./emit-section.ts";
import { MAX_INTERLEAVE, PARAMETERS, type Parameter, RECORD_OFFSET, TOTAL_SHIFT, VECTOR_BYTES } from "./layout.ts";

/** WebAssembly rounds each operation as it is written, so nothing needs hiding from it. */
export const WASM: Target = { expansions: { ...SERIES, opaque: (_, value) => value }, rechecksEnds: true };

export interface WasmCode {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** To be stored after the kernel's fixed values. */
  readonly constants: readonly number[];
}

/** Engines allow 50000 locals in a function. */
const MAX_VALUES = 45000;

/** A function that follows a list of starts, one group of interleaved vectors at a time. */
export function emitWasm(kernel: Kernel): WasmCode {
  const size = statementsOf(kernel).length + kernel.fixed.length;
  if (size > MAX_VALUES) {
    const reason = `one iteration takes ${size} operations, and a kernel holds ${MAX_VALUES}`;
    throw new InputError(`${reason}; simplify the formula, or use the backend "reference"`, ["f"]);
  }
  // In all but the shortest steps, four vectors spill x86's sixteen registers, which costs more than their overlap gains.
  const interleave = size > 6000 ? 1 : kernel.step.statements.length > 40 ? 2 : MAX_INTERLEAVE;
  const e = new SectionEmitter(kernel, interleave);
  const y = i32.add(parameter("y"), i32.mul(get(INTEGERS.done), parameter("yStride")));
  const loadStarts = (first: number, offset: Code): Code =>
    e.each((v) =>
      [floatsOf(e, "x", v)[0], y].map((address, axis) =>
        set(e.local(`state${first + axis}`, v), v128.load(i32.add(address, offset), v * VECTOR_BYTES)),
      ),
    );
  const loadWords = (first: number, offset: Code): Code => [
    loadStarts(first, offset),
    kernel.stateSize > STATE_SIZE ? loadStarts(first + STATE_SIZE, i32.add(offset, parameter("lowOffset"))) : [],
  ];
  const body = loop(
    loadWords(0, i32.constant(0)),
    kernel.isVaried ? loadWords(VARIED_INPUT, parameter("variedOffset")) : [],
    advance(e, kernel.start, kernel.stateSize),
    iterate(e, kernel),
    set(INTEGERS.done, i32.add(get(INTEGERS.done), i32.constant(interleave * e.lanes.count))),
    branchIf(0, i32.lt(get(INTEGERS.done), parameter("count"))),
  );
  const bytes = assemble({
    parameters: PARAMETERS.length,
    integers: Object.keys(INTEGERS).length,
    body: [e.loadFixed(), body, addUp()],
    vectors: e.vectorLocals,
  });
  return { bytes, constants: e.constants };
}

/** The address and offset of a vector of the current group, in an array of entries of so many bytes. */
function entriesOf(e: SectionEmitter, array: Parameter, v: number, bytes: number): [Code, number] {
  return [i32.add(parameter(array), i32.mul(get(INTEGERS.done), i32.constant(bytes))), v * e.lanes.count * bytes];
}

const floatsOf = (e: SectionEmitter, array: Parameter, v: number): [Code, number] =>
  entriesOf(e, array, v, VECTOR_BYTES / e.lanes.count);

/** Runs a section and makes its first outputs the state. */
function advance(e: SectionEmitter, { statements, outputs }: Section, stateSize: number): Code {
  return [e.statements(statements), e.assign("state", outputs.slice(0, stateSize))];
}

/**
 * Steps until every lane has ended. Whenever one may have, the results of all running lanes are written. A lane that has
 * ended is left to run on, which keeps selects out of the loop and leaves the registers to the step.
 */
function iterate(e: SectionEmitter, { step, finish, stateSize }: Kernel): Code {
  const iteration = get(INTEGERS.iteration);
  const belowLimit = i32.lt(iteration, parameter("maxIter"));
  const running = (v: number): Code => get(e.local("running", v));
  const anyOf = (mask: (v: number) => Code): Code => v128.anyTrue(e.each(mask).reduce((a, b) => v128.or(a, b)));
  const write = (where: [Code, number], v: number, value: Code): Code =>
    v128.store(...where, v128.select(running(v), value, v128.load(...where)));
  const record = (k: number, v: number): [Code, number] => [
    i32.constant(0),
    RECORD_OFFSET + (2 * v + k) * VECTOR_BYTES,
  ];
  const [label, ...end] = finish.outputs;
  const goesOn = (v: number): Code => e.lanes.operation("eq", e.read(label, v), e.constant(OUTCOMES.limit));
  return [
    e.each((v) => set(e.local("running", v), v128.splat32(i32.constant(-1)))),
    set(INTEGERS.iteration, i32.constant(0)),
    loop(
      set(INTEGERS.iteration, i32.add(iteration, i32.constant(1))),
      advance(e, step, stateSize),
      block(
        branchIf(
          0,
          anyOf((v) => v128.and(e.read(step.outputs[stateSize], v), running(v))),
        ),
        branchIf(1, belowLimit),
      ),
      e.statements(finish.statements),
      e.each((v) => [
        write(record(0, v), v, e.read(label, v)),
        write(record(1, v), v, e.lanes.fromInteger(iteration)),
        end.map((part, k) => write(floatsOf(e, k === 0 ? "endX" : "endY", v), v, e.read(part, v))),
        set(e.local("running", v), v128.and(running(v), goesOn(v))),
      ]),
      branchIf(0, i32.mul(belowLimit, anyOf(running))),
    ),
    e.each((v) => [
      e.lanes.storeIntegers(...entriesOf(e, "label", v, 4), v128.load(...record(0, v))),
      e.lanes.storeIntegers(...entriesOf(e, "iterations", v, 4), v128.load(...record(1, v))),
    ]),
  ];
}

/** Adds each start to its label's total. In JavaScript this would take a tenth as long as Newton's method itself. */
function addUp(): Code {
  const entry = (array: Parameter): Code => i32.add(parameter(array), i32.mul(get(INTEGERS.done), i32.constant(4)));
  const total = get(INTEGERS.row);
  return [
    set(INTEGERS.done, i32.constant(0)),
    loop(
      set(INTEGERS.row, i32.add(parameter("totals"), i32.mul(i32.load(entry("label")), i32.constant(8)))),
      i64.store(
        total,
        i64.add(i64.load(total), i64.add(i64.powerOfTwo(TOTAL_SHIFT), i64.loadUnsigned32(entry("iterations")))),
      ),
      set(INTEGERS.done, i32.add(get(INTEGERS.done), i32.constant(1))),
      branchIf(0, i32.lt(get(INTEGERS.done), parameter("count"))),
    ),
  ];
}
