// What WebAssembly and native kernels are both given, in a form that can be sent to another thread.

import type { Table } from "../../compile/inputs.ts";
import { FORMATS, type Word } from "../../compile/ir.ts";
import type { Kernel } from "../../compile/kernel.ts";
import { STATE_SIZE, VARIED_INPUT } from "../../compile/task.ts";
import type { Tile } from "../engine.ts";
import type { Library } from "../native/toolchain.ts";

export interface WasmModule {
  readonly backend: "wasm";
  /** It tells a thread whether it already has an instance of the module. */
  readonly moduleId: number;
  readonly module: WebAssembly.Module;
}

export type MachineCode = WasmModule | { readonly backend: "native"; readonly library: Library };

/** The values that a kernel's code runs with. */
export interface Program {
  readonly word: Word;
  readonly words: number;
  readonly fixed: readonly number[];
  readonly roots: Table;
  readonly quadrature: Table;
  readonly maxIter: number;
  readonly withEnds: boolean;
  readonly markedIterations?: number;
}

/** A tile that leaves marks is a list of starts. Their number is a multiple of `group`, as every kernel's group divides it. */
export const MARKING = { group: 96, mostStarts: 96 * 32 };

export interface PlainTile extends Omit<Tile, "starts" | "roots"> {
  readonly isGrid: boolean;
  /** The starts as `wordsOf` gives them, in pairs of an x and a y. */
  readonly columns: readonly Float64Array[];
}

export type Floats = Float32Array | Float64Array;

/** The parts one after the other, as words of the kernel. */
export function floatsOf(word: Word, parts: readonly ArrayLike<number>[]): Floats {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const floats = word === "f32" ? new Float32Array(length) : new Float64Array(length);
  let at = 0;
  for (const part of parts) {
    floats.set(part, at);
    at += part.length;
  }
  return floats;
}

/** The kernel's input that each of a tile's columns fills: first those of the start, then those of the varied parameter. */
export function columnInputs({ precision, isVaried }: Kernel): { own: number[]; varied: number[] } {
  const own = FORMATS[precision].words > 1 ? [0, 1, STATE_SIZE, STATE_SIZE + 1] : [0, 1];
  return { own, varied: isVaried ? own.map((input) => VARIED_INPUT + input) : [] };
}
