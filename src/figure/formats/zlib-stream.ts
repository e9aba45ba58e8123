import { adler32Joined, EMPTY_ADLER32 } from "./adler32.ts";
import { bigEndian32, collect } from "./bytes.ts";

export interface Deflated {
  /** Raw deflate blocks, none of them final, ending on a byte boundary, so that pieces can be joined. */
  readonly blocks: Uint8Array;
  /** The Adler-32 checksum of the piece alone. */
  readonly checksum: number;
}

export type CompressionLevel = 3 | 6;

export interface Compressor {
  /** How many pieces it can work on at once. */
  readonly concurrency: number;
  deflatePiece(bytes: Uint8Array, level: CompressionLevel): Promise<Deflated>;
}

/** On a plane, level 3 is over three times as fast as 6 and gives a third more bytes, which pays only for large ones. */
export const levelFor = ({ width, height }: { width: number; height: number }): CompressionLevel =>
  width * height > 2 ** 24 ? 3 : 6;

const HEADER = [0x78, 0x9c];
const FINAL_EMPTY_BLOCK = [0x03, 0x00];

/** The results in order, with up to `ahead` more under way. */
export async function* mapAhead<T, U>(
  items: AsyncIterable<T> | Iterable<T>,
  ahead: number,
  work: (item: T) => Promise<U>,
): AsyncGenerator<U> {
  const pending: Promise<U>[] = [];
  for await (const item of items) {
    const result = work(item);
    // If the reader stops early, nobody is left to hear of a failure.
    result.catch(() => undefined);
    pending.push(result);
    if (pending.length > ahead) yield* pending.splice(0, 1);
  }
  yield* pending;
}

/** One zlib stream (RFC 1950) from pieces that are compressed side by side. */
export async function* zlibStream(
  pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  compressor: Compressor,
  level: CompressionLevel,
): AsyncGenerator<Uint8Array> {
  const deflate = async (piece: Uint8Array): Promise<Deflated & { length: number }> => {
    const deflated = await compressor.deflatePiece(piece, level);
    return { ...deflated, length: piece.length };
  };
  yield Uint8Array.from(HEADER);
  let checksum = EMPTY_ADLER32;
  for await (const piece of mapAhead(pieces, compressor.concurrency, deflate)) {
    checksum = adler32Joined(checksum, piece.checksum, piece.length);
    yield piece.blocks;
  }
  yield Uint8Array.from([...FINAL_EMPTY_BLOCK, ...bigEndian32(checksum)]);
}

export const zlibWhole = (bytes: Uint8Array, compressor: Compressor, level: CompressionLevel): Promise<Uint8Array> =>
  collect(zlibStream([bytes], compressor, level));
