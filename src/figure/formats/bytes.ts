/** The next bytes of a file, or bytes that replace earlier ones. */
export type Chunk = Uint8Array | { readonly at: number; readonly bytes: Uint8Array };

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
  const all: Chunk[] = [];
  for await (const chunk of chunks) all.push(chunk);
  const whole = concat(all.flatMap((chunk) => ("bytes" in chunk ? [] : [chunk])));
  for (const chunk of all) if ("bytes" in chunk) whole.set(chunk.bytes, chunk.at);
  return whole;
}

export const bigEndian32 = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff);

export function base64(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192) text += String.fromCharCode(...bytes.subarray(at, at + 8192));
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
    rest = joined.subarray(joined.length - (joined.length % size));
    yield joined.subarray(0, joined.length - rest.length);
  }
  yield rest;
}
