/**
 * Exact algebra on polynomials with integer coefficients, in ascending order. A polynomial is packed into its value at
 * a large power of two (Kronecker substitution), so that one BigInt operation does the work of a polynomial one.
 */

type Integers = readonly bigint[];

/** Bounds the time of an elimination, which grows with the degrees and with the range of the coefficients. */
const MAX_PACKED_BITS = 600_000;
const LEHMER_BITS = 1024;

const magnitude = (value: bigint) => (value < 0n ? -value : value);

/** Rounded up to whole hexadecimal digits. */
export const bitLength = (value: bigint): number => 4 * magnitude(value).toString(16).length;

/** Of the sum of the magnitudes, a norm under which a product is no larger than the product of the norms. */
const normBits = (polynomial: Integers) => bitLength(polynomial.reduce((sum, value) => sum + magnitude(value), 0n));

const trim = (polynomial: Integers) => polynomial.slice(0, polynomial.findLastIndex((value) => value !== 0n) + 1);

const pack = (polynomial: Integers, width: number) =>
  polynomial.reduceRight((packed, value) => (packed << BigInt(width)) + value, 0n);

function unpack(packed: bigint, width: number): bigint[] {
  const polynomial: bigint[] = [];
  for (let rest = packed; rest !== 0n; ) {
    const digit = BigInt.asIntN(width, rest);
    polynomial.push(digit);
    rest = (rest - digit) >> BigInt(width);
  }
  return polynomial;
}

/** The coefficients times a common power of two that makes them all whole. */
export function toIntegers(rows: readonly (readonly number[])[]): bigint[][] {
  const fractions = rows.map((row) =>
    row.map((value) => {
      let numerator = value;
      let shift = 0;
      for (; !Number.isInteger(numerator); shift++) numerator *= 2;
      return { numerator, shift };
    }),
  );
  const common = Math.max(...fractions.flat().map(({ shift }) => shift));
  return fractions.map((row) => row.map(({ numerator, shift }) => BigInt(numerator) << BigInt(common - shift)));
}

/**
 * The resultant, up to sign, that eliminates the variable of the outer index: a polynomial in the other variable,
 * empty if it vanishes identically, and undefined if it is too large to compute.
 */
export function eliminate(p: readonly Integers[], q: readonly Integers[]): bigint[] | undefined {
  const [pBits, qBits] = [normBits(p.flat()), normBits(q.flat())];
  const width = 2 + Math.max(pBits * (q.length - 1) + qBits * (p.length - 1), pBits, qBits);
  const totalDegree = (rows: readonly Integers[]) => Math.max(...rows.map((row, k) => k + trim(row).length - 1));
  if (width * totalDegree(p) * totalDegree(q) > MAX_PACKED_BITS) return undefined;
  const [a, b] = [p, q].map((rows) => trim(rows.map((row) => pack(row, width))));
  return unpack(a.length >= b.length ? resultant(a, b) : resultant(b, a), width);
}

/** By the subresultant sequence (Collins, J. ACM 14, 1967), in which every division is exact. */
function resultant(higher: Integers, lower: Integers): bigint {
  let [a, b, g, h] = [higher, lower, 1n, 1n];
  while (b.length > 1) {
    const drop = BigInt(a.length - b.length);
    const divisor = g * h ** drop;
    [a, b] = [b, pseudoRemainder(a, b).map((value) => value / divisor)];
    g = a[a.length - 1];
    h = (g ** drop * h) / h ** drop;
  }
  const degree = BigInt(a.length - 1);
  return b.length === 0 ? 0n : (b[0] ** degree * h) / h ** degree;
}

function pseudoRemainder(dividend: Integers, divisor: Integers): bigint[] {
  const leading = divisor[divisor.length - 1];
  let rest = dividend;
  while (rest.length >= divisor.length) {
    const top = rest[rest.length - 1];
    const offset = rest.length - divisor.length;
    rest = rest.slice(0, -1).map((value, k) => value * leading - (k < offset ? 0n : top * divisor[k - offset]));
  }
  return trim(rest);
}

/**
 * The polynomial with the same roots, all simple. Its common factor with the derivative is read from the gcd of their
 * packed values (Char, Geddes and Gonnet, J. Symbolic Comput. 7, 1989), which fails only if the digits were too narrow.
 */
export function squareFreePart(polynomial: Integers): bigint[] | undefined {
  const derivative = polynomial.slice(1).map((value, k) => value * BigInt(k + 1));
  const narrowest = normBits(polynomial) + polynomial.length + 64;
  for (let width = narrowest; width <= 4 * narrowest; width *= 2) {
    const packed = [pack(polynomial, width), pack(derivative, width)];
    const multiple = unpack(gcd(packed[0], packed[1]), width);
    const content = multiple.reduce(gcd, 0n);
    const factor = multiple.map((value) => value / content);
    const quotients = packed.map((value) => unpack(value / pack(factor, width), width));
    // If no digit of the product can overflow, the exact division of the integers is one of the polynomials too.
    if (quotients.every((quotient) => normBits(quotient) + normBits(factor) < width)) return quotients[0];
  }
  return undefined;
}

/** Lehmer's idea (Amer. Math. Monthly 45, 1938): run Euclid on the leading bits, and apply many steps at once. */
export function gcd(first: bigint, second: bigint): bigint {
  let [a, b] = [magnitude(first), magnitude(second)];
  const enough = 1n << BigInt(LEHMER_BITS / 2 + 8);
  while (b !== 0n) {
    [a, b] = [b, a % b];
    if (b < enough) continue;
    const shift = BigInt(Math.max(0, bitLength(a) - LEHMER_BITS));
    let [x, y, xa, xb, ya, yb] = [a >> shift, b >> shift, 1n, 0n, 0n, 1n];
    while (y > enough) {
      const quotient = x / y;
      [x, y, xa, xb, ya, yb] = [y, x - quotient * y, ya, yb, xa - quotient * ya, xb - quotient * yb];
    }
    // The steps have determinant 1 or -1, so they keep the gcd even if the last quotient was off.
    [a, b] = [magnitude(xa * a + xb * b), magnitude(ya * a + yb * b)];
  }
  return a;
}
