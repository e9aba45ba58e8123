import katex from "katex";
import { expect, test } from "vitest";
import { inspect, methods } from "../../src/node.ts";

test.each([
  ["2z(z-1)", "2\\,z\\,(z - 1)"],
  ["x^2 - (x - 1)", "{x}^{2} - (x - 1)"],
  ["(-z)^2 - -z^2", "{(-z)}^{2} - (-{z}^{2})"],
  ["2*3^z", "2 \\cdot {3}^{z}"],
  ["2*(1/z)", "2 \\cdot \\frac{1}{z}"],
  ["1/z * 2/3", "\\frac{1}{z} \\cdot \\frac{2}{3}"],
  ["(z/2)^z^2", "{\\left(\\frac{z}{2}\\right)}^{{z}^{2}}"],
  ["sin^2(z) - 1e-3", "{(\\sin(z))}^{2} - 1 \\times 10^{-3}"],
])("%s is typeset as it is read", async (f, tex) => {
  expect((await inspect({ f })).tex.problem).toEqual([`${tex} = 0`]);
});

test("parameters keep their names, also as whole exponents", async () => {
  const { tex, params } = await inspect({ f: "z^n - lambda c_1", params: { n: 3, λ: "2i", c1: 1 }, method: "fnm" });
  expect(tex.problem).toEqual(["{z}^{n} - \\lambda \\,c_{1} = 0"]);
  expect(params.map(({ name, value, isInProblem, range }) => [name, value, isInProblem, range])).toEqual([
    ["alpha", [0.9, 0], false, [0, 1]],
    ["n", [3, 0], true, undefined],
    ["lambda", [0, 2], true, undefined],
    ["c1", [1, 0], true, undefined],
  ]);
});

test.each(methods())("KaTeX sets every step of $name", async ({ name, steps }) => {
  const { tex } = await inspect({ f: "z^2 - 1", method: name });
  expect(tex.steps.map((line) => katex.renderToString(line, { strict: "error" }))).toHaveLength(
    steps.split("\n").length,
  );
});

test("a scalar step has fractions and ones where that of a system has solves and the identity", async () => {
  const steps = "next = x - (I + I) * (f'(x) \\ f(x))";
  const stepOf = async (f) => (await inspect({ f, steps })).tex.steps[0];
  expect(await stepOf("z^2 - 1")).toBe("\\mathit{next} = x - (1 + 1) \\cdot \\frac{f(x)}{f'(x)}");
  expect(await stepOf(["x^2 - 1", "y^2 - 1"])).toContain("(I + I)\\,(f'(x) \\mathbin{\\backslash} f(x))");
});

test.each(methods())("no scalar step of $name is typeset with a backslash", async ({ name }) => {
  expect((await inspect({ f: "z^2 - 1", method: name })).tex.steps.join()).not.toContain("backslash");
});
