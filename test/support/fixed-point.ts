const BITS = 1000n;
const ONE = 1n << BITS;

export function log10Of(value) {
  const digits = (value < 0n ? -value : value).toString();
  return Math.log10(Number(`0.${digits.slice(0, 17)}`)) + digits.length - Number(BITS) * Math.log10(2);
}

const mul = (a, b) => (a * b) >> BITS;

/** Real numbers with 300 decimals, enough to see the order of a method on polynomials. */
export const fixedPoint = {
  bits: Number(BITS),
  fromNumber: (value) => BigInt(value) * ONE,
  fromDecimal(text) {
    const [whole, fraction = ""] = text.split(".");
    return (BigInt(whole + fraction) * ONE) / 10n ** BigInt(fraction.length);
  },
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul,
  div: (a, b) => (a << BITS) / b,
  neg: (a) => -a,
  pow: (base, exponent) => Array.from({ length: Number(exponent >> BITS) }).reduce((power) => mul(power, base), ONE),
  magnitude: (a) => 10 ** log10Of(a),
  realPart: (a) => Number(a >> BITS),
};
