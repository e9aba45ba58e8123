/** Bytes that replace earlier ones of a file. */
interface Patch {
  readonly at: number;
  readonly bytes: Uint8Array;
}

/** The next bytes of a file, or a patch. */
export type Chunk = Uint8Array | Patch;

/** A file's contents in pieces, so that it need not be in memory at once. */
export type Chunks = Iterable<Chunk> | AsyncIterable<Chunk>;

export const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text);

export const bytesOf = (array: ArrayBufferView): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

export function concat(parts: readonly ArrayLike<number>[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

export async function collect(chunks: Chunks): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  const patches: Patch[] = [];
  for await (const chunk of chunks) {
    if ("bytes" in chunk) patches.push(chunk);
    else pieces.push(chunk);
  }
  const whole = concat(pieces);
  for (const { at, bytes } of patches) whole.set(bytes, at);
  return whole;
}

export const bigEndian16 = (...values: number[]): number[] =>
  values.flatMap((value) => [(value >>> 8) & 0xff, value & 0xff]);

export const bigEndian32 = (...values: number[]): number[] =>
  values.flatMap((value) => bigEndian16(value >>> 16, value));

// Typed arrays are little-endian wherever WebAssembly SIMD runs.
export const littleEndian16 = (...values: number[]): Uint8Array => bytesOf(Uint16Array.from(values));
export const littleEndian32 = (...values: number[]): Uint8Array => bytesOf(Uint32Array.from(values));

/** The zeros that fill `length` bytes up to a multiple of `size`. */
export const paddingTo = (size: number, length: number): Uint8Array => new Uint8Array((size - (length % size)) % size);

/** A call takes only so many arguments, so text is made of character codes in pieces. */
export const CODES_AT_ONCE = 8192;

export function base64(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += CODES_AT_ONCE) {
    text += String.fromCharCode(...bytes.subarray(at, at + CODES_AT_ONCE));
  }
  return btoa(text);
}

export function fromBase64(encoded: string): Uint8Array {
  const text = atob(encoded);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return bytes;
}

/** The same bytes, cut so that every piece but the last is a multiple of `size` long. */
export async function* inGroupsOf(size: number, pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let rest: Uint8Array = new Uint8Array();
  for await (const piece of pieces) {
    const joined = concat([rest, piece]);
    const cut = joined.length - (joined.length % size);
    rest = joined.subarray(cut);
    yield joined.subarray(0, cut);
  }
  yield rest;
}
