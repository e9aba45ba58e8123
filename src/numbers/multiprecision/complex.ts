import { type Arithmetic, type ElementaryName, log2Norm } from "../arithmetic.ts";
import { isSpecial } from "../special-functions.ts";
import { approximate, type Big, isFiniteBig, isNegative, isZero, log2Size, type Mpfr } from "./mpfr.ts";
import { beyondFloat64, realMultiprecision } from "./real.ts";

export type BigComplex = readonly [re: Big, im: Big];
type ComplexFunction = (z: BigComplex) => BigComplex;

/**
 * Complex numbers at the precision of `mpfr`, with the branches of `complex64`. The only special functions here are
 * gamma and erf on the real axis.
 */
export function complexMultiprecision(mpfr: Mpfr): Arithmetic<BigComplex> {
  const real = realMultiprecision(mpfr);
  const { add, sub, mul, div, neg } = real;
  const zero = real.fromNumber(0);
  const one = real.fromNumber(1);
  const notANumber = real.fromNumber(Number.NaN);

  const times = ([a, b]: BigComplex, [c, d]: BigComplex): BigComplex => {
    if (isZero(b) && isZero(d)) return [mul(a, c), zero];
    return [sub(mul(a, c), mul(b, d)), add(mul(a, d), mul(b, c))];
  };
  // A quotient of 0 from an overflowed divisor would pass for convergence.
  const overReal = ([re, im]: BigComplex, divisor: Big): BigComplex =>
    isFiniteBig(divisor) ? [div(re, divisor), div(im, divisor)] : [notANumber, notANumber];
  /** z / (c + id) = z (c - id) / (c^2 + d^2). */
  const over = (z: BigComplex, [c, d]: BigComplex): BigComplex =>
    isZero(d) ? overReal(z, c) : overReal(times(z, [c, neg(d)]), add(mul(c, c), mul(d, d)));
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
      const isWhole = isZero(exponent[1]) && Number.isSafeInteger(rounded) && mpfr.isWhole(exponent[0]);
      if (isWhole) return wholePower(base, rounded);
      if (base.every(isZero)) return [rounded > 0 ? zero : notANumber, zero];
      return functions.exp(times(exponent, functions.log(base)));
    },
    call(name, [z]) {
      if (!isSpecial(name)) return functions[name](z);
      if (!isZero(z[1])) throw beyondFloat64(name, true);
      return [real.call(name, [z[0]]), zero];
    },
    magnitude: ([re, im]) => Math.hypot(approximate(re), approximate(im)),
    realPart: ([re]) => approximate(re),
    log2Size: (z) => log2Norm(z.map(log2Size)),
  };
}

/** The formulas are those of the float64 functions in `../complex.ts` and `../complex-trigonometry.ts`. */
function elementaryFunctions(
  mpfr: Mpfr,
  { add, sub, mul, div, neg, fromNumber }: Arithmetic<Big>,
  times: (a: BigComplex, b: BigComplex) => BigComplex,
): Record<ElementaryName, ComplexFunction> {
  const zero = fromNumber(0);
  const half = fromNumber(0.5);
  const one = fromNumber(1);
  const two = fromNumber(2);
  const four = fromNumber(4);
  const of = mpfr.unary.bind(mpfr);
  const atan2 = mpfr.operator("atan2");
  const hypot = mpfr.operator("hypot");
  const conj: ComplexFunction = ([x, y]) => [x, neg(y)];
  const timesI: ComplexFunction = ([x, y]) => [neg(y), x];
  /** Turns f into f(iz) / i, and so a circular function into its hyperbolic one, or back. */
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
    const sinX = of("sin", x);
    const cosX = of("cos", x);
    const tanhY = of("tanh", y);
    const sechY = div(one, of("cosh", y));
    const divisor = add(mul(cosX, cosX), mul(mul(sinX, tanhY), mul(sinX, tanhY)));
    return [div(mul(mul(sinX, cosX), mul(sechY, sechY)), divisor), div(tanhY, divisor)];
  };

  // The inverses are Kahan's, from "Branch cuts for complex elementary functions" (1987).
  const asin: ComplexFunction = ([x, y]) => {
    const minus = sqrt([sub(one, x), neg(y)]);
    const plus = sqrt([add(one, x), y]);
    return [atan2(x, times(minus, plus)[0]), of("asinh", times(conj(minus), plus)[1])];
  };
  const acos: ComplexFunction = ([x, y]) => {
    const minus = sqrt([sub(one, x), neg(y)]);
    const plus = sqrt([add(one, x), y]);
    return [mul(two, atan2(minus[0], plus[0])), of("asinh", times(conj(plus), minus)[1])];
  };
  const acosh: ComplexFunction = ([x, y]) => {
    const minus = sqrt([sub(x, one), y]);
    const plus = sqrt([add(x, one), y]);
    return [of("asinh", times(conj(minus), plus)[0]), mul(two, atan2(minus[1], plus[0]))];
  };
  const atanh: ComplexFunction = ([x, y]) => {
    const absX = of("abs", x);
    const ySquared = mul(y, y);
    const gap = sub(one, absX);
    const re = div(of("log1p", div(mul(four, absX), add(mul(gap, gap), ySquared))), four);
    const angle = mul(half, atan2(mul(two, of("abs", y)), sub(mul(gap, add(one, absX)), ySquared)));
    // On the cut to the right of 1 the value is that from below, and to the left of -1 that from above.
    const isBelow = isZero(y) ? !isNegative(x) : isNegative(y);
    return [isNegative(x) ? neg(re) : re, isBelow ? neg(angle) : angle];
  };

  return {
    sqrt,
    sin,
    cos,
    tan,
    asin,
    acos,
    acosh,
    atanh,
    conj,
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
