/** Multiplying by this splits a float64 into two halves of 26 bits, whose products are exact. */
const SPLITTER = 2 ** 27 + 1;

/** The exact product a b less the rounded one (Dekker, Numer. Math. 18, 1971). */
export function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
