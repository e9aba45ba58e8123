import elementary from "../../../../shaders/elementary.wgsl?raw";
import orbit from "../../../../shaders/orbit.wgsl?raw";
import tile from "../../../../shaders/tile.wgsl?raw";
import { rowLength } from "../../compile/ir.ts";
import type { Kernel } from "../../compile/kernel.ts";
import { type Dialect, spellFunctions, uniformVectors } from "../gpu/spell.ts";

const WGSL: Dialect = {
  uniformPrefix: "tile.",
  infix: { and: "&", or: "|" },
  renamed: {},
  choose: (condition, ifTrue, ifFalse) => `select(${ifFalse}, ${ifTrue}, ${condition})`,
  vector: (length) => `vec${length}f`,
  literal: (value) => `${value}f`,
  declare: (name, type) => `${type === "variable" ? "var" : "let"} ${name}`,
  loopUpTo: (rows) => `for (var row = 0u; row < ${rows}; row++)`,
  signature: (name, result) => `fn ${name}(state: State) -> ${result}`,
};

export const emitWgsl = (kernel: Kernel, resumes: boolean): string =>
  withMain(`const RESUMES = ${resumes};\n${orbit}`, kernel);

/** A whole shader, from its main function and the kernel that this calls. */
export const withMain = (main: string, kernel: Kernel): string =>
  [tile, main, elementary, generatedWgsl(kernel)].join("\n");

export function generatedWgsl(kernel: Kernel): string {
  // The varied parameter follows the arrays of the starts, which are the words of one of the state's two points.
  const variedAt = kernel.isVaried ? kernel.stateSize / 2 : 0;
  return [
    `const WITH_ENDS = ${kernel.finish.outputs.length > 1};`,
    `const VARIED_AT = ${variedAt}u;`,
    `const ROW_LENGTH = ${rowLength(kernel.precision)}u;`,
    `const UNIFORM_VECTORS = ${uniformVectors(kernel)};\n`,
    spellFunctions(kernel, WGSL),
  ].join("\n");
}
