import { describe, expect, test } from "vitest";
import { abs, add, complex, distance, exp, finite, mul, neg, ONE, sqrt, sub, ZERO } from "../../src/numbers/complex.ts";
import { cosh } from "../../src/numbers/complex-trigonometry.ts";
import { erf } from "../../src/numbers/special/erf.ts";
import { gamma, reciprocalGamma } from "../../src/numbers/special/gamma.ts";
import { gammaP } from "../../src/numbers/special/incomplete-gamma.ts";
import { mittagLeffler } from "../../src/numbers/special/mittag-leffler.ts";
import { polygamma } from "../../src/numbers/special/polygamma.ts";

const HALF = complex(0.5);
const steps = Array.from({ length: 41 }, (_, k) => (k - 20) / 4);
const plane = steps.flatMap((re) => steps.map((im) => complex(re, im)));

function expectIdentity(left, right) {
  const errors = plane.map((z) => distance(left(z), right(z)) / Math.max(1, abs(right(z))));
  expect(Math.max(...errors)).toBeLessThan(1e-12);
}

describe("gamma", () => {
  test("is exact at small positive integers", () => {
    for (let n = 1, factorial = 1; n <= 23; factorial *= n++) expect(gamma(complex(n))).toEqual(complex(factorial));
  });

  test.each([0, -1, -170, -1e20])("has a pole at %d, where its reciprocal is 0", (x) => {
    expect(finite(gamma(complex(x)))).toBe(false);
    expect(finite(polygamma(1, complex(x)))).toBe(false);
    expect(reciprocalGamma(complex(x))).toEqual(ZERO);
  });

  test("overflows and underflows", () => {
    expect(finite(gamma(complex(172)))).toBe(false);
    expect(abs(reciprocalGamma(complex(1e300)))).toBe(0);
    expect(abs(gamma(complex(-1000.5)))).toBe(0);
    expect(abs(gamma(complex(1, 1e10)))).toBe(0);
  });

  test("gives up where the value is in range but its phase is lost", () => {
    expect(finite(gamma(complex(75795190.8, 1e9)))).toBe(false);
  });
});

test.each([-1, 0.5, 101, Number.NaN])("polygamma has no order %d", (order) => {
  expect(finite(polygamma(order, ONE))).toBe(false);
});

test("erf keeps the imaginary axis", () => {
  for (const im of steps) expect(erf(complex(0, im)).re).toBe(0);
});

describe("gammaP", () => {
  test("P(1, z) = 1 - exp(-z)", () =>
    expectIdentity(
      (z) => gammaP(ONE, z),
      (z) => sub(ONE, exp(neg(z))),
    ));
  test("P(1/2, z) = erf(sqrt(z))", () =>
    expectIdentity(
      (z) => gammaP(HALF, z),
      (z) => erf(sqrt(z)),
    ));
  test("is 1 at the poles of gamma(a)", () => expect(gammaP(complex(-2), complex(3, 1))).toEqual(ONE));
  test("is unbounded at 0 for negative a", () => expect(finite(gammaP(complex(-0.5), ZERO))).toBe(false));
  test("gives up at huge a near z", () => expect(finite(gammaP(complex(1e9), complex(1e9)))).toBe(false));
});

describe("mittagLeffler", () => {
  const withOrders = (a, b) => (z) => mittagLeffler(complex(a), complex(b), z);

  test("E_{1,1}(z) = exp(z)", () => expectIdentity(withOrders(1, 1), exp));
  test("E_{2,1}(z) = cosh(sqrt(z))", () => expectIdentity(withOrders(2, 1), (z) => cosh(sqrt(z))));

  test.each([
    [0.5, 1],
    [0.75, -1.5],
    [1, 2],
    [1.3, 0],
  ])("obeys the recurrence in b for a = %d, b = %d", (a, b) => {
    expectIdentity(withOrders(a, b), (z) => add(reciprocalGamma(complex(b)), mul(z, withOrders(a, a + b)(z))));
  });

  test("keeps the digits of a tiny exponential", () => {
    expect(withOrders(1, 1)(complex(-50)).re / Math.exp(-50)).toBeCloseTo(1, 12);
  });

  test("stays finite at a zero between large oscillations", () => {
    expect(finite(withOrders(4, 1)(complex(-4 * (10.5 * Math.PI) ** 4)))).toBe(true);
  });

  test("gives up where the phase of an oscillation is lost", () => {
    expect(finite(withOrders(2, 1)(complex(-1e30)))).toBe(false);
  });

  test("refuses orders outside its domain", () => {
    for (const [a, b] of [
      [ZERO, ONE],
      [neg(ONE), ONE],
      [complex(1, 1), ONE],
      [ONE, complex(1, 1)],
      [ONE, complex(101)],
    ]) {
      expect(finite(mittagLeffler(a, b, HALF))).toBe(false);
    }
  });
});

describe.each([
  ["gamma", gamma],
  ["reciprocalGamma", reciprocalGamma],
  ["polygamma", (z) => polygamma(2, z)],
  ["erf", erf],
  ["gammaP in a", (a) => gammaP(a, HALF)],
  ["gammaP in z", (z) => gammaP(HALF, z)],
  ["mittagLeffler in a", (a) => mittagLeffler(a, ONE, complex(-3))],
  ["mittagLeffler in b", (b) => mittagLeffler(HALF, b, complex(-3))],
  ["mittagLeffler in z", (z) => mittagLeffler(HALF, ONE, z)],
])("%s", (_, evaluate) => {
  test("returns for any argument, and passes on a non-finite one", () => {
    expect(finite(evaluate(ONE))).toBe(true);
    const parts = [0, 5e-324, 1, 1e17, Number.MAX_VALUE, Number.POSITIVE_INFINITY, Number.NaN].flatMap((x) => [x, -x]);
    for (const z of parts.flatMap((re) => parts.map((im) => complex(re, im)))) {
      expect(finite(evaluate(z)) && !finite(z)).toBe(false);
    }
  });
});
