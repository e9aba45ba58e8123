import { describe, expect, test } from "vitest";
import { complex, distance, div, sub } from "../../src/numbers/complex.ts";
import { real64 } from "../../src/numbers/float64.ts";
import { resolveIteration } from "../../src/scene/resolve-iteration.ts";
import { interpreterOf, refusal } from "../support/scenes.ts";

const z = 0.7;
const { sin, cos, exp, log, sqrt, PI } = Math;
const valueAt = (f, params) => interpreterOf({ f, params }).problem.value([complex(z)])[0];

describe("a formula means what its writer meant", () => {
  const cubes = [
    "z^3-1",
    "z**3 - 1",
    "z.^3-1",
    "z³ − 1",
    "z^{3}-1",
    "z^3 = 1",
    "f(z) = z^3-1",
    "@(z) z.^3-1",
    "x^3 == 1",
  ];
  const headers = ["f = @(t) t.^3-1;", "g(w) = w^3-1", "lambda u: u**3-1", "z -> z^3-1", "$z^3-1$", "f = z^3-1"];
  test.each([
    ...[...cubes, ...headers].map((f) => [f, z ** 3 - 1]),
    ["2z(z-1)", 2 * z * (z - 1)],
    ["(z-1)(z+1)", z * z - 1],
    ["3·z", 3 * z],
    ["3×z", 3 * z],
    ["-z^2", -(z ** 2)],
    ["2^-z", 2 ** -z],
    ["z^2^3", z ** 8],
    ["z⁻²", z ** -2],
    ["z^2(z-1)", z * z * (z - 1)],
    ["1/2 z", z / 2],
    ["z/2/4", z / 8],
    ["2./z.*z.^2", 2 * z],
    ["Sin[z]", sin(z)],
    ["sin z", sin(z)],
    ["sin 2z + 1", sin(2 * z) + 1],
    ["sin z cos z", sin(z) * cos(z)],
    ["sin^2(z)", sin(z) ** 2],
    ["sin²z", sin(z) ** 2],
    ["sin(z)^2", sin(z) ** 2],
    ["zsin(z)", z * sin(z)],
    ["ze^z", z * exp(z)],
    ["ln(z) + log(z)", 2 * log(z)],
    ["log10(z)", Math.log10(z)],
    ["np.exp(z) + E^z", 2 * exp(z)],
    ["ArcTan[z] + sec(z)", Math.atan(z) + 1 / cos(z)],
    ["√z + π", sqrt(z) + PI],
    ["1e-3z + 1E-3 + .5 + 2*^1", 1e-3 * z + 20.501],
    ["\\frac{z^3-1}{z}", (z ** 3 - 1) / z],
    ["\\frac12 z", z / 2],
    ["\\sqrt{z} + \\sqrt[3]{z}", sqrt(z) + Math.cbrt(z)],
    ["2 \\cdot \\sin\\left(\\pi z\\right)", 2 * sin(PI * z)],
    ["ml(1,1,z) + gammaP(1, z) + gamma(4)", exp(z) + 1 - exp(-z) + 6],
  ])("%s", (f, expected) => {
    expect(distance(valueAt(f), complex(expected))).toBeLessThan(1e-13);
  });

  test.each(["2 i z", "2iz", "2j*z", "2*I*z"])("%s is imaginary", (f) => {
    expect(valueAt(f)).toEqual({ re: 0, im: 2 * z });
  });

  test.each([
    ["α z", { alpha: 3 }],
    ["\\alpha z", { α: "6/2" }],
    ["c_1 z", { c1: 3 }],
    ["gamma(z)", { gamma: 3 }],
    ["az", { a: 3 }],
  ])("%s reads its parameter", (f, params) => {
    expect(valueAt(f, params).re).toBeCloseTo(3 * z, 14);
  });

  test.each([
    [["x1^2 x2", "x1 - x2"]],
    [["x_1^2 x_{2}", "x₁ - x₂"]],
    [["x(1)^2*x(2)", "@(x) x(1) - x(2)"]],
    [["x^2y", "x = y"]],
    [["f(u,v) = u^2 v", "g(u,v) = u - v"]],
  ])("the system %j", (f) => {
    expect(interpreterOf({ f }, real64).problem.value([3, 5])).toEqual([45, -2]);
  });
});

describe("a formula is refused at the place, with the fix", () => {
  test.each([
    ["1/2z", "1/2z", "(1/2)*z or 1/(2*z)"],
    ["z/3(z+1)", "z/3(z+1)", "(z/3)*(z+1) or z/(3*(z+1))"],
    ["0,5*z", "0,5", "0.5"],
    ["sin(0,5*z)", "0,5", "0.5"],
    ["e^2z - 1", "e^2z", "e^(2*z) or e^2*z"],
    ["sin^-1(z)", "sin^-1", "asin(...) or 1/sin(...)"],
    ["sin z/2", "sin z/2", "sin(z/2) or sin(z)/2"],
    ["√2z", "√2z", "sqrt(2*z) or sqrt(2)*z"],
    ["z^3 - (z + 1", "(", 'add ")"'],
    ["z^3 - 1)", ")", "closes nothing"],
    ["(z - 1]", "]", 'write ")"'],
    ["z^3 -", "-", "missing"],
    ["z 3", "3", "add * or ^"],
    ["sim(z)", "sim", 'did you mean "sin"'],
    ["z - c", "c", "params"],
    ["z - x", "x", "keep to one"],
    ["x^2 + y^2", "y", "system"],
    ["z + constructor", "constructor", "unknown name"],
    ["z; rm", ";", "list"],
    ["z - 1e999", "1e999", "range"],
    ["abs(z) - 1", "abs(z)", "no complex derivative"],
    ["5", "5", "no unknown"],
    [["x1 - x3", "x2"], "x3", "add an equation"],
    [["f(y,x) = y^2 - 1", "g(x,y) = y - x"], "y", "one order"],
    [["x[0]", "x[1]"], "x[0]", "x1, x2"],
    [["x1 + 2i", "x2"], "i", "real system"],
    [`${"(".repeat(500)}z${")".repeat(500)}`, "(", "nested"],
  ])("%s", (f, at, fix) => {
    expect(refusal(() => resolveIteration({ f }))).toEqual({ at, reason: expect.stringContaining(fix) });
  });
});

describe("derivatives agree with central differences", () => {
  const names = "exp log sqrt sin cos tan sinh cosh tanh asin acos atan asinh acosh atanh gamma erf cot asech".split(
    " ",
  );
  const others = ["z^z", "2^z / (z^2 + 1)", "z^-3 z^0.3", "ml(0.7, 1.2, z)", "gammaP(1.5, z)"];
  test.each([...names.map((name) => `${name}(z^2/2)`), ...others])("%s", (f) => {
    const { problem } = interpreterOf({ f });
    const h = 1e-5;
    for (const order of [1, 2]) {
      const [above, below] = [h, -h].map((step) => problem.derivative(order - 1, complex(0.9 + step, 0.6)));
      expect(
        distance(problem.derivative(order, complex(0.9, 0.6)), div(sub(above, below), complex(2 * h))),
      ).toBeLessThan(1e-7);
    }
  });
});
