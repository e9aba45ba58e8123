import tile from "../../../../shaders/tile.c?raw";
import vectors from "../../../../shaders/vectors.c?raw";
import { LIMITS } from "../../../limits.ts";
import { FORMATS, rowLength } from "../../compile/ir.ts";
import { type Kernel, statementsOf, type Target } from "../../compile/kernel.ts";
import { kernelTooLong } from "../../compile/too-long.ts";
import { columnInputs } from "../cpu/program.ts";
import { ROUND_LENGTHS } from "../cpu/round-lengths.ts";
import { FIRST_LABEL } from "../totals.ts";
import { WASM } from "../wasm/emit.ts";
import { OrbitEmitter } from "./emit-orbits.ts";
import { BATCH, NARROWEST_STRIP, SIZES, SPARE_ROOM } from "./layout.ts";
import type { InstructionSet } from "./toolchain.ts";

/** C gets WebAssembly's kernels, so that both give the same bits. Only the exact product has a shorter way to them. */
export const NATIVE: Target = { ...WASM, hasProductError: true };

/** The whole C source of an iterative method's kernel. */
export function emitC(kernel: Kernel, instructions: InstructionSet): string {
  const size = statementsOf(kernel).length + kernel.fixed.length;
  if (size > LIMITS.kernelOperations) throw kernelTooLong(size);
  const interleave = interleaveFor(kernel.step.statements.length, instructions);
  return aroundFollow(kernel, interleave, new OrbitEmitter(kernel, interleave).emit());
}

/** A long step has enough to overlap within itself, and each copy of it costs time in the compiler. */
function interleaveFor(stepLength: number, instructions: InstructionSet): number {
  if (stepLength > 2000) return 1;
  if (stepLength > 400) return 2;
  const hasManyRegisters = instructions === "AVX-512" || instructions === "NEON";
  return hasManyRegisters || stepLength < 40 ? 4 : 3;
}

/** Puts the hand-written parts, and the numbers that they need, before the lines that define `follow`. */
export function aroundFollow(kernel: Kernel, interleave: number, follow: readonly string[]): string {
  const { own, varied } = columnInputs(kernel);
  const definitions = {
    WORD_BITS: FORMATS[kernel.precision].word === "f32" ? 32 : 64,
    INTERLEAVE: interleave,
    STATE_WORDS: kernel.stateSize,
    COLUMNS: own.length + varied.length,
    FIRST_VARIED_COLUMN: own.length,
    ROW_LENGTH: rowLength(kernel.precision),
    // After the label, `finish` gives the end point if that is wanted.
    WITH_ENDS: kernel.finish.outputs.length > 1 ? 1 : 0,
    FIRST_LABEL: `(${FIRST_LABEL})`,
    ROUND_LENGTHS: `{${ROUND_LENGTHS.join(", ")}}`,
    NARROWEST_STRIP,
    BATCH,
    SPARE_ROOM,
    ...Object.fromEntries(SIZES.map((name, index) => [`SIZE_${name}`, index])),
  };
  const defines = Object.entries(definitions).map(([name, value]) => `#define ${name} ${value}`);
  return [...defines, vectors, tile, ...follow, ""].join("\n");
}
