// A zlib stream (RFC 1950), joined from pieces that were compressed side by side.

import { bigEndian32 } from "./bytes.ts";
import { adler32Joined, EMPTY_ADLER32 } from "./deflate/adler32.ts";
import type { Deflated } from "./deflate/deflate.ts";

const HEADER = [0x78, 0x9c];
export const FINAL_EMPTY_BLOCK = [0x03, 0x00];

/** `wrap` is for a format that has the blocks inside something. It puts the stream's two ends inside the same. */
export async function* zlibStream(
  pieces: AsyncIterable<Deflated> | Iterable<Deflated>,
  wrap = (bytes: number[]): Uint8Array => Uint8Array.from(bytes),
): AsyncGenerator<Uint8Array> {
  yield wrap(HEADER);
  let checksum = EMPTY_ADLER32;
  for await (const piece of pieces) {
    checksum = adler32Joined(checksum, piece.checksum, piece.length);
    yield piece.blocks;
  }
  yield wrap([...FINAL_EMPTY_BLOCK, ...bigEndian32(checksum)]);
}
