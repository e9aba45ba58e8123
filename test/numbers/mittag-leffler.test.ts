import { expect, test } from "vitest";
import { gammaP, mittagLeffler } from "../../src/fde.ts";
import { rows } from "../fixtures/mittag-leffler.json";

test.each([...new Set(rows.map(([order]) => order))])(
  "Mittag-Leffler of order %d is within 1e-12 of mpmath",
  (order) => {
    const own = rows.filter(([a]) => a === order);
    expect(own.length).toBeGreaterThan(40);
    const misses = own.flatMap(([a, b, re, im, ...expected]) => {
      const value = mittagLeffler(a, b, { re, im });
      const error = Math.hypot(value.re - expected[0], value.im - expected[1]) / Math.hypot(...expected);
      return error <= 1e-12 ? [] : [`E(${a}, ${b}, ${re} + ${im}i): ${error}`];
    });
    expect(misses).toEqual([]);
  },
);

test("real arguments give real numbers", () => {
  expect(mittagLeffler(2, 1, -100)).toBeCloseTo(Math.cos(10), 13);
  expect(gammaP(2, 3)).toBeCloseTo(1 - 4 * Math.exp(-3), 14);
  expect(gammaP(0.5, -1)).toBeNaN();
});
