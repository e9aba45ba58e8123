import type { Arithmetic } from "../../numbers/arithmetic.ts";
import { type Complex, finite } from "../../numbers/complex.ts";
import { complex64 } from "../../numbers/float64.ts";
import type { Modular, Residues } from "./modular.ts";

/** A rational function in lowest terms, with a monic denominator. */
export interface Fraction {
  readonly above: Residues;
  readonly below: Residues;
  /** Its value in float64, if it is made of constants alone. */
  readonly constant?: Complex;
}

/** Why a step has no rational operator that can be written down. */
export class NoOperator extends Error {}

/** Intermediate results have up to twice the operator's degree, and a greatest common divisor takes its square. */
export const MAX_DEGREE = 400;

export const UNKNOWN: Fraction = { above: [0, 1], below: [1] };

/**
 * Rational functions modulo a prime, in which the reference interpreter computes a step as a formula. `i` is one of the
 * two square roots of -1. Decimals are exact, and any other constant is taken as the decimal that float64 prints for it.
 */
export function fractions(ring: Modular, i: number): Arithmetic<Fraction> {
  function reduced(above: Residues, below: Residues, constant?: Complex): Fraction {
    if (below.length === 0) throw new NoOperator("the step divides by zero everywhere");
    const common = ring.gcd(above, below);
    const [top, bottom] = [ring.over(above, common), ring.over(below, common)];
    if (Math.max(top.length, bottom.length) > 3 * MAX_DEGREE)
      throw new NoOperator(`the operator's degree is above ${MAX_DEGREE}`);
    return { above: ring.normalised(top, bottom), below: ring.normalised(bottom), constant };
  }
  const both = (name: "add" | "sub" | "mul" | "div", a: Fraction, b: Fraction): Complex | undefined =>
    a.constant && b.constant && complex64[name](a.constant, b.constant);
  const sum = (a: Fraction, b: Fraction, sign: 1 | -1): Fraction =>
    reduced(
      ring.add(ring.mul(a.above, b.below), ring.mul(b.above, a.below), sign),
      ring.mul(a.below, b.below),
      both(sign > 0 ? "add" : "sub", a, b),
    );
  const mul = (a: Fraction, b: Fraction): Fraction =>
    reduced(ring.mul(a.above, b.above), ring.mul(a.below, b.below), both("mul", a, b));
  const div = (a: Fraction, b: Fraction): Fraction =>
    reduced(ring.mul(a.above, b.below), ring.mul(a.below, b.above), both("div", a, b));

  function residueOf(text: string): number {
    const [digits, exponent = "0"] = text.split(/e/i);
    const [whole, decimals = ""] = digits.split(".");
    const shift = Number(exponent) - decimals.length;
    const value = ring.reduce(Number(BigInt(whole + decimals) % BigInt(ring.prime)));
    return ring.reduce(value * ring.power(shift < 0 ? ring.inverse(10) : 10, Math.abs(shift)));
  }
  function rounded(value: Complex): Fraction {
    if (!finite(value)) throw new NoOperator("a constant in the step is not finite");
    return reduced(ring.add([residueOf(String(value.re))], [residueOf(String(value.im))], i), [1], value);
  }
  const fromNumber = (value: number): Fraction => rounded(complex64.fromNumber(value));

  function wholePower(base: Fraction, exponent: number): Fraction {
    if (exponent <= 0) return exponent === 0 ? fromNumber(1) : div(fromNumber(1), wholePower(base, -exponent));
    const half = wholePower(base, Math.floor(exponent / 2));
    return exponent % 2 === 0 ? mul(half, half) : mul(mul(half, half), base);
  }
  function constantsOf(args: readonly Fraction[]): Complex[] {
    const constants = args.flatMap(({ constant }) => constant ?? []);
    if (constants.length < args.length) throw new NoOperator("the operator is not rational");
    return constants;
  }

  return {
    ...{ fromNumber, mul, div },
    // The interpreter asks only whether a number is too small to divide by, and here only zero is.
    bits: 53,
    magnitude: ({ above }) => Number(above.length > 0),
    realPart: ({ constant }) => constant?.re ?? Number.NaN,
    fromDecimal: (text) => reduced(ring.add([], [residueOf(text)]), [1], complex64.fromDecimal(text)),
    constant: (name) => rounded(complex64.constant(name)),
    add: (a, b) => sum(a, b, 1),
    sub: (a, b) => sum(a, b, -1),
    neg: (a) => sum(fromNumber(0), a, -1),
    pow(base, exponent) {
      const [{ re, im }] = constantsOf([exponent]);
      if (im === 0 && Number.isSafeInteger(re)) return wholePower(base, re);
      return rounded(complex64.pow(constantsOf([base])[0], { re, im }));
    },
    call: (name, args) => rounded(complex64.call(name, constantsOf(args))),
  };
}
