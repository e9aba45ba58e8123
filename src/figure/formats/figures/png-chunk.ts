import { bigEndian32, concat, utf8 } from "../bytes.ts";
import { crc32 } from "../crc32.ts";

/** A chunk of a PNG is its length, its type, its data and a checksum. */
export function pngChunk(type: string, data: ArrayLike<number>): Uint8Array {
  const body = concat([utf8(type), data]);
  return concat([bigEndian32(data.length), body, bigEndian32(crc32(body))]);
}
