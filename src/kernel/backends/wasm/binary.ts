// The parts of the WebAssembly 2.0 binary format that a kernel needs.

/** Nested, and flattened once at the end. */
export type Code = number | readonly Code[];

const TYPE = { i32: 0x7f, v128: 0x7b } as const;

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
export const block = (...body: Code[]): Code => [0x02, 0x40, body, 0x0b];
export const loop = (...body: Code[]): Code => [0x03, 0x40, body, 0x0b];
export const when = (condition: Code, then: Code, otherwise?: Code): Code => [
  [condition, 0x04, 0x40, then],
  otherwise ? [0x05, otherwise] : [],
  0x0b,
];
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
  /** All of type i32. They are the first locals, followed by `integers` of i32 and `vectors` of v128. */
  readonly parameters: number;
  readonly integers: number;
  readonly vectors: number;
  readonly body: Code;
}

/** A module that imports `host.call(i32, i32)`, and exports its `memory` and the function as `run`. */
export function assemble({ parameters, integers, vectors, body }: FunctionCode): Uint8Array<ArrayBuffer> {
  const signature = (count: number): Code => [0x60, vector(Array(count).fill(TYPE.i32)), vector([])];
  const section = (id: number, ...items: Code[]): Code => [id, sized(vector(items))];
  const locals = vector([
    [unsigned(integers), TYPE.i32],
    [unsigned(vectors), TYPE.v128],
  ]);
  return Uint8Array.from(
    flatten([
      [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      section(1, signature(2), signature(parameters)),
      section(2, [name("host"), name("call"), 0x00, 0]),
      section(3, 1),
      section(5, [0x00, 1]),
      section(7, [name("memory"), 0x02, 0], [name("run"), 0x00, 1]),
      section(10, sized([locals, body, 0x0b])),
    ]),
  );
}
