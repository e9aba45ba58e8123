// The checksum of a zlib stream (RFC 1950). Its low half is a = 1 + the sum of the bytes, and its high half is
// b = the sum of the values that a has after each byte. Both are taken modulo 65521.

const MODULUS = 65521;
/** So many bytes cannot take the sums past 2^31. */
const BYTES_BETWEEN_REDUCTIONS = 3800;

export const EMPTY_ADLER32 = 1;

const packed = (a: number, b: number): number => ((b << 16) | a) >>> 0;

export function adler32(bytes: Uint8Array): number {
  let a = 1;
  let b = 0;
  for (let start = 0; start < bytes.length; start += BYTES_BETWEEN_REDUCTIONS) {
    const end = Math.min(start + BYTES_BETWEEN_REDUCTIONS, bytes.length);
    for (let k = start; k < end; k++) {
      a = (a + bytes[k]) | 0;
      b = (b + a) | 0;
    }
    a %= MODULUS;
    b %= MODULUS;
  }
  return packed(a, b);
}

/** The checksum of two pieces in a row, of which the second has n bytes: a = a1 + a2 - 1, b = b1 + b2 + n (a1 - 1). */
export function adler32Joined(first: number, second: number, secondLength: number): number {
  // Adding the modulus keeps a1 - 1 from being negative.
  const carried = (first & 0xffff) + MODULUS - 1;
  const a = (carried + (second & 0xffff)) % MODULUS;
  const b = ((first >>> 16) + (second >>> 16) + secondLength * carried) % MODULUS;
  return packed(a, b);
}
