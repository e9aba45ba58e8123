import marks from "../../../../shaders/marks.c?raw";
import vectors from "../../../../shaders/vectors.c?raw";
import { columnInputs } from "../../../kernel/backends/cpu/program.ts";
import { CSectionEmitter } from "../../../kernel/backends/native/emit-section.ts";
import { SIZES } from "../../../kernel/backends/native/layout.ts";
import { rowLength } from "../../../kernel/compile/ir.ts";
import type { Kernel } from "../../../kernel/compile/kernel.ts";
import { STATE_SIZE } from "../../../kernel/compile/task.ts";

/** The whole C source of a binning kernel. It leaves the same marks as emit-wasm.ts, in another order. */
export function emitBinningC(kernel: Kernel): string {
  const interleave = interleaveFor(kernel.step.statements.length);
  const definitions = {
    WORD_BITS: 64,
    INTERLEAVE: interleave,
    ROW_LENGTH: rowLength(kernel.precision),
    ...Object.fromEntries(SIZES.map((name, index) => [`SIZE_${name}`, index])),
  };
  const defines = Object.entries(definitions).map(([name, value]) => `#define ${name} ${value}`);
  return [...defines, vectors, marks, ...follow(kernel, new CSectionEmitter(kernel, interleave)), ""].join("\n");
}

/** A long step has enough to overlap within itself, and each copy of it costs time in the compiler. */
function interleaveFor(stepLength: number): number {
  if (stepLength > 2000) return 1;
  return stepLength > 400 ? 2 : 4;
}

function follow(kernel: Kernel, e: CSectionEmitter): string[] {
  const { start, step, finish } = kernel;
  const { own, varied } = columnInputs(kernel);
  const column = (k: number, v: number): string => `load(columns + ${k} * stride + ${v} * LANES)`;
  return [
    "static int *follow(const Work *work, const Word *columns, int stride, int *marks) {",
    ...e.loadFixed([start, step, finish]),
    ...e.each((v) => [
      ...[...own, ...varied].map((input, k) => `Vector ${e.input(input, v)} = ${column(k, v)};`),
      `Vector ${e.input(2, v)}, ${e.input(3, v)};`,
      `Mask in_view${v};`,
    ]),
    "{",
    ...e.statements(start.statements),
    ...e.assign(e.input, start.outputs),
    "}",
    "for (int iteration = 1; iteration <= work->max_iter; iteration++) {",
    "{",
    ...e.statements(step.statements),
    ...e.each((v) => `in_view${v} = ${e.read(step.outputs[STATE_SIZE], v)};`),
    ...e.assign(e.input, step.outputs.slice(0, STATE_SIZE)),
    "}",
    `if (__builtin_expect(iteration <= work->skip || !any(${e.each((v) => `in_view${v}`).join(" | ")}), 1)) continue;`,
    ...e.statements(finish.statements),
    ...e.each((v) => `marks = list(marks, in_view${v}, ${e.read(finish.outputs[0], v)});`),
    "}",
    "return marks;",
    "}",
  ];
}
