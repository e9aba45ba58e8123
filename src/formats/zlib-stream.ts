import { bigEndian32, collect } from "./bytes.ts";

export interface Compressor {
  /** How many pieces it can work on at once. */
  readonly concurrency: number;
  /** Raw deflate blocks, none of them final, ending on a byte boundary, so that pieces can be joined. */
  deflatePiece(bytes: Uint8Array): Promise<Uint8Array>;
}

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
    yield* pending.splice(0, pending.length - ahead);
  }
  yield* pending;
}

/** One zlib stream (RFC 1950) from pieces that are compressed side by side. */
export async function* zlibStream(
  pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  compressor: Compressor,
): AsyncGenerator<Uint8Array> {
  yield Uint8Array.from(HEADER);
  let checksum = 1;
  yield* mapAhead(pieces, compressor.concurrency, (piece) => {
    const deflated = compressor.deflatePiece(piece);
    checksum = adler32(piece, checksum);
    return deflated;
  });
  yield Uint8Array.from([...FINAL_EMPTY_BLOCK, ...bigEndian32(checksum)]);
}

export const zlibWhole = (bytes: Uint8Array, compressor: Compressor): Promise<Uint8Array> =>
  collect(zlibStream([bytes], compressor));

function adler32(bytes: Uint8Array, before: number): number {
  let [a, b] = [before & 0xffff, before >>> 16];
  // So many bytes cannot take the sums past 2^31.
  for (let start = 0; start < bytes.length; start += 3800) {
    const end = Math.min(start + 3800, bytes.length);
    for (let k = start; k < end; k++) {
      a = (a + bytes[k]) | 0;
      b = (b + a) | 0;
    }
    [a, b] = [a % 65521, b % 65521];
  }
  return ((b << 16) | a) >>> 0;
}
