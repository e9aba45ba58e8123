import { expect, test } from "vitest";
import { Decimal } from "../../src/numbers/decimal.ts";

test.each([0, 1, -0.1, 1500, 1e-7, 1.5e-6, 1e21, 123456789e12, -2.5e-300, 5e-324])(
  "%d prints as a number does",
  (value) => {
    expect([String(Decimal.from(value)), Decimal.from(value).toJSON()]).toEqual([String(value), value]);
  },
);

test("sums and products are exact, and quotients rounded to a place", () => {
  expect(String(Decimal.from(0.1).plus(0.2))).toBe("0.3");
  expect(Decimal.from(1).minus(1e-25).times(-3).toJSON()).toBe("-2.9999999999999999999999997");
  expect(String(Decimal.from(-2).dividedBy(3, -4))).toBe("-0.6667");
  expect(String(Decimal.from(1250).rounded(2))).toBe("1300");
});

test("ratios and logarithms hold beyond float64", () => {
  expect(Decimal.from("3e-500").over(Decimal.from("4e-500"))).toBe(0.75);
  expect(Decimal.from("-1e-500").log10()).toBe(-500);
});

test("one tenth is the float64 0.1, less 2^-55 / 5", () => {
  expect(Decimal.from("0.1").words).toEqual([0.1, -(2 ** -55) / 5]);
});

test.each(["", ".", "1/3", "0x10", "1e999999999", "1,5", "Infinity"])("%j is no plain number", (text) => {
  expect(Decimal.parse(text)).toBeUndefined();
});
