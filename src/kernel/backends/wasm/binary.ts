// The parts of the WebAssembly 2.0 binary format that a kernel needs. Each function here gives the code of the
// instruction that it is named after: first its operands, then its opcode, then its immediates.

/** Bytes in nested lists, which are flattened once at the end. */
export type Code = number | readonly Code[];

const TYPE = { i32: 0x7f, v128: 0x7b, function: 0x60, empty: 0x40 } as const;
const SECTION = { type: 1, import: 2, function: 3, memory: 5, export: 7, code: 10 } as const;
const EXTERNAL = { function: 0x00, memory: 0x02 } as const;
const MAGIC = [0x00, 0x61, 0x73, 0x6d];
const VERSION = [1, 0, 0, 0];
const ELSE = 0x05;
const END = 0x0b;

/** LEB128: seven bits a byte, lowest first, with the top bit set in every byte but the last. */
function unsigned(value: number): Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

function signed(value: number): Code {
  return value >= -0x40 && value < 0x40 ? value & 0x7f : [(value & 0x7f) | 0x80, signed(value >> 7)];
}

function flatten(code: Code, bytes: number[] = []): number[] {
  if (typeof code === "number") bytes.push(code);
  else for (const part of code) flatten(part, bytes);
  return bytes;
}

export const get = (local: number): Code => [0x20, unsigned(local)];
export const set = (local: number, value: Code): Code => [value, 0x21, unsigned(local)];
export const block = (...body: Code[]): Code => [0x02, TYPE.empty, body, END];
export const loop = (...body: Code[]): Code => [0x03, TYPE.empty, body, END];
export const when = (condition: Code, then: Code, otherwise?: Code): Code => [
  [condition, 0x04, TYPE.empty, then],
  otherwise ? [ELSE, otherwise] : [],
  END,
];
/** Goes to the top of a `loop`, or to the end of a `block`. Depth 0 is the innermost. */
export const branch = (depth: number): Code => [0x0c, depth];
export const branchIf = (depth: number, condition: Code): Code => [condition, 0x0d, depth];
export const callImport = (...args: Code[]): Code => [args, 0x10, 0];

export const i32 = {
  constant: (value: number): Code => [0x41, signed(value)],
  eq: (a: Code, b: Code): Code => [a, b, 0x46],
  lt: (a: Code, b: Code): Code => [a, b, 0x48],
  add: (a: Code, b: Code): Code => [a, b, 0x6a],
  mul: (a: Code, b: Code): Code => [a, b, 0x6c],
  and: (a: Code, b: Code): Code => [a, b, 0x71],
  xor: (a: Code, b: Code): Code => [a, b, 0x73],
  load: (address: Code): Code => [address, 0x28, 0, 0],
  store: (address: Code, value: Code): Code => [address, value, 0x36, 0, 0],
};

export const i64 = {
  /** The constant value * 2^bits. */
  shifted: (value: number, bits: number): Code => [0x42, signed(value), 0x42, signed(bits), 0x86],
  fromUnsigned: (a: Code): Code => [a, 0xad],
  add: (a: Code, b: Code): Code => [a, b, 0x7c],
  load: (address: Code): Code => [address, 0x29, 0, 0],
  store: (address: Code, value: Code): Code => [address, value, 0x37, 0, 0],
};

export const simd = (opcode: number, ...operands: Code[]): Code => [operands, 0xfd, unsigned(opcode)];

/** A load or a store, at an address plus a fixed offset. */
export const access = (opcode: number, offset: number, ...operands: Code[]): Code => [
  simd(opcode, operands),
  0,
  unsigned(offset),
];

export const v128 = {
  load: (address: Code, offset: number): Code => access(0x00, offset, address),
  store: (address: Code, offset: number, value: Code): Code => access(0x0b, offset, address, value),
  splat32: (a: Code): Code => simd(0x11, a),
  and: (a: Code, b: Code): Code => simd(0x4e, a, b),
  andNot: (a: Code, b: Code): Code => simd(0x4f, a, b),
  add32: (a: Code, b: Code): Code => simd(0xae, a, b),
  lane32: (a: Code, lane: number): Code => [simd(0x1b, a), lane],
  /** These two pack the lanes of two vectors into lanes of half the width, and keep numbers that fit. */
  narrow32: (a: Code, b: Code): Code => simd(0x85, a, b),
  narrow16: (a: Code, b: Code, sign: "signed" | "unsigned"): Code => simd(sign === "signed" ? 0x65 : 0x66, a, b),
  or: (a: Code, b: Code): Code => simd(0x50, a, b),
  xor: (a: Code, b: Code): Code => simd(0x51, a, b),
  select: (mask: Code, a: Code, b: Code): Code => simd(0x52, a, b, mask),
  anyTrue: (a: Code): Code => simd(0x53, a),
};

const vector = (items: readonly Code[]): Code => [unsigned(items.length), items];
const name = (text: string): Code => vector([...new TextEncoder().encode(text)]);

function sized(code: Code): Code {
  const bytes = flatten(code);
  return [unsigned(bytes.length), bytes];
}

export interface FunctionCode {
  /** The parameters are of type i32. They are the first locals, followed by `integers` of i32 and `vectors` of v128. */
  readonly parameters: number;
  readonly integers: number;
  readonly vectors: number;
  readonly body: Code;
}

/** A module that imports `host.call(i32, i32)`, and exports its `memory` and the function as `run`. */
export function assemble({ parameters, integers, vectors, body }: FunctionCode): Uint8Array<ArrayBuffer> {
  const signature = (count: number): Code => [TYPE.function, vector(Array(count).fill(TYPE.i32)), vector([])];
  const section = (id: number, ...items: Code[]): Code => [id, sized(vector(items))];
  const locals = vector([
    [unsigned(integers), TYPE.i32],
    [unsigned(vectors), TYPE.v128],
  ]);
  // The two functions have the same indices as their types.
  const callIndex = 0;
  const runIndex = 1;
  const atLeastOnePage = [0x00, 1];
  return Uint8Array.from(
    flatten([
      MAGIC,
      VERSION,
      section(SECTION.type, signature(2), signature(parameters)),
      section(SECTION.import, [name("host"), name("call"), EXTERNAL.function, callIndex]),
      section(SECTION.function, runIndex),
      section(SECTION.memory, atLeastOnePage),
      section(SECTION.export, [name("memory"), EXTERNAL.memory, 0], [name("run"), EXTERNAL.function, runIndex]),
      section(SECTION.code, sized([locals, body, END])),
    ]),
  );
}
