// The checksum of a zlib stream (RFC 1950). Its low half is a = 1 + the sum of the bytes, and its high half is
// b = the sum of the values that a has after each byte. Both are taken modulo 65521.

import { PIXEL_BYTES, type Runs } from "./runs.ts";

const MODULUS = 65521;

export const EMPTY_ADLER32 = 1;

const packed = (a: number, b: number): number => ((b << 16) | a) >>> 0;

/**
 * A byte adds to b once for each byte from itself to the end. So n pixels whose parts sum to s, and which start m bytes
 * before the end, add n (s m - green - 2 blue) - 3 s n (n - 1) / 2. The sums are exact for up to 8 million bytes.
 */
export function adler32({ colors, starts, count, bytes }: Runs): number {
  let a = 1;
  let b = bytes;
  for (let run = 0; run < count; run++) {
    const color = colors[run];
    const green = (color >> 8) & 0xff;
    const blue = color & 0xff;
    const sum = (color >> 16) + green + blue;
    const pixels = (starts[run + 1] - starts[run]) / PIXEL_BYTES;
    a += pixels * sum;
    b += pixels * (sum * (bytes - starts[run] - 1.5 * (pixels - 1)) - green - 2 * blue);
  }
  return packed(a % MODULUS, b % MODULUS);
}

/** The checksum of two pieces in a row, of which the second has n bytes: a = a1 + a2 - 1, b = b1 + b2 + n (a1 - 1). */
export function adler32Joined(first: number, second: number, secondLength: number): number {
  // Adding the modulus keeps a1 - 1 from being negative.
  const carried = (first & 0xffff) + MODULUS - 1;
  const a = (carried + (second & 0xffff)) % MODULUS;
  const b = ((first >>> 16) + (second >>> 16) + secondLength * carried) % MODULUS;
  return packed(a, b);
}
