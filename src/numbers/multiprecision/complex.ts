import { type Arithmetic, type ElementaryName, log2Norm } from "../arithmetic.ts";
import { isSpecial } from "../special-functions.ts";
import { approximate, type Big, isFiniteBig, isNegative, isZero, log2Size, type Mpfr } from "./mpfr.ts";
import { beyondFloat64, realMultiprecision } from "./real.ts";

export type BigComplex = readonly [re: Big, im: Big];
type ComplexFunction = (z: BigComplex) => BigComplex;

/** With the branches of `complex64`. It has gamma and erf on the real axis, and no other special function. */
export function complexMultiprecision(mpfr: Mpfr): Arithmetic<BigComplex> {
  const real = realMultiprecision(mpfr);
  const { add, sub, mul, div, neg } = real;
  const [zero, one, notANumber] = [0, 1, Number.NaN].map(real.fromNumber);

  const times = ([a, b]: BigComplex, [c, d]: BigComplex): BigComplex =>
    isZero(b) && isZero(d) ? [mul(a, c), zero] : [sub(mul(a, c), mul(b, d)), add(mul(a, d), mul(b, c))];
  const over = (a: BigComplex, [c, d]: BigComplex): BigComplex => {
    const [[re, im], divisor] = isZero(d) ? [a, c] : [times(a, [c, neg(d)]), add(mul(c, c), mul(d, d))];
    // A quotient of 0 from an overflowed divisor would pass for convergence.
    return isFiniteBig(divisor) ? [div(re, divisor), div(im, divisor)] : [notANumber, notANumber];
  };
  const wholePower = (base: BigComplex, exponent: number): BigComplex => {
    if (exponent < 0) return over([one, zero], wholePower(base, -exponent));
    if (exponent <= 1) return exponent === 0 ? [one, zero] : base;
    const half = wholePower(base, Math.floor(exponent / 2));
    return exponent % 2 === 0 ? times(half, half) : times(times(half, half), base);
  };
  const functions = elementaryFunctions(mpfr, real, times);

  return {
    bits: mpfr.bits,
    fromNumber: (value) => [real.fromNumber(value), zero],
    fromDecimal: (text) => [real.fromDecimal(text), zero],
    constant: (name) => (name === "i" ? [zero, one] : [real.constant(name), zero]),
    add: (a, b) => [add(a[0], b[0]), add(a[1], b[1])],
    sub: (a, b) => [sub(a[0], b[0]), sub(a[1], b[1])],
    neg: (a) => [neg(a[0]), neg(a[1])],
    mul: times,
    div: over,
    pow(base, exponent) {
      const rounded = approximate(exponent[0]);
      if (isZero(exponent[1]) && Number.isSafeInteger(rounded) && mpfr.isWhole(exponent[0]))
        return wholePower(base, rounded);
      if (base.every(isZero)) return [rounded > 0 ? zero : notANumber, zero];
      return functions.exp(times(exponent, functions.log(base)));
    },
    call(name, [z]) {
      if (!isSpecial(name)) return functions[name](z);
      if (!isZero(z[1])) throw beyondFloat64(`${name} of a complex number`);
      return [real.call(name, [z[0]]), zero];
    },
    magnitude: ([re, im]) => Math.hypot(approximate(re), approximate(im)),
    realPart: ([re]) => approximate(re),
    log2Size: (z) => log2Norm(z.map(log2Size)),
  };
}

function elementaryFunctions(
  mpfr: Mpfr,
  { add, sub, mul, div, neg, fromNumber }: Arithmetic<Big>,
  times: (a: BigComplex, b: BigComplex) => BigComplex,
): Record<ElementaryName, ComplexFunction> {
  const [zero, half, one, two] = [0, 0.5, 1, 2].map(fromNumber);
  const of = mpfr.unary.bind(mpfr);
  const [atan2, hypot] = [mpfr.operator("atan2"), mpfr.operator("hypot")];
  const conj: ComplexFunction = ([x, y]) => [x, neg(y)];
  const timesI: ComplexFunction = ([x, y]) => [neg(y), x];
  const rotated =
    (f: ComplexFunction): ComplexFunction =>
    (z) => {
      const [x, y] = f(timesI(z));
      return [y, neg(x)];
    };

  const sqrt: ComplexFunction = ([x, y]) => {
    if (isZero(x) && isZero(y)) return [zero, zero];
    const larger = of("sqrt", mul(add(hypot(x, y), of("abs", x)), half));
    const smaller = div(of("abs", y), mul(two, larger));
    const root: BigComplex = isNegative(x) ? [smaller, larger] : [larger, smaller];
    return isNegative(y) ? conj(root) : root;
  };
  const sin: ComplexFunction = ([x, y]) => [mul(of("sin", x), of("cosh", y)), mul(of("cos", x), of("sinh", y))];
  const cos: ComplexFunction = ([x, y]) => [mul(of("cos", x), of("cosh", y)), neg(mul(of("sin", x), of("sinh", y)))];
  const tan: ComplexFunction = ([x, y]) => {
    const [sine, cosine, slope, sech] = [of("sin", x), of("cos", x), of("tanh", y), div(one, of("cosh", y))];
    const divisor = add(mul(cosine, cosine), mul(mul(sine, slope), mul(sine, slope)));
    return [div(mul(mul(sine, cosine), mul(sech, sech)), divisor), div(slope, divisor)];
  };

  // The inverses are Kahan's, from "Branch cuts for complex elementary functions" (1987).
  const rootsBeside = ([x, y]: BigComplex): BigComplex[] => [sqrt([sub(one, x), neg(y)]), sqrt([add(one, x), y])];
  const asin: ComplexFunction = (z) => {
    const [left, right] = rootsBeside(z);
    return [atan2(z[0], times(left, right)[0]), of("asinh", times(conj(left), right)[1])];
  };
  const acos: ComplexFunction = (z) => {
    const [left, right] = rootsBeside(z);
    return [mul(two, atan2(left[0], right[0])), of("asinh", times(conj(right), left)[1])];
  };
  const acosh: ComplexFunction = ([x, y]) => {
    const [left, right] = [sqrt([sub(x, one), y]), sqrt([add(x, one), y])];
    return [of("asinh", times(conj(left), right)[0]), mul(two, atan2(left[1], right[0]))];
  };
  const atanh: ComplexFunction = ([x, y]) => {
    const [size, square] = [of("abs", x), mul(y, y)];
    const gap = sub(one, size);
    const re = div(of("log1p", div(mul(fromNumber(4), size), add(mul(gap, gap), square))), fromNumber(4));
    const angle = mul(half, atan2(mul(two, of("abs", y)), sub(mul(gap, add(one, size)), square)));
    const isBelow = isZero(y) ? !isNegative(x) : isNegative(y);
    return [isNegative(x) ? neg(re) : re, isBelow ? neg(angle) : angle];
  };

  return {
    ...{ sqrt, sin, cos, tan, asin, acos, acosh, atanh, conj },
    exp([x, y]) {
      const modulus = of("exp", x);
      return [mul(modulus, of("cos", y)), mul(modulus, of("sin", y))];
    },
    log: ([x, y]) => [of("log", hypot(x, y)), atan2(y, x)],
    sinh: rotated(sin),
    cosh: (z) => cos(timesI(z)),
    tanh: rotated(tan),
    asinh: rotated(asin),
    atan: rotated(atanh),
    abs: ([x, y]) => [hypot(x, y), zero],
    re: ([x]) => [x, zero],
    im: ([, y]) => [y, zero],
  };
}
