import { bigEndian32, collect } from "./bytes.ts";

export interface Deflated {
  /** Raw deflate blocks, none of them final, ending on a byte boundary, so that pieces can be joined. */
  readonly blocks: Uint8Array;
  /** Adler-32, of the piece alone. */
  readonly checksum: number;
}

export interface Compressor {
  /** How many pieces it can work on at once. */
  readonly concurrency: number;
  deflatePiece(bytes: Uint8Array, level: 3 | 6): Promise<Deflated>;
}

/** On a plane, level 3 is over three times as fast as 6 and gives a third more bytes, which pays only for large ones. */
export const levelFor = ({ width, height }: { width: number; height: number }): 3 | 6 =>
  width * height > 2 ** 24 ? 3 : 6;

const MODULUS = 65521;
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
  level: 3 | 6,
): AsyncGenerator<Uint8Array> {
  yield Uint8Array.from(HEADER);
  let [a, b] = [1, 0];
  const deflate = async (piece: Uint8Array) => ({
    ...(await compressor.deflatePiece(piece, level)),
    length: piece.length,
  });
  for await (const { blocks, checksum, length } of mapAhead(pieces, compressor.concurrency, deflate)) {
    b = (b + (checksum >>> 16) + length * (a + MODULUS - 1)) % MODULUS;
    a = (a + (checksum & 0xffff) + MODULUS - 1) % MODULUS;
    yield blocks;
  }
  yield Uint8Array.from([...FINAL_EMPTY_BLOCK, ...bigEndian32((b << 16) | a)]);
}

export const zlibWhole = (bytes: Uint8Array, compressor: Compressor, level: 3 | 6): Promise<Uint8Array> =>
  collect(zlibStream([bytes], compressor, level));

export function adler32(bytes: Uint8Array): number {
  let [a, b] = [1, 0];
  // So many bytes cannot take the sums past 2^31.
  for (let start = 0; start < bytes.length; start += 3800) {
    const end = Math.min(start + 3800, bytes.length);
    for (let k = start; k < end; k++) {
      a = (a + bytes[k]) | 0;
      b = (b + a) | 0;
    }
    [a, b] = [a % MODULUS, b % MODULUS];
  }
  return ((b << 16) | a) >>> 0;
}
