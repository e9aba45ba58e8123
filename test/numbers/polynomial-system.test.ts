import { describe, expect, test } from "vitest";
import { realSystemRoots } from "../../src/numbers/polynomial/system.ts";
import { bivariate, circle, line, power, product, seeded, sum } from "../support/polynomials.ts";

const x = (value = 0) => line(1, 0, -value);
const y = (value = 0) => line(0, 1, -value);
const grid = (xs, ys) => xs.flatMap((a) => ys.map((b) => [a, b]));
const both = (value) => [value, -value];
const parabola = [[0, 1], [], [-1]];
const hyperbola = [[-1], [0, 1]];

function expectSolutions(p, q, expected, tolerance = 1e-14) {
  const found = realSystemRoots(p, q);
  expect(found).toHaveLength(expected.length);
  for (const [a, b] of expected) {
    const miss = Math.min(...found.map(([u, v]) => Math.hypot(u - a, v - b)));
    expect(miss).toBeLessThanOrEqual(tolerance * Math.hypot(a, b));
  }
}

describe("simple solutions", () => {
  test.each([
    ["separate variables", [[-1], [], [1]], [[-1, 0, 1]], grid(both(1), both(1))],
    ["circle and hyperbola", circle(0, 0, 1), [[-0.5, 0, -1], [], [1]], grid(both(Math.sqrt(0.75)), both(0.5))],
    ["z^3 - 1", [[-1], [0, 0, -3], [], [1]], [[0, 0, 0, -1], [], [0, 3]], [[1, 0], ...grid([-0.5], both(0.75 ** 0.5))]],
    ["hyperbola and line", hyperbola, line(1, -1, 0), both(1).map((t) => [t, t])],
    ["axes and line", product(x(), y()), line(1, 1, -1), [0, 1].map((t) => [t, 1 - t])],
    ["large and small", product(x(1e4), x(1e-4)), product(y(-1e4), y(1e-4)), grid([1e4, 1e-4], [-1e4, 1e-4])],
    ["a tiny circle", circle(0, 0, 1e-4), x(), grid([0], both(1e-4))],
    ["padding with zeros", [[-2, 0, 0], [1, 0], [0], []], [[-3, 1, 0], [0]], [[2, 3]]],
    ["degree 12", bivariate([1, 12, 0], [-1, 0, 0]), bivariate([1, 0, 12], [-1, 0, 0]), grid(both(1), both(1))],
    ["disjoint circles", circle(0, 0, 1), circle(3, 0, 1), []],
    ["parallel lines", line(1, 1, 0), line(1, 1, 1), []],
    ["an asymptote", hyperbola, y(), []],
    ["both without y", x(1), x(2), []],
    ["a constant", [[2]], x(), []],
    ["a near miss", circle(0, 0, 1), y(1 + 1e-9), []],
  ])("%s", (_, p, q, expected) => expectSolutions(p, q, expected));

  test("1 and 1 + 1e-5 stay apart", () => {
    expectSolutions(product(x(1), x(1 + 1e-5)), y(2), grid([1, 1 + 1e-5], [2]), 1e-10);
  });

  test("the gradient of Himmelblau's function", () => {
    const [first, second] = [
      [[-11, 1], [], [1]],
      [[-7, 0, 1], [1]],
    ];
    const found = realSystemRoots(sum(product([[], [2]], first), second), sum(first, product([[0, 2]], second)));
    expect(new Set(found.map(([a]) => a.toFixed(3))).size).toBe(9);
    expect(found).toContainEqual([3, 2]);
    for (const [a, b] of found) {
      const [f, g] = [a * a + b - 11, a + b * b - 7];
      expect(Math.hypot(2 * a * f + g, f + 2 * b * g)).toBeLessThan(1e-13);
    }
  });

  test("random lines cross in pairs", () => {
    const random = seeded(3);
    const family = (angle) =>
      [-3, -1, 1, 3].map((offset) => [
        Math.cos(angle) + random() / 8,
        Math.sin(angle) + random() / 8,
        offset + random(),
      ]);
    for (let trial = 0; trial < 20; trial++) {
      const [first, second] = [family(trial), family(trial + 1.5)];
      const crossings = grid(first, second).map(([[a, b, c], [d, e, f]]) =>
        [b * f - c * e, c * d - a * f].map((value) => value / (a * e - b * d)),
      );
      const [p, q] = [first, second].map((lines) => product(...lines.map((abc) => line(...abc))));
      expectSolutions(p, q, crossings, 1e-13);
    }
  });
});

describe("multiple solutions", () => {
  test.each([
    ["parabola and tangent", parabola, y(), [[0, 0]]],
    ["z^2", [[0, 0, -1], [], [1]], [[], [0, 2]], [[0, 0]]],
    ["an isolated point", circle(1, 2, 0), x(1), [[1, 2]]],
    ["evenly spaced", power(product(x(-1), x(), x(1)), 2), y(), grid([-1, 0, 1], [0])],
    ["rounded, on a slanted tangent", circle(0, 0, 1), line(0.6, 0.8, -1), [[0.6, 0.8]]],
    ["rounded, on an axis", circle(0.1, 0, 0.3), x(0.4), [[0.4, 0]]],
    ["rounded powers", power(x(0.1), 3), power(y(0.7), 2), [[0.1, 0.7]]],
    ["rounded, of third order on a curve", parabola, sum(parabola, power(x(0.3), 3)), [[0.3, 0.09]]],
    ["rounded, of fourth order on a curve", parabola, sum(parabola, power(x(0.7), 4)), [[0.7, 0.49]]],
  ])("%s", (_, p, q, expected) => expectSolutions(p, q, expected));

  test("random circles that touch", () => {
    const random = seeded(4);
    for (let trial = 0; trial < 100; trial++) {
      const [a, b, r, s] = [3 + random(), random(), 0.5 + random(), 0.5 + random()];
      const towards = (length) => [a + length * Math.cos(trial), b + length * Math.sin(trial)];
      expectSolutions(circle(a, b, r), circle(...towards(r + s), s), [towards(r)], 1e-13);
    }
  });
});

describe("no list is better than a doubtful one", () => {
  const rounded = circle(0.1, 0.2, 0.7);
  test.each([
    ["a zero equation", [[0]], x()],
    ["an empty equation", x(), []],
    ["a coefficient that is not finite", x(Infinity), y()],
    ["a common factor", product(hyperbola, x(2)), product(hyperbola, y(3))],
    ["a common factor without y", product(x(1), y()), product(x(1), y(1))],
    ["a rounded common factor", product(rounded, x(0.3)), product(rounded, y(0.9))],
    ["lines parallel but for rounding", line(0.1, 0.3, -1), line(0.3, 0.9, -1)],
    ["a tangency hidden by a constant that failed to cancel", sum(circle(0.1, 0, 0.1), [[1e-18]]), x()],
    ["solutions that float64 cannot separate", product(...[0, 1, 2, 3].map((k) => x(1e4 + k))), y(1)],
    ["too high a degree", power(x(1), 13), power(y(1), 13)],
  ])("%s", (_, p, q) => expect(realSystemRoots(p, q)).toBeUndefined());
});
