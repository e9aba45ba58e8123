import { describe, expect, test } from "vitest";
import { methods } from "../../src/node.ts";
import { real64 } from "../../src/numbers/float64.ts";
import { f, steps } from "../fixtures/one-step.json";
import { fixedPoint, log10Of } from "../support/fixed-point.ts";
import { interpreterOf } from "../support/scenes.ts";
import { testEach } from "../support/slow.ts";

test.each(steps)("one step of $method $params $dividedDifference in three unknowns", ({ start, next, ...scene }) => {
  const result = interpreterOf({ f, ...scene }, real64).step(start, start);
  for (const [k, digits] of next.entries()) expect(Math.abs(result[k] - Number(digits))).toBeLessThan(1e-13);
});

test("a coordinate that is already exact does not give 0/0", () => {
  const [x1, x2] = interpreterOf({ f: ["x1^2-1", "x2^2-1"], method: "mcct" }, real64).step([1, 1.01], [0, 0]);
  expect(x1).toBe(1);
  expect(x2).toBeCloseTo(1, 11);
});

describe("orders, in 300 digits", () => {
  const scalar = { f: "z^5 + z^2 - 3z + 1", root: [1] };
  const coupled = { f: ["x1^2 x2 + x3^3 - 2", "x1 x2 x3 + x2^3 - 2 x1", "x1^3 - x2 x3^2 + x3 - 1"], root: [1, 1, 1] };

  /** How the error after one step scales with the error before it. */
  function orderOf({ f, root }, scene) {
    const interpreter = interpreterOf({ f, ...scene }, fixedPoint);
    const exact = root.map(fixedPoint.fromNumber);
    const errorFrom = (digits) => {
      const start = exact.map((value, k) => value + fixedPoint.fromNumber([1, -3, 7][k]) / 10n ** digits);
      return Math.max(...interpreter.step(start, start).map((value, k) => log10Of(value - exact[k])));
    };
    return (errorFrom(10n) - errorFrom(20n)) / 10;
  }

  const classical = methods().filter(({ steps }) => !/Df|prev|\^\(/.test(steps));
  testEach(classical)("$name has order $order", ({ name, order, systems }) => {
    expect(orderOf(scalar, { method: name })).toBeCloseTo(order, 2);
    if (systems) expect(orderOf(coupled, { method: name })).toBeCloseTo(order, 2);
  });

  test.each([
    [{ method: "ostrowski", dividedDifference: "yx" }, 3],
    [{ method: "mcct", dividedDifference: "xy" }, 4],
    [{ method: "mcct3", params: { alpha: 1, beta: 2, gamma: 3 } }, 4],
    [{ method: "mcct3", params: { alpha: 0, beta: 3, gamma: 1 } }, 5],
  ])("%j has order %i on a coupled system", (scene, order) => {
    expect(orderOf(coupled, scene)).toBeCloseTo(order, 2);
  });

  test("the secant method has the golden ratio", () => {
    const orbit = interpreterOf({ f: scalar.f, method: "secant" }, fixedPoint).orbit([fixedPoint.fromDecimal("1.1")]);
    const errors = Array.from({ length: 11 }, () => log10Of(orbit.next().value[0] - fixedPoint.fromNumber(1)));
    expect((errors[10] - errors[9]) / (errors[9] - errors[8])).toBeCloseTo((1 + Math.sqrt(5)) / 2, 2);
  });
});
