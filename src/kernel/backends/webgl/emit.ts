import elementary from "../../../../shaders/elementary.glsl?raw";
import orbit from "../../../../shaders/orbit.glsl?raw";
import { rowLength } from "../../compile/ir.ts";
import type { Kernel } from "../../compile/kernel.ts";
import { type Dialect, spellFunctions, uniformVectors } from "../gpu/spell.ts";

/** GLSL takes a number without a point or an exponent for an integer. */
function floatLiteral(value: number): string {
  const text = String(value);
  return text.includes(".") || text.includes("e") ? text : `${text}.0`;
}

export const GLSL: Dialect = {
  uniformPrefix: "",
  infix: { and: "&&", or: "||" },
  renamed: { round: "roundEven" },
  // Some drivers turn a `mix` by a condition into arithmetic, which lets a NaN through from the side not chosen.
  choose: (condition, ifTrue, ifFalse) => `${condition} ? ${ifTrue} : ${ifFalse}`,
  vector: (length) => `vec${length}`,
  literal: floatLiteral,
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
