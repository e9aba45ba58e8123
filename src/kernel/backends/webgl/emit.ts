import elementary from "../../../../shaders/elementary.glsl?raw";
import orbit from "../../../../shaders/orbit.glsl?raw";
import { rowLength } from "../../compile/ir.ts";
import type { Kernel } from "../../compile/kernel.ts";
import { type Dialect, spellFunctions, uniformVectors } from "../gpu/spell.ts";

const GLSL: Dialect = {
  uniformPrefix: "",
  infix: { and: "&&", or: "||" },
  renamed: { round: "roundEven", select: "mix" },
  vector: (length) => `vec${length}`,
  literal: (value) => (/[.e]/.test(String(value)) ? String(value) : `${value}.0`),
  declare: (name, type) => `${type === "condition" ? "bool" : "float"} ${name}`,
  loopUpTo: (rows) => `for (int row = 0; row < ${rows}; row++)`,
  signature: (name, result) => `${result} ${name}(State state)`,
};

export function emitGlsl(kernel: Kernel, resumes: boolean): string {
  return [
    "#version 300 es",
    `#define STATE_WORDS ${kernel.stateSize}`,
    `#define RESUMES ${resumes}`,
    `#define WITH_ENDS ${kernel.finish.outputs.length > 1}`,
    `#define IS_VARIED ${kernel.isVaried}`,
    `#define ROW_LENGTH ${rowLength(kernel.precision)}`,
    `#define UNIFORM_VECTORS ${uniformVectors(kernel)}`,
    orbit,
    elementary,
    spellFunctions(kernel, GLSL),
  ].join("\n");
}
