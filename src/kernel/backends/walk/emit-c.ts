import vectors from "../../../../shaders/vectors.c?raw";
import type { Kernel } from "../../compile/kernel.ts";
import type { Section } from "../../compile/schedule.ts";
import { CSectionEmitter } from "../native/emit-section.ts";
import { FIRST_STATE_INPUT, inputCount, STRETCHES } from "./layout.ts";

/** The function of emit-wasm.ts in C. */
export function emitWalkC(kernel: Kernel): string {
  const { start, step, finish, stateSize } = kernel;
  const e = new CSectionEmitter(kernel, 1);
  const column = (index: number): string => `columns + ${index * STRETCHES} + at`;
  const run = (section: Section, firstColumn: number, stored: number): string[] => [
    ...e.loadFixed([section]),
    ...section.inputs.map((input) => `Vector ${e.input(input, 0)} = load(${column(input)});`),
    ...e.statements(section.statements),
    ...section.outputs.slice(0, stored).map((output, k) => `store(${column(firstColumn + k)}, ${e.read(output, 0)});`),
  ];
  return [
    "#define WORD_BITS 64",
    vectors,
    "void walk(const Word *fixed, Word *columns, int count) {",
    "const struct { const Word *fixed; } values = {fixed}, *work = &values;",
    "for (int at = 0; at < count; at += LANES) {",
    "{",
    ...run(start, FIRST_STATE_INPUT, stateSize),
    "}",
    "for (;;) {",
    ...run(step, FIRST_STATE_INPUT, stateSize),
    `if (!any(${e.read(step.outputs[stateSize], 0)})) break;`,
    "}",
    ...run(finish, inputCount(kernel), finish.outputs.length),
    "}",
    "}",
    "",
  ].join("\n");
}
