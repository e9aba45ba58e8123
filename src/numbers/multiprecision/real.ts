import type { Arithmetic, ConstantName, FunctionName } from "../arithmetic.ts";
import { approximate, type Big, log2Size, type Mpfr } from "./mpfr.ts";

/** The interpreter reads each literal, and computes Γ(alpha + 1), anew in every iteration. */
function remembering<K>(convert: (key: K) => Big): (key: K) => Big {
  const known = new Map<K, Big>();
  return (key) => {
    const value = known.get(key) ?? convert(key);
    if (known.size < 4096) known.set(key, value);
    return value;
  };
}

/** Of the special functions it has gamma and erf. */
export function realMultiprecision(mpfr: Mpfr): Arithmetic<Big> {
  const fromNumber = remembering((value: number) => mpfr.fromNumber(value));
  const constant = remembering((name: ConstantName) =>
    name === "i"
      ? fromNumber(Number.NaN)
      : name === "e"
        ? mpfr.unary("exp", fromNumber(1))
        : mpfr.unary("acos", fromNumber(-1)),
  );
  const power = mpfr.operator("pow");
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
    pow: (base, exponent) => mpfr.recall("pow", [base, exponent], () => power(base, exponent)),
    neg: (a) => mpfr.unary("neg", a),
    call,
    magnitude: (a) => Math.abs(approximate(a)),
    realPart: approximate,
    log2Size,
  };
}

export class OnlyFloat64 extends RangeError {}

export const beyondFloat64 = (name: string): OnlyFloat64 =>
  new OnlyFloat64(`${name.replace("polygamma", "the derivative of gamma")} is computed only in float64`);
