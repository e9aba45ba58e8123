import { MAX_NEWTON } from "../../fde/ode/block-march.ts";
import { branchIf, type Code, get, i32, loop, set, v128, when } from "../../kernel/backends/wasm/binary.ts";
import { overGroups, type WasmCode } from "../../kernel/backends/wasm/emit.ts";
import { INTEGERS, parameter, SectionEmitter } from "../../kernel/backends/wasm/emit-section.ts";
import { type Parameter, VECTOR_BYTES } from "../../kernel/backends/wasm/layout.ts";
import type { Kernel } from "../../kernel/compile/kernel.ts";
import { VARIED_INPUT } from "../../kernel/compile/task.ts";
import { OUTCOMES } from "../../language/stop-rule.ts";
import { COLUMNS, INTERLEAVE } from "./weights.ts";

const ROW_BYTES = COLUMNS.length * VECTOR_BYTES;
/** x and y at the first point of a block, then at the second. */
const ENTRIES = [0, 1, 2, 3];

/** The loop of shaders/flow.wgsl. With equal orders, x and y share their weights, which halves the loads. */
export function emitFlow(kernel: Kernel, hasOneOrder: boolean): WasmCode {
  const e = new SectionEmitter(kernel, INTERLEAVE);
  const { start, step, finish } = kernel;
  const [block, young, old, tries] = [INTEGERS.newest, INTEGERS.row, INTEGERS.spare, INTEGERS.iteration];
  const local = (name: string, v: number): Code => get(e.local(name, v));
  const assign = (name: string, value: (v: number) => Code): Code => e.each((v) => set(e.local(name, v), value(v)));
  const forEntries = (code: (k: number) => Code): Code => ENTRIES.map(code);
  const [add, mul] = (["add", "mul"] as const).map((op) => (a: Code, b: Code) => e.lanes.operation(op, a, b));
  const anyOf = (mask: (v: number) => Code): Code => v128.anyTrue(e.each(mask).reduce((a, b) => v128.or(a, b)));
  const advance = (pointer: number, by: number): Code => set(pointer, i32.add(get(pointer), i32.constant(by)));
  const entries = (array: Parameter, v: number, bytes: number): [Code, number] => [
    i32.add(parameter(array), i32.mul(get(INTEGERS.done), i32.constant(bytes))),
    v * e.lanes.count * bytes,
  ];
  const slopeAt = (row: number, k: number, v: number): [Code, number] => [
    get(row),
    (COLUMNS.slopes + 4 * v + k) * VECTOR_BYTES,
  ];
  const loadWeights = (name: "odd" | "even" | "start", row: number): Code =>
    ENTRIES.filter((k) => !hasOneOrder || k % 2 === 0).map((k) =>
      set(e.local(name + k, 0), v128.load(get(row), (COLUMNS[name] + k) * VECTOR_BYTES)),
    );
  const weight = (name: string, k: number): Code => local(name + (hasOneOrder ? k & 2 : k), 0);
  const known = (k: number): string => `state${VARIED_INPUT + k}`;
  const isLive = (v: number): Code => e.lanes.operation("le", e.constant(OUTCOMES.limit), local("label", v));
  const hasEnded = (v: number): Code => e.read(step.outputs[4], v);

  const sumOverPast = [
    loadWeights("start", block),
    forEntries((k) =>
      assign(known(k), (v) => add(local(`origin${k % 2}`, v), mul(weight("start", k), local(`first${k % 2}`, v)))),
    ),
    set(old, get(block)),
    set(young, parameter("quadrature")),
    when(
      i32.lt(get(young), get(block)),
      loop(
        advance(old, -ROW_BYTES),
        loadWeights("odd", young),
        loadWeights("even", young),
        forEntries((k) => assign(`slope${k}`, (v) => v128.load(...slopeAt(old, k, v)))),
        forEntries((k) =>
          assign(known(k), (v) =>
            add(
              local(known(k), v),
              add(
                mul(weight("odd", k), local(`slope${k % 2}`, v)),
                mul(weight("even", k), local(`slope${2 + (k % 2)}`, v)),
              ),
            ),
          ),
        ),
        advance(young, ROW_BYTES),
        branchIf(0, i32.lt(get(young), get(block))),
      ),
    ),
  ];
  const newton = [
    [0, 1].map((k) => assign(`state${2 + k}`, (v) => local(`state${k}`, v))),
    set(tries, i32.constant(0)),
    loop(
      e.statements(step.statements),
      forEntries((k) => assign(`state${k}`, (v) => e.read(step.outputs[k], v))),
      advance(tries, 1),
      branchIf(
        0,
        i32.mul(
          i32.lt(get(tries), i32.constant(MAX_NEWTON)),
          anyOf((v) => v128.andNot(isLive(v), hasEnded(v))),
        ),
      ),
    ),
  ];
  const relabel = [
    e.statements(finish.statements),
    assign("fresh", (v) =>
      v128.select(
        isLive(v),
        v128.select(hasEnded(v), e.read(finish.outputs[0], v), e.constant(OUTCOMES.singular)),
        local("label", v),
      ),
    ),
    assign("steps", (v) => add(local("steps", v), e.constant(2))),
    assign("count", (v) =>
      v128.select(e.lanes.operation("eq", local("fresh", v), local("label", v)), local("count", v), local("steps", v)),
    ),
    assign("label", (v) => local("fresh", v)),
  ];

  return overGroups(e, [
    (["x", "y"] as const).map((array, k) =>
      assign(`origin${k}`, (v) => v128.load(...entries(array, v, VECTOR_BYTES / e.lanes.count))),
    ),
    forEntries((k) => assign(`state${k}`, (v) => local(`origin${k % 2}`, v))),
    e.statements(start.statements),
    [0, 1].map((k) => assign(`first${k}`, (v) => e.read(start.outputs[k], v))),
    assign("label", () => e.constant(OUTCOMES.limit)),
    assign("steps", () => e.constant(0)),
    set(block, parameter("quadrature")),
    loop(
      sumOverPast,
      newton,
      relabel,
      e.statements(start.statements),
      forEntries((k) => e.each((v) => v128.store(...slopeAt(block, k, v), e.read(start.outputs[k], v)))),
      advance(block, ROW_BYTES),
      branchIf(0, i32.mul(i32.lt(get(block), parameter("quadratureEnd")), anyOf(isLive))),
    ),
    e.each((v) => [
      e.lanes.storeIntegers(...entries("label", v, 4), local("label", v)),
      e.lanes.storeIntegers(
        ...entries("iterations", v, 4),
        v128.select(
          e.lanes.operation("eq", local("label", v), e.constant(OUTCOMES.limit)),
          local("steps", v),
          local("count", v),
        ),
      ),
    ]),
  ]);
}
