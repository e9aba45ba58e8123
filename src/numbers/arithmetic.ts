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
}
