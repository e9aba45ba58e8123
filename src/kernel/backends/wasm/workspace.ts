import type { Table } from "../../compile/inputs.ts";
import type { Word } from "../../compile/ir.ts";
import { STATE_SIZE } from "../../compile/task.ts";
import { FIXED_OFFSET, MAX_INTERLEAVE, PARKED, VECTOR_BYTES } from "./layout.ts";

/** A compiled kernel and its values, in a form that can be sent to another thread. */
export interface Program {
  /** Tells a thread whether it already has an instance of the module. */
  readonly moduleId: number;
  readonly module: WebAssembly.Module;
  readonly word: Word;
  readonly fixed: readonly number[];
  readonly roots: Table;
  readonly quadrature: Table;
  readonly maxIter: number;
  readonly withEnds: boolean;
  readonly words: number;
}

export type Floats = Float32Array | Float64Array;

/** Starts that go through the rounds together. This much stays in the cache. */
export const BATCH = 4096;
/** The most starts that a kernel takes at once, and so reads and writes beyond its count. */
export const GROUP = 4 * MAX_INTERLEAVE;

const PAGE_BYTES = 65536;

/** The arrays in a kernel's memory. */
export interface Workspace {
  readonly all: Floats;
  readonly tables: Record<"roots" | "rootsEnd" | "quadrature" | "quadratureEnd", number>;
  /** As the tile's columns, each with room for a batch. Those of the varied parameter are compacted with the states. */
  readonly columns: readonly Floats[];
  readonly states: readonly Floats[];
  readonly ends: readonly Floats[];
  readonly label: Int32Array;
  readonly iterations: Int32Array;
  readonly parked: Int32Array;
  /** By label, from `PARKED` on, as pairs of words. */
  readonly totals: Uint32Array;
}

/** Grows the memory, and writes the program's values into it. */
export function layOut(memory: WebAssembly.Memory, program: Program, columns: number): Workspace {
  const constants = [...program.fixed];
  const table = (rows: Table): number[] =>
    [constants.length, constants.push(...rows.flat())].map((slot) => FIXED_OFFSET + slot * VECTOR_BYTES);
  const [[quadrature, quadratureEnd], [roots, rootsEnd]] = [table(program.quadrature), table(program.roots)];
  const [states, labels, stride] = [program.words * STATE_SIZE, program.roots.length - PARKED, 8 * (BATCH + GROUP)];
  const bytes = rootsEnd + (columns + states + 5) * stride + 8 * labels;
  const missing = bytes - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));

  const { buffer } = memory;
  const Type = program.word === "f32" ? Float32Array : Float64Array;
  const [all, lanes] = [new Type(buffer), VECTOR_BYTES / Type.BYTES_PER_ELEMENT];
  const first = FIXED_OFFSET / Type.BYTES_PER_ELEMENT;
  for (let k = 0; k < constants.length * lanes; k++) all[first + k] = constants[Math.floor(k / lanes)];
  let free = rootsEnd;
  const reserve = (): number => {
    free += stride;
    return free - stride;
  };
  const floats = (count: number): Floats[] =>
    Array.from({ length: count }, () => new Type(buffer, reserve(), BATCH + GROUP));
  const integers = (): Int32Array => new Int32Array(buffer, reserve(), BATCH + GROUP);
  return {
    ...{ all, tables: { roots, rootsEnd, quadrature, quadratureEnd } },
    ...{ columns: floats(columns), states: floats(states), ends: floats(2), label: integers(), iterations: integers() },
    parked: integers(),
    totals: new Uint32Array(buffer, free, 2 * labels).fill(0),
  };
}
