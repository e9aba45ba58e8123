import { describe, expect, test } from "vitest";
import { solveEquation } from "../../src/fde-node.ts";
import { iterationKey } from "../../src/language/iteration.ts";
import { render, solve } from "../../src/node.ts";
import { resolveIteration } from "../../src/scene/resolve-iteration.ts";
import { refusal } from "../support/scenes.ts";

const meaningOf = (scene) => iterationKey(resolveIteration(scene).iteration);

const CUBES = [
  ...["z**3 - 1", "z.^3-1", "z³ − 1", "z^{3}-1", "z^3 = 1", "f(z) = z^3-1", "@(z) z.^3-1", "z^3-1;"],
  ...["z^3\u00a0-\u202f1", "\ufeffz\u00ad^3\u200e–\u20091", "zˆ3 — 1", "𝑧³ − 1", "ｚ＾３－１", "𝑓(𝑧) = 𝑧^3 ‒ 1"],
  ...["z^3 - 1 = 0,", "z^3 = 1 .", "“z^3 - 1”", "'z^3 - 1'", "f[z_] := z^3 - 1", "def f(z): return z**3 - 1"],
  ...[
    "z^3\\,-\\;1\\!",
    "z^3~-~1",
    "\\(z^3 - 1\\)",
    "\\[ \\displaystyle z^3 \\hspace{2pt} - 1. \\]",
    "$$z^3 \\quad - 1$$",
  ],
  ...["\\begin{equation} f(z) &= z^3 - 1 \\label{eq:f}, \\end{equation}", "\\mathit{z}^3 - 1 \\\\", "z^3\t-\r\n1"],
];

test.each(CUBES)("%j gives the plane of z^3 - 1", async (f) => {
  const [typed, clean] = await Promise.all([f, "z^3 - 1"].map((one) => render({ f: one, size: 12 })));
  expect([typed.label, typed.iterations]).toEqual([clean.label, clean.iterations]);
});

test.each([
  ["zⁿ⁺¹ − 1", "z^(n+1) - 1", { n: 2 }],
  ["eᶻ − 2", "exp(z) - 2"],
  ["ℯ^z - ⅈ", "exp(z) - i"],
  ["{\\rm e}^{z} - \\mathrm{i}", "exp(z) - i"],
  ["½z² − ¾", "1/2*z^2 - 3/4"],
  ["sin\u2061(𝜋\u2062𝑧)", "sin(pi z)"],
  ["𝑎𝑧 − 𝛼", "a z - alpha", { a: 2, 𝛼: 1 }],
  ["z - \\[Alpha] \\[ImaginaryI]", "z - alpha i", { alpha: 1 }],
  ["z² - \\lvert c \\rvert - \\overline{c} - ∣c∣", "z^2 - abs(c) - conj(c) - abs(c)", { c: "1+i" }],
  ["z - \\left| 2 \\left| c \\right| c \\right|", "z - abs(2 abs(c) c)", { c: -1 }],
  ["MittagLefflerE[0.5, z]", "ml(0.5, 1, z)"],
  ["xᵢ² xᵢ₊₁ − 1, xₙ₊₁ = x₁", "x_i^2 x_{i+1} - 1, x_{n+1} = x_1", { n: 3 }],
])("%s is %s", (typed, clean, params) => {
  expect(meaningOf({ f: typed, params })).toBe(meaningOf({ f: clean, params }));
});

test("steps and equations take the same spellings", async () => {
  const steps = "𝑦 = 𝑥 − 𝑓(𝑥)⁄𝑓´(𝑥);\r\nnext = y ... \r\n\u00a0– f(y)/f′(x)";
  expect(meaningOf({ f: "z^2 - 1", steps })).toBe(
    meaningOf({ f: "z^2 - 1", steps: "y = x - f(x)/f'(x)\nnext = y - f(y)/f'(x)" }),
  );
  const solved = async (equation) => (await solveEquation({ equation, initial: 1, t: [0, 1], n: 8 })).columns.y;
  expect(await solved("𝐷[½](𝑦) = −𝑦² + 𝑡.")).toEqual(await solved("D[0.5](y) = -y^2 + t"));
});

test("a parameter in a raised letter is kept for its problem", async () => {
  const { runs } = await solve({
    problems: [{ f: "z^n - 8" }, { f: "zⁿ - 8" }],
    params: { n: 3 },
    start: 2,
    iterations: 1,
  });
  expect(runs.map(({ x }) => Number(x[0]))).toEqual([2, 2]);
});

test("steps may name the iterates as papers do", () => {
  const meaningOfSteps = (steps) => meaningOf({ f: "z^2 - 1", steps });
  expect(meaningOfSteps("x_{n+1} = x_n - f(xₙ)/f[x_{n}, x_{n-1}]")).toBe(meaningOfSteps("next = x - f(x)/f[x, prev]"));
});

describe("what has two readings, or none, is refused at its place", () => {
  test.each([
    ["z - 1½", "1½", "(1 + 1/2) or 1*1/2"],
    ["𝑧 − 1/2𝑧", "1/2𝑧", "(1/2)*𝑧 or 1/(2*𝑧)"],
    ["𝑧³ − х", "х", "U+0445"],
    ["erfc(z)", "erfc", "1 - erf(z)"],
    ["E_{0.5}(z)", "_", "ml(a, b, z)"],
    ["z ± 1", "±", "choose + or -"],
    ["z^2 & z", "&", "no meaning"],
    ['z - z"', '"', "no meaning"],
  ])("%s", (f, at, fix) => {
    expect(refusal(() => resolveIteration({ f }))).toEqual({ at, reason: expect.stringContaining(fix) });
  });
});
