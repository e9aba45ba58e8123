import type { Arithmetic, ConstantName, FunctionName } from "../arithmetic.ts";
import { approximate, type Big, log2Size, type Mpfr } from "./mpfr.ts";

const MAX_REMEMBERED = 4096;

/** The interpreter reads each literal, and computes Γ(alpha + 1), anew in every iteration. */
function remembering<K>(convert: (key: K) => Big): (key: K) => Big {
  const known = new Map<K, Big>();
  return (key) => {
    const value = known.get(key) ?? convert(key);
    if (known.size < MAX_REMEMBERED) known.set(key, value);
    return value;
  };
}

/** Real numbers at the precision of `mpfr`. The only special functions here are gamma and erf. */
export function realMultiprecision(mpfr: Mpfr): Arithmetic<Big> {
  const fromNumber = remembering((value: number) => mpfr.fromNumber(value));
  const constant = remembering((name: ConstantName) => {
    if (name === "e") return mpfr.unary("exp", fromNumber(1));
    if (name === "pi") return mpfr.unary("acos", fromNumber(-1));
    return fromNumber(Number.NaN);
  });
  // A map tells arrays apart by identity, so the key is the text of the argument's words.
  const gamma = remembering((words: string) => mpfr.unary("gamma", words.split(",").map(Number)));
  const call = (name: FunctionName, [a]: readonly Big[]): Big => {
    if (name === "polygamma" || name === "ml" || name === "gammaP") throw beyondFloat64(name);
    if (name === "conj" || name === "re") return a;
    if (name === "gamma") return gamma(a.join());
    return name === "im" ? fromNumber(0) : mpfr.unary(name, a);
  };
  return {
    bits: mpfr.bits,
    fromNumber,
    fromDecimal: remembering((text: string) => mpfr.fromDecimal(text)),
    constant,
    add: mpfr.operator("add"),
    sub: mpfr.operator("sub"),
    mul: mpfr.operator("mul"),
    div: mpfr.operator("div"),
    pow: mpfr.operator("pow"),
    neg: (a) => mpfr.unary("neg", a),
    call,
    magnitude: (a) => Math.abs(approximate(a)),
    realPart: approximate,
    log2Size,
  };
}

/** A formula has called a function that has no multiprecision version. */
export class OnlyFloat64 extends RangeError {}

export function beyondFloat64(name: FunctionName, ofComplexNumber = false): OnlyFloat64 {
  const spelled = name === "polygamma" ? "the derivative of gamma" : name;
  return new OnlyFloat64(`${spelled}${ofComplexNumber ? " of a complex number" : ""} is computed only in float64`);
}
