import { describe, expect, test } from "vitest";
import {
  abs,
  complex,
  conj,
  distance,
  exp,
  I,
  integerPower,
  mul,
  ONE,
  scale,
  ZERO,
} from "../../src/numbers/complex.ts";
import { polynomialRoots } from "../../src/numbers/polynomial/roots.ts";
import { fromRoots, reals, seeded } from "../support/polynomials.ts";

const expand = (roots) => fromRoots(roots.flatMap(([point, multiplicity]) => Array(multiplicity).fill(point)));
const simple = (points) => points.map((point) => [point, 1]);
const range = (length) => [...Array(length).keys()];
const nearest = (roots, z) => roots.reduce((a, b) => (distance(b.point, z) < distance(a.point, z) ? b : a));

/** Each root is held to the error that it reports, and to a relative tolerance. */
function expectRoots(coefficients, expected, tolerance = 1e-9) {
  const roots = polynomialRoots(coefficients);
  expect(roots).toHaveLength(expected.length);
  for (const [point, multiplicity] of expected) {
    const root = nearest(roots, point);
    expect(root.multiplicity).toBe(multiplicity);
    expect(distance(root.point, point)).toBeLessThanOrEqual(Math.min(root.error, tolerance * abs(point)));
  }
  return roots;
}

describe("simple roots", () => {
  test("constants have none, and leading zeros do not count", () => {
    for (const constant of [[], [0], [3], [3, 0, 0]]) expect(polynomialRoots(reals(constant))).toEqual([]);
    expectRoots(reals([-6, 2, 0, 0]), [[complex(3), 1]], 0);
  });

  test("coefficients must be finite", () => {
    expect(() => polynomialRoots(reals([1, Number.NaN]))).toThrow(RangeError);
  });

  test("z^4 - 1 has exact roots, without negative zeros", () => {
    const points = polynomialRoots(reals([-1, 0, 0, 0, 1])).map(({ point }) => point);
    for (const point of [ONE, I, complex(-1), complex(0, -1)]) expect(points).toContainEqual(point);
  });

  test("z^1000 - 1", () => {
    // Exact quarter turns keep the angles small, and with them the rounding of the expected values.
    const quarter = range(250).map((k) => exp(complex(0, (Math.PI * (k - 125)) / 500)));
    const roots = range(4).flatMap((turns) => quarter.map((z) => mul(z, integerPower(I, turns))));
    expectRoots(reals([-1, ...Array(999).fill(0), 1]), simple(roots), 5e-16);
  });

  test("a root whose 400th power overflows", () => {
    const roots = polynomialRoots(reals([1e3, -1, ...Array(398).fill(0), -1e3, 1]));
    expect(roots).toHaveLength(401);
    expect(nearest(roots, complex(1e3)).point).toEqual(complex(1e3));
  });

  test.each([[[1e-8, 1, 1e8]], [[1e-150, -1e150]], [[1e-100, 2e-100, 3e-100]]])("badly scaled roots %j", (roots) => {
    expectRoots(fromRoots(reals(roots)), simple(reals(roots)), 1e-14);
  });

  test.each([1e-300, 1e300])("coefficients near %d", (factor) => {
    const coefficients = reals([2, -3, 1]).map((value) => scale(value, factor));
    expectRoots(coefficients, simple(reals([1, 2])), 1e-14);
  });

  test("1 and 1 + 1e-5 stay apart", () => {
    const roots = reals([1, 1 + 1e-5]);
    expectRoots(fromRoots(roots), simple(roots), 1e-10);
  });

  test.each([10, 15, 17])("Wilkinson's polynomial of degree %d", (degree) => {
    const roots = reals(range(degree).map((k) => k + 1));
    expectRoots(fromRoots(roots), simple(roots), 0);
  });

  test("Chebyshev's T_20", () => {
    let [previous, current] = [[1], [0, 1]];
    for (let n = 1; n < 20; n++) {
      [previous, current] = [current, [0, ...current].map((value, k) => 2 * value - (previous[k] ?? 0))];
    }
    const roots = reals(range(20).map((k) => Math.sin(((2 * k - 19) * Math.PI) / 40)));
    expectRoots(reals(current), simple(roots), 1e-15);
  });

  test("real coefficients give exact conjugates", () => {
    const random = seeded(1);
    const points = polynomialRoots(reals(range(42).map(() => random() - 0.5))).map(({ point }) => point);
    expect(points.filter(({ im }) => im === 0).length % 2).toBe(1);
    for (const point of points.filter(({ im }) => im !== 0)) expect(points).toContainEqual(conj(point));
  });
});

describe("multiple roots", () => {
  const at = (multiplicity, re, im = 0) => [complex(re, im), multiplicity];

  test("z^4", () => {
    expect(polynomialRoots(reals([0, 0, 0, 0, 1]))).toEqual([{ point: ZERO, multiplicity: 4, error: 0 }]);
  });

  test.each([
    ["(z - 1)^2 (z + 2)", [at(2, 1), at(1, -2)]],
    ["(z - 0.1)^5 (z^2 + 1)^3", [at(5, 0.1), at(3, 0, 1), at(3, 0, -1)]],
    ["(z - 0.3 - 0.7i)^4 (z + 1.1)^2", [at(4, 0.3, 0.7), at(2, -1.1)]],
    ["(z - 0.7)^30", [at(30, 0.7)]],
    ["(z - 1e-8)^3 (z - 1e8)^2", [at(3, 1e-8), at(2, 1e8)]],
  ])("%s", (_, expected) => {
    for (const { point, error } of expectRoots(expand(expected), expected, 2e-15)) {
      expect(error).toBeLessThan(1e-12 * abs(point));
    }
  });

  test("a product that cancels as it is multiplied out", () => {
    const pair = (multiplicity, re, im) => [at(multiplicity, re, im), at(multiplicity, re, -im)];
    const expected = [at(4, -0.9), at(2, -1.7), ...pair(3, 1.1, 1.4), ...pair(2, 1.8, 1.5), ...pair(3, -0.3, 1.7)];
    expectRoots(expand(expected), expected);
  });

  test("random roots and multiplicities", () => {
    const random = seeded(2);
    for (let trial = 0; trial < 200; trial++) {
      const expected = range(4).map((k) => at(1 + Math.floor(4 * random()), k - 2 + random() / 2, 2 * random() - 1));
      expectRoots(expand(expected), expected);
    }
  });
});

describe("ill-conditioned input reports large errors that cover the true roots", () => {
  test.each([
    ["Wilkinson's polynomial of degree 20", range(20).map((k) => k + 1)],
    ["Wilkinson's polynomial of degree 30", range(30).map((k) => k + 1)],
    ["three roots 1e-5 apart", [1, 1 + 1e-5, 1 + 2e-5]],
    ["two multiple roots that blur together", [...Array(8).fill(1.1), ...Array(8).fill(1.2)]],
  ])("%s", (_, values) => {
    const roots = polynomialRoots(fromRoots(reals(values)));
    expect(roots.reduce((total, { multiplicity }) => total + multiplicity, 0)).toBe(values.length);
    expect(Math.max(...roots.map(({ error }) => error))).toBeGreaterThan(1e-6);
    // An endless error would cover anything.
    expect(Math.max(...roots.map(({ error }) => error))).toBeLessThan(100 * Math.max(...values));
    for (const { point, error } of roots) {
      expect(Math.min(...reals(values).map((value) => distance(value, point)))).toBeLessThanOrEqual(error);
    }
  });
});
