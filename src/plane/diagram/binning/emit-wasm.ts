import { columnInputs } from "../../../kernel/backends/cpu/program.ts";
import {
  assemble,
  branchIf,
  type Code,
  get,
  i32,
  loop,
  set,
  v128,
  when,
} from "../../../kernel/backends/wasm/binary.ts";
import { interleaveFor, type WasmCode } from "../../../kernel/backends/wasm/emit.ts";
import {
  INTEGERS,
  increase,
  ORIGIN,
  type Place,
  parameter,
  SectionEmitter,
} from "../../../kernel/backends/wasm/emit-section.ts";
import { INTEGER_BYTES, PARAMETERS, type Parameter, VECTOR_BYTES } from "../../../kernel/backends/wasm/layout.ts";
import { NO_MARK } from "../../../kernel/backends/wasm/marks.ts";
import { type Kernel, statementsOf } from "../../../kernel/compile/kernel.ts";
import type { Section } from "../../../kernel/compile/schedule.ts";
import { STATE_SIZE } from "../../../kernel/compile/task.ts";

/** The local with the address at which the list of marks ends. */
const LIST_END = INTEGERS.spare;
const COLUMNS: readonly Parameter[] = ["x", "y", "variedX", "variedY"];

/** The function that wasm/marks.ts runs. It lists a whole group's pixels whenever one of them is in view. */
export function emitBinningWasm(kernel: Kernel): WasmCode {
  const { start, step, finish } = kernel;
  const e = new SectionEmitter(kernel, interleaveFor(statementsOf(kernel).length, step.statements.length));
  const groupSize = e.interleave * e.lanes.count;

  // The state goes from one iteration to the next through memory, or V8 would undo the interleaving.
  const words = [...Array(STATE_SIZE).keys()].filter((word) => word < 2 || step.inputs.includes(word));
  const placeOf = (word: number, v: number): Place => [ORIGIN, (word * e.interleave + v) * VECTOR_BYTES];
  const store = ({ outputs }: Section): Code =>
    words.map((word) => e.each((v) => v128.store(...placeOf(word, v), e.read(outputs[word], v))));
  const load = words.map((word) => e.each((v) => set(e.local(`state${word}`, v), v128.load(...placeOf(word, v)))));

  const { own, varied } = columnInputs(kernel);
  const loadStarts = [...own, ...varied].map((input, k) =>
    e.each((v) => set(e.local(`state${input}`, v), v128.load(...e.floatsIn(parameter(COLUMNS[k]), v)))),
  );

  const isInView = (v: number): Code => get(e.local("isInView", v));
  const anyInView = v128.anyTrue(e.each(isInView).reduce((a, b) => v128.or(a, b)));
  const isDrawn = i32.lt(parameter("begin"), get(INTEGERS.iteration));
  const mark = (v: number): Code => v128.select(isInView(v), e.read(finish.outputs[0], v), e.constant(NO_MARK));
  const list = [
    load,
    e.statements(finish.statements),
    e.each((v) => e.lanes.storeIntegers(get(LIST_END), v * e.lanes.count * INTEGER_BYTES, mark(v))),
    increase(LIST_END, groupSize * INTEGER_BYTES),
  ];
  const iterations = loop(
    increase(INTEGERS.iteration, 1),
    load,
    e.statements(step.statements),
    e.each((v) => set(e.local("isInView", v), e.read(step.outputs[STATE_SIZE], v))),
    store(step),
    when(i32.and(isDrawn, anyInView), list),
    branchIf(0, i32.lt(get(INTEGERS.iteration), parameter("maxIter"))),
  );
  const groups = loop(
    loadStarts,
    e.statements(start.statements),
    store(start),
    set(INTEGERS.iteration, i32.constant(0)),
    iterations,
    increase(INTEGERS.done, groupSize),
    branchIf(0, i32.lt(get(INTEGERS.done), parameter("count"))),
  );
  const body = [
    e.loadFixed(),
    set(LIST_END, parameter("label")),
    groups,
    i32.store(parameter("totals"), get(LIST_END)),
  ];
  const integers = Object.keys(INTEGERS).length;
  const bytes = assemble({ parameters: PARAMETERS.length, integers, vectors: e.vectorLocals, body });
  return { bytes, constants: e.constants };
}
