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
  /** Length of the significand. */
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

export const log2SizeOf = <T>(arithmetic: Arithmetic<T>, a: T): number =>
  arithmetic.log2Size?.(a) ?? Math.log2(arithmetic.magnitude(a));

/** Has the sign of |a| 2^shift - |b|, or is NaN. */
export function compareSizes<T>({ log2Size, magnitude }: Arithmetic<T>, a: T, b: T, shift = 0): number {
  if (!log2Size) return magnitude(a) * 2 ** shift - magnitude(b);
  const [first, second] = [log2Size(a) + shift, log2Size(b)];
  return first === second ? 0 : first - second;
}

/** Of a Euclidean norm, from those of the entries. */
export function log2Norm(sizes: readonly number[]): number {
  const largest = sizes.reduce((most, size) => Math.max(most, size));
  if (!Number.isFinite(largest)) return largest;
  return largest + Math.log2(sizes.reduce((sum, size) => sum + 4 ** (size - largest), 0)) / 2;
}
