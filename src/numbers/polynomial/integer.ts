/**
 * Exact algebra on polynomials with integer coefficients, in ascending order. A polynomial is packed into its value at
 * a large power of two (Kronecker substitution), so that one BigInt operation does the work of a polynomial one.
 */

type Integers = readonly bigint[];

/** Bounds the time of an elimination, which grows with the degrees and with the range of the coefficients. */
const MAX_PACKED_BITS = 600_000;
/** The number of leading bits on which `gcd` runs Euclid's algorithm. */
const LEHMER_BITS = 1024;
/** Room in a digit for the stray factor that two packed values may share by chance. */
const SPARE_BITS = 64;

export const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);

/** The number of bits, rounded up to whole hexadecimal digits. */
export const bitLength = (value: bigint): number => 4 * magnitude(value).toString(16).length;

/** The bit length of the 1-norm. Under that norm, a product is no larger than the product of the norms. */
const normBits = (polynomial: Integers) => bitLength(polynomial.reduce((sum, value) => sum + magnitude(value), 0n));

const trim = (polynomial: Integers) => polynomial.slice(0, polynomial.findLastIndex((value) => value !== 0n) + 1);

/** The value at 2^width. */
const pack = (polynomial: Integers, width: number) =>
  polynomial.reduceRight((packed, value) => (packed << BigInt(width)) + value, 0n);

/** The signed digits to the base 2^width, which are the coefficients if those fit. */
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
  const pBits = normBits(p.flat());
  const qBits = normBits(q.flat());
  // The resultant's coefficients are at most |p|^(deg q) |q|^(deg p).
  const width = 2 + Math.max(pBits * (q.length - 1) + qBits * (p.length - 1), pBits, qBits);
  const totalDegree = (rows: readonly Integers[]) => Math.max(...rows.map((row, k) => k + trim(row).length - 1));
  if (width * totalDegree(p) * totalDegree(q) > MAX_PACKED_BITS) return undefined;
  const packRows = (rows: readonly Integers[]) => trim(rows.map((row) => pack(row, width)));
  const a = packRows(p);
  const b = packRows(q);
  return unpack(a.length >= b.length ? resultant(a, b) : resultant(b, a), width);
}

/**
 * The resultant up to sign, by the subresultant sequence (Collins, J. ACM 14, 1967). With d = deg a - deg b, each step
 * is
 *
 *     (a, b) <- (b, prem(a, b) / (g h^d)),    g <- the leading coefficient of the new a,    h <- g^d h^(1 - d),
 *
 * and every division is exact.
 */
function resultant(higher: Integers, lower: Integers): bigint {
  let a = higher;
  let b = lower;
  let g = 1n;
  let h = 1n;
  while (b.length > 1) {
    const drop = BigInt(a.length - b.length);
    const divisor = g * h ** drop;
    const remainder = pseudoRemainder(a, b).map((value) => value / divisor);
    a = b;
    b = remainder;
    g = a[a.length - 1];
    h = (g ** drop * h) / h ** drop;
  }
  const degree = BigInt(a.length - 1);
  return b.length === 0 ? 0n : (b[0] ** degree * h) / h ** degree;
}

/** prem(a, b) is the remainder of c^(d+1) a by b, where c is b's leading coefficient. It needs no fractions. */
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
  // A factor's coefficients can be up to 2^degree times the polynomial's norm.
  const narrowest = normBits(polynomial) + polynomial.length + SPARE_BITS;
  for (let width = narrowest; width <= 4 * narrowest; width *= 2) {
    const packed = pack(polynomial, width);
    const packedDerivative = pack(derivative, width);
    const factor = primitivePart(unpack(gcd(packed, packedDerivative), width));
    const packedFactor = pack(factor, width);
    const quotient = unpack(packed / packedFactor, width);
    const derivativeQuotient = unpack(packedDerivative / packedFactor, width);
    // If no digit of the product can overflow, the exact division of the integers is one of the polynomials too.
    const fits = (cofactor: Integers): boolean => normBits(cofactor) + normBits(factor) < width;
    if (fits(quotient) && fits(derivativeQuotient)) return quotient;
  }
  return undefined;
}

/** The polynomial divided by the gcd of its coefficients. */
function primitivePart(polynomial: Integers): bigint[] {
  const content = polynomial.reduce(gcd, 0n);
  return polynomial.map((value) => value / content);
}

/** Below this, a remainder of the leading bits no longer tells the quotients of the whole numbers. */
const LEHMER_FLOOR = 1n << BigInt(LEHMER_BITS / 2 + 8);

/** Lehmer's idea (Amer. Math. Monthly 45, 1938): run Euclid on the leading bits, and apply many steps at once. */
export function gcd(first: bigint, second: bigint): bigint {
  let a = magnitude(first);
  let b = magnitude(second);
  while (b !== 0n) {
    [a, b] = [b, a % b];
    if (b >= LEHMER_FLOOR) [a, b] = lehmerSteps(a, b);
  }
  return a;
}

/** A smaller pair with the same gcd. Throughout, x stands for xa a + xb b, and y for ya a + yb b. */
function lehmerSteps(a: bigint, b: bigint): [bigint, bigint] {
  const shift = BigInt(Math.max(0, bitLength(a) - LEHMER_BITS));
  let x = a >> shift;
  let y = b >> shift;
  let xa = 1n;
  let xb = 0n;
  let ya = 0n;
  let yb = 1n;
  while (y > LEHMER_FLOOR) {
    const quotient = x / y;
    [x, y] = [y, x - quotient * y];
    [xa, ya] = [ya, xa - quotient * ya];
    [xb, yb] = [yb, xb - quotient * yb];
  }
  // The steps have determinant 1 or -1, so they keep the gcd even if the last quotient was off.
  return [magnitude(xa * a + xb * b), magnitude(ya * a + yb * b)];
}
