import { STATE_SIZE } from "../../compile/task.ts";
import type { Floats, Program } from "../cpu/program.ts";
import { FIXED_OFFSET, MAX_INTERLEAVE, PARKED, TOTAL_BYTES, VECTOR_BYTES } from "./layout.ts";

/** So many starts go through the rounds together, which stay in the cache. */
export const BATCH = 4096;
/** The most starts that a kernel takes at once, and so reads and writes beyond its count. */
export const GROUP = 4 * MAX_INTERLEAVE;

const PAGE_BYTES = 65536;

const ARRAY_LENGTH = BATCH + GROUP;
/** Every array has room for float64, whatever it holds, so all are equally far apart. */
export const ARRAY_BYTES = ARRAY_LENGTH * Float64Array.BYTES_PER_ELEMENT;
const END_ARRAYS = 2;
/** They are `label` and `iterations`, the same in bytes, and `parked`. */
const INTEGER_ARRAYS = 5;

/** The arrays in a kernel's memory. */
export interface Workspace {
  readonly all: Floats;
  readonly tables: Record<"roots" | "rootsEnd" | "quadrature" | "quadratureEnd", number>;
  /** A batch of each of the tile's columns. Those of the varied parameter are compacted with the states. */
  readonly columns: readonly Floats[];
  readonly states: readonly Floats[];
  readonly ends: readonly Floats[];
  readonly label: Int32Array;
  readonly iterations: Int32Array;
  readonly labelBytes: Int8Array;
  readonly iterationBytes: Uint8Array;
  readonly parked: Int32Array;
  /** The total of each label from `PARKED` on, as its low and its high 32 bits. */
  readonly totals: Uint32Array;
  /** The address of the spare bytes that were asked for. */
  readonly spare: number;
}

/** Grows the memory, and writes the program's values into it. */
export function layOut(memory: WebAssembly.Memory, program: Program, columns: number, spareBytes = 0): Workspace {
  const constants = [...program.fixed];
  const nextAddress = (): number => FIXED_OFFSET + constants.length * VECTOR_BYTES;
  const quadrature = nextAddress();
  constants.push(...program.quadrature.flat());
  const roots = nextAddress();
  constants.push(...program.roots.flat());
  const rootsEnd = nextAddress();

  const states = program.words * STATE_SIZE;
  const labels = program.roots.length - PARKED;
  const arrays = columns + states + END_ARRAYS + INTEGER_ARRAYS;
  const totals = rootsEnd + arrays * ARRAY_BYTES;
  const spare = totals + labels * TOTAL_BYTES;
  const missing = spare + spareBytes - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));

  const { buffer } = memory;
  const FloatArray = program.word === "f32" ? Float32Array : Float64Array;
  const all = new FloatArray(buffer);
  writeConstants(all, constants);

  let free = rootsEnd;
  const reserve = (): number => {
    const address = free;
    free += ARRAY_BYTES;
    return address;
  };
  const floats = (count: number): Floats[] =>
    Array.from({ length: count }, () => new FloatArray(buffer, reserve(), ARRAY_LENGTH));
  const integers = (): Int32Array => new Int32Array(buffer, reserve(), ARRAY_LENGTH);
  return {
    all,
    tables: { quadrature, quadratureEnd: roots, roots, rootsEnd },
    columns: floats(columns),
    states: floats(states),
    ends: floats(END_ARRAYS),
    label: integers(),
    iterations: integers(),
    labelBytes: new Int8Array(buffer, reserve(), ARRAY_LENGTH),
    iterationBytes: new Uint8Array(buffer, reserve(), ARRAY_LENGTH),
    parked: integers(),
    totals: new Uint32Array(buffer, totals, 2 * labels).fill(0),
    spare,
  };
}

/** Each constant fills a vector. */
function writeConstants(memory: Floats, constants: readonly number[]): void {
  const lanes = VECTOR_BYTES / memory.BYTES_PER_ELEMENT;
  const first = FIXED_OFFSET / memory.BYTES_PER_ELEMENT;
  for (let k = 0; k < constants.length * lanes; k++) memory[first + k] = constants[Math.floor(k / lanes)];
}
