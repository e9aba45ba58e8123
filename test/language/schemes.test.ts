import { describe, expect, test } from "vitest";
import { methods } from "../../src/node.ts";
import { real64 } from "../../src/numbers/float64.ts";
import { resolveIteration } from "../../src/scene/resolve-iteration.ts";
import { interpreterOf, iterates, refusal } from "../support/scenes.ts";

const system = ["x1^2 - 2", "x2^2 - 3"];

test.each([
  "next = x - f'(x) \\ f(x)",
  "A = F'(x) # the Jacobian\n\nnext = x - A^-1 F(x) % a step",
  "next = x - 2 I \\ f'(x) \\ f(x) / 2",
  "next = x - [x, x; F]^{-1} F(x)",
  "H(s, t) = s \\ t; next = x - H(f'(x), f(x))",
  "gamma = 2; next = x - (gamma f[x, x]) \\ (gamma f(x))",
])("one text serves a complex unknown and a system: %j", (steps) => {
  expect(iterates({ f: "z^2 - 2", steps }, 1, 1)[0].re).toBeCloseTo(1.5, 14);
  expect(interpreterOf({ f: system, steps }, real64).step([1, 1], [2, 2])).toEqual([1.5, 2]);
});

test.each([
  // Of z^4 they are the complete symmetric polynomials in the points, here x = 2, y = 3 and z = 5.
  ["f[x, y, z]", 4 + 9 + 25 + 6 + 10 + 15],
  ["f[x, z, x]", 3 * 4 + 2 * 10 + 25],
  ["f[y, y, y]", 6 * 9],
  ["f[z, y, x, x]", 12],
])("%s is a higher divided difference", (difference, expected) => {
  const [{ re }] = iterates({ f: "z^4", steps: `y = 3; z = 5; next = ${difference}` }, 2, 1);
  expect(re).toBeCloseTo(expected, 12);
});

test("a weight function that would swell without end is refused", async () => {
  const steps = `H(t) = t t t t; next = ${"H(".repeat(30)}x${")".repeat(30)}`;
  expect(() => resolveIteration({ f: "z", steps })).toThrow(/written out, the steps have more than/);
});

test("a factor before a solve is warned of, unless brackets say what is meant", () => {
  const warnings = (step) => resolveIteration({ f: system, steps: `A = f'(x); next = x - ${step}` }).warnings;
  expect(warnings("2 (A + A) \\ f(x)")).toEqual([expect.stringContaining("solves with all of 2 (A + A);")]);
  expect([...warnings("2 ((A + A) \\ f(x))"), ...warnings("(2 A) \\ f(x)")]).toEqual([]);
});

test("prev starts at the start plus 1", () => {
  expect(iterates({ f: "z", steps: "next = x + prev" }, 1, 4).map((z) => z.re)).toEqual([3, 4, 7, 11]);
});

test("a catalogue method is its printed steps", () => {
  for (const { name, steps, params } of methods()) {
    const printed = iterates({ f: "z^3 - 2", steps, params }, 1.5, 2);
    expect(printed).toEqual(iterates({ f: "z^3 - 2", method: name.toUpperCase() }, 1.5, 2));
    // NaN would equal NaN.
    expect(Math.abs(printed[0].re - Math.cbrt(2)), name).toBeLessThan(1.5 - Math.cbrt(2));
  }
  expect(new Set(methods().map((method) => method.name)).size).toBe(33);
});

describe("a scheme is refused at the place, with the fix", () => {
  test.each([
    ["z", "y = x - f(x)/f'(x)", "y", '"next = ..."'],
    ["z", "next = z - f(z)/f'(z)", "z", 'called "x"'],
    ["z", "x = x - 1\nnext = x", "x", "cannot be assigned"],
    ["z", "next = x - beta f(x)", "beta", "params"],
    ["z", "next = x - f(x)/Df(x)", "Df", "alpha"],
    ["z", "y = f(x\nnext = y", "(", "never closed"],
    ["z", "next = x - f[x]", "f[x]", "2 to 5 arguments"],
    [system, "next = x - f(x)/f'(x)", "f(x)/f'(x)", "f'(x) \\ f(x)"],
    [system, "next = x - (1 + f'(x)) f(x)", "1 + f'(x)", "by I"],
    [system, "next = x - f''(x) f(x)", "f''(x)", "Jacobian"],
    [system, "next = f'(x)", "f'(x)", "must be a vector"],
  ])("%j, %j", (f, steps, at, fix) => {
    expect(refusal(() => resolveIteration({ f, steps }))).toEqual({ at, reason: expect.stringContaining(fix) });
  });
});

test.each([
  [{ f: system, method: "halley" }, "for one unknown"],
  [{ f: system, method: "fnm" }, "for one unknown"],
  [{ f: system, method: "mcct", params: { alpha: "1+i" } }, "complex"],
  [{ f: "z", method: "mcct", params: { aplha: 1 } }, 'did you mean "alpha"'],
  [{ f: "z", method: "king", params: { alpha: 1 } }, "the parameters are beta"],
  [{ f: "z", method: "fnm", params: { alpha: 1.5 } }, "0 < alpha <= 1"],
  [{ f: "z", method: "newtno" }, 'did you mean "newton"'],
  [{ f: "z", method: "newton", steps: "next = x" }, "remove either"],
  [{ f: "z", map: "z^2" }, "remove either"],
])("%j does not fit together", (scene, fix) => {
  expect(refusal(() => resolveIteration(scene)).reason).toContain(fix);
});
