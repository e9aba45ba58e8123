export type ElementaryName =
  | "exp"
  | "log"
  | "sqrt"
  | "sin"
  | "cos"
  | "tan"
  | "sinh"
  | "cosh"
  | "tanh"
  | "asin"
  | "acos"
  | "atan"
  | "asinh"
  | "acosh"
  | "atanh"
  | "abs"
  | "conj"
  | "re"
  | "im";

export type SpecialName = "gamma" | "polygamma" | "erf" | "ml" | "gammaP";
export type FunctionName = ElementaryName | SpecialName;
export type ConstantName = "pi" | "e" | "i";

/** The four operations on some kind of number. */
export interface Field<T> {
  fromNumber(value: number): T;
  add(a: T, b: T): T;
  sub(a: T, b: T): T;
  mul(a: T, b: T): T;
  div(a: T, b: T): T;
  neg(a: T): T;
}

/** A kind of number that formulas can be evaluated in. Outside a function's domain the result is not finite. */
export interface Arithmetic<T> extends Field<T> {
  /** The length of the significand. */
  readonly bits: number;
  fromDecimal(text: string): T;
  constant(name: ConstantName): T;
  pow(base: T, exponent: T): T;
  call(name: FunctionName, args: readonly T[]): T;
  magnitude(a: T): number;
  realPart(a: T): number;
  /** The binary logarithm of the magnitude, where that can leave float64's range. */
  log2Size?(a: T): number;
}

/** log2 |a|, in any arithmetic. */
export const log2SizeOf = <T>(arithmetic: Arithmetic<T>, a: T): number =>
  arithmetic.log2Size?.(a) ?? Math.log2(arithmetic.magnitude(a));

/** The result has the sign of |a| 2^shift - |b|, or is NaN. */
export function compareSizes<T>({ log2Size, magnitude }: Arithmetic<T>, a: T, b: T, shift = 0): number {
  if (!log2Size) return magnitude(a) * 2 ** shift - magnitude(b);
  const log2A = log2Size(a) + shift;
  const log2B = log2Size(b);
  // Two zeros are equal, although the difference of their logarithms is NaN.
  return log2A === log2B ? 0 : log2A - log2B;
}

/** log2 of a Euclidean norm, from log2 of each entry's size. The largest is factored out, so that nothing overflows. */
export function log2Norm(log2Sizes: readonly number[]): number {
  const log2Largest = log2Sizes.reduce((most, log2Size) => Math.max(most, log2Size));
  if (!Number.isFinite(log2Largest)) return log2Largest;
  const sumOfSquares = log2Sizes.reduce((sum, log2Size) => sum + 4 ** (log2Size - log2Largest), 0);
  return log2Largest + Math.log2(sumOfSquares) / 2;
}
