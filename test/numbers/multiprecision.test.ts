import { expect, test } from "vitest";
import { Decimal } from "../../src/numbers/decimal.ts";
import { complexMultiprecision } from "../../src/numbers/multiprecision/complex.ts";
import { bitsFor, Mpfr } from "../../src/numbers/multiprecision/mpfr.ts";
import { caputoOfExp, functions } from "../fixtures/deep-views.json";
import { interpreterOf } from "../support/scenes.ts";

const mpfr = await Mpfr.load(bitsFor(65));
const arithmetic = complexMultiprecision(mpfr);
const complexOf = (parts) => parts.map((part) => mpfr.fromDecimal(part));
const relativeError = (value, expected) =>
  arithmetic.magnitude(arithmetic.sub(value, complexOf(expected))) / arithmetic.magnitude(complexOf(expected));

test.each(functions)("%s at %s + %s i has mpmath's 60 digits", (map, x, y, ...expected) => {
  const [value] = interpreterOf({ map }, arithmetic)
    .orbit([complexOf([x, y])])
    .next().value;
  expect(relativeError(value, expected)).toBeLessThan(1e-60);
});

test("the quadrature gives the Caputo derivative of exp to the working precision", () => {
  const { z, alpha, value } = caputoOfExp;
  const interpreter = interpreterOf({ f: "exp(z)", method: "fnm", params: { alpha } }, arithmetic);
  expect(relativeError(interpreter.fractionalDerivative(complexOf(z)), value)).toBeLessThan(1e-60);
});

test.each(["-0.1", "123456789012345678901234567890.5", "1e-400"])("%s comes back from MPFR", (text) => {
  expect(
    mpfr
      .toDecimal(mpfr.fromDecimal(text))
      .rounded(Decimal.from(text).order - 60)
      .minus(Decimal.from(text)).sign,
  ).toBe(0);
});

test.each(["exp", "log", "sin", "cos", "atan"] as const)(
  "%s beside an earlier argument has the bits that it has alone",
  async (name) => {
    const precise = await Mpfr.load(bitsFor(1000));
    const pi = precise.unary("acos", precise.fromNumber(-1));
    for (const anchor of [precise.fromDecimal("1.7"), precise.fromNumber(1), pi]) {
      for (const offset of ["1e-70", "-1e-300", "1e-990"]) {
        const x = precise.binary("add", anchor, precise.fromDecimal(offset));
        precise.forget();
        const alone = precise.unary(name, x);
        precise.forget();
        precise.unary(name, anchor);
        expect(precise.unary(name, x)).toEqual(alone);
      }
    }
  },
);
