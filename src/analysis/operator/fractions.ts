import type { Arithmetic } from "../../numbers/arithmetic.ts";
import { type Complex, finite } from "../../numbers/complex.ts";
import { complex64 } from "../../numbers/float64.ts";
import type { Modular, Residues } from "./modular.ts";

/** A rational function in lowest terms, with a monic denominator. */
export interface Fraction {
  readonly numerator: Residues;
  readonly denominator: Residues;
  /** The value in float64, if the fraction is made of constants alone. */
  readonly constant?: Complex;
}

/** The message says why a step has no rational operator that can be written down. */
export class NoOperator extends Error {}

/** The degree of an operator is bounded, since a greatest common divisor takes the square of it. */
export const MAX_DEGREE = 400;
/** Intermediate results have up to twice the operator's degree, and this leaves some room beyond that. */
const MAX_INTERMEDIATE_LENGTH = 3 * MAX_DEGREE;

export const degreeTooHigh = (): NoOperator => new NoOperator(`the operator's degree is above ${MAX_DEGREE}`);

export const UNKNOWN: Fraction = { numerator: [0, 1], denominator: [1] };

/**
 * Rational functions modulo a prime, in which the reference interpreter computes a step as a formula. `i` is one of the
 * two square roots of -1. Decimals are exact, and any other constant is taken as the decimal that float64 prints for
 * it.
 */
export function fractions(ring: Modular, i: number): Arithmetic<Fraction> {
  function lowestTerms(top: Residues, bottom: Residues, constant?: Complex): Fraction {
    if (bottom.length === 0) throw new NoOperator("the step divides by zero everywhere");
    const common = ring.gcd(top, bottom);
    const numerator = ring.quotient(top, common);
    const denominator = ring.quotient(bottom, common);
    if (Math.max(numerator.length, denominator.length) > MAX_INTERMEDIATE_LENGTH) throw degreeTooHigh();
    return { numerator: ring.overLeading(numerator, denominator), denominator: ring.monic(denominator), constant };
  }

  function addOrSub(operation: "add" | "sub", a: Fraction, b: Fraction): Fraction {
    const top = ring[operation](ring.mul(a.numerator, b.denominator), ring.mul(b.numerator, a.denominator));
    return lowestTerms(top, ring.mul(a.denominator, b.denominator), constantResult(operation, a, b));
  }

  function mul(a: Fraction, b: Fraction): Fraction {
    const top = ring.mul(a.numerator, b.numerator);
    return lowestTerms(top, ring.mul(a.denominator, b.denominator), constantResult("mul", a, b));
  }

  function div(a: Fraction, b: Fraction): Fraction {
    const top = ring.mul(a.numerator, b.denominator);
    return lowestTerms(top, ring.mul(a.denominator, b.numerator), constantResult("div", a, b));
  }

  function fromComplex(value: Complex): Fraction {
    if (!finite(value)) throw new NoOperator("a constant in the step is not finite");
    const re = residueOfDecimal(ring, String(value.re));
    const im = residueOfDecimal(ring, String(value.im));
    return lowestTerms(ring.constant(re + i * im), [1], value);
  }

  const fromNumber = (value: number): Fraction => fromComplex(complex64.fromNumber(value));

  function wholePower(base: Fraction, exponent: number): Fraction {
    if (exponent === 0) return fromNumber(1);
    if (exponent < 0) return div(fromNumber(1), wholePower(base, -exponent));
    const half = wholePower(base, Math.floor(exponent / 2));
    const square = mul(half, half);
    return exponent % 2 === 0 ? square : mul(square, base);
  }

  return {
    // The interpreter asks only whether a number is too small to divide by, and here only zero is.
    bits: 53,
    magnitude: ({ numerator }) => (numerator.length > 0 ? 1 : 0),
    realPart: ({ constant }) => constant?.re ?? Number.NaN,
    fromNumber,
    fromDecimal: (text) => lowestTerms(ring.constant(residueOfDecimal(ring, text)), [1], complex64.fromDecimal(text)),
    constant: (name) => fromComplex(complex64.constant(name)),
    add: (a, b) => addOrSub("add", a, b),
    sub: (a, b) => addOrSub("sub", a, b),
    neg: (a) => addOrSub("sub", fromNumber(0), a),
    mul,
    div,
    pow(base, exponent) {
      const power = requireConstant(exponent);
      if (power.im === 0 && Number.isSafeInteger(power.re)) return wholePower(base, power.re);
      return fromComplex(complex64.pow(requireConstant(base), power));
    },
    call: (name, args) => fromComplex(complex64.call(name, args.map(requireConstant))),
  };
}

/** The result of an operation in float64, if both operands are constants. */
function constantResult(operation: "add" | "sub" | "mul" | "div", a: Fraction, b: Fraction): Complex | undefined {
  return a.constant && b.constant && complex64[operation](a.constant, b.constant);
}

/** A function or a fractional power of anything but a constant is not rational. */
function requireConstant({ constant }: Fraction): Complex {
  if (!constant) throw new NoOperator("the operator is not rational");
  return constant;
}

/** A decimal is its digits times a power of ten, and ten has an inverse modulo the prime. */
function residueOfDecimal(ring: Modular, text: string): number {
  const [mantissa, exponent = "0"] = text.toLowerCase().split("e");
  const [whole, decimals = ""] = mantissa.split(".");
  const digits = ring.reduce(Number(BigInt(whole + decimals) % BigInt(ring.prime)));
  const shift = Number(exponent) - decimals.length;
  return ring.reduce(digits * ring.power(shift < 0 ? ring.inverse(10) : 10, Math.abs(shift)));
}
