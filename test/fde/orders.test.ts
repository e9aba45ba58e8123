// Each problem is made from its solution by the rule D^a t^p = Γ(p + 1) / Γ(p + 1 - a) t^(p - a).
import { expect, test } from "vitest";
import { mittagLeffler, solveEquation } from "../../src/fde.ts";

const power = (p, a, v = "t") => `gamma(${p + 1})/gamma(${p + 1} - ${a}) * ${v}^(${p} - ${a})`;
const [IN_T, IN_X] = [{ t: [0, 1] }, { domain: { x: [0, 1] } }];

test.each([
  [
    "block, with a cubic term",
    [3.3, 4.2],
    {
      ...IN_T,
      solver: "block",
      initial: 2,
      exact: "2 + t^5",
      equation: `D[0.6](y) + y^3 = ${power(5, 0.6)} + (2 + t^5)^3`,
    },
  ],
  [
    "block, above order 1 and from t = 1",
    [3.7, 4.3],
    {
      solver: "block",
      t: [1, 2],
      initial: [1, -2],
      exact: "3 - 2t + (t - 1)^6",
      equation: `D[1.4](y) = ${power(6, 1.4, "(t - 1)")} + sin(y) - sin(3 - 2t + (t - 1)^6)`,
    },
  ],
  [
    "block, on a system of two orders",
    [3.2, 4.3],
    {
      ...IN_T,
      solver: "block",
      initial: [1, [2, 3]],
      exact: ["1 + t^5", "2 + 3t + t^6"],
      equation: [`D[0.5](u) + v = ${power(5, 0.5)} + 2 + 3t + t^6`, `${power(6, 1.3)} + u^2 = D[1.3](v) + (1 + t^5)^2`],
    },
  ],
  [
    "block, with a delay and a past",
    [2.8, 4.3],
    {
      t: [0, 2],
      solver: "block",
      initial: 1,
      past: "1 + t^5",
      exact: "1 + t^5",
      equation: `D[0.7](y) + y(t - 0.5) = ${power(5, 0.7)} + 1 + (t - 0.5)^5`,
    },
  ],
  [
    "quadratic-spline, 3 less the order",
    [1.6, 1.8],
    {
      ...IN_T,
      solver: "quadratic-spline",
      initial: [1, 2],
      exact: "1 + 2t + t^4",
      equation: `2 D[1.3](u) + t u' + D[0.4](u) + u^2 = 2 ${power(4, 1.3)} + t (2 + 4t^3) + 2 ${power(1, 0.4)} + ${power(4, 0.4)} + (1 + 2t + t^4)^2`,
    },
  ],
  [
    "boundary-spline, from the left",
    [1.85, 2.1],
    {
      ...IN_X,
      solver: "boundary-spline",
      boundary: [1, 3],
      exact: "1 + x + x^5",
      equation: `D[1.4](y) - exp(x) y = ${power(5, 1.4, "x")} - exp(x) (1 + x + x^5)`,
    },
  ],
  [
    "boundary-spline, from both sides",
    [1.85, 2.1],
    {
      ...IN_X,
      solver: "boundary-spline",
      boundary: [2, 3],
      exact: "2 + x^4",
      // y'' = 12x² = 12 - 24(1 - x) + 12(1 - x)²
      equation:
        "0.7 I[0.5](y'') + 0.3 Iright[0.5](y'') - y = 16.8 x^2.5/gamma(3.5) + 3.6 ((1 - x)^0.5/gamma(1.5) - 2 (1 - x)^1.5/gamma(2.5) + 2 (1 - x)^2.5/gamma(3.5)) - 2 - x^4",
    },
  ],
  [
    "half-power-spline, with a Robin condition",
    [2, 4.2],
    {
      ...IN_X,
      solver: "half-power-spline",
      n: [10, 20, 40],
      boundary: ["y(0) = 2", "y(1) + y'(1) = 11"],
      exact: "2 + x + x^6",
      equation: `D[1.6](y) + x D[0.3](y) + y = ${power(6, 1.6, "x")} + x (${power(1, 0.3, "x")} + ${power(6, 0.3, "x")}) + 2 + x + x^6`,
    },
  ],
  [
    "numerov, in space",
    [3.9, 4.1],
    {
      ...IN_T,
      ...IN_X,
      solver: "numerov",
      n: [10, 20, 40],
      initial: "exp(2x)",
      boundary: "u = exp(2x) + t^0.6",
      exact: "exp(2x) + t^0.6",
      equation: "T[0.6](u) + u_x^2 = u_xx + 0.6 + 4 exp(4x) - 4 exp(2x)",
    },
  ],
  [
    "numerov, in time",
    [1.9, 2.1],
    {
      ...IN_T,
      ...IN_X,
      solver: "numerov",
      initial: "1 + x^2",
      boundary: ["exp(t^0.5)", "2 exp(t^0.5)"],
      exact: "(1 + x^2) exp(t^0.5)",
      equation: "t^0.5 u_t = u_xx + u/2 - 2 exp(t^0.5)",
    },
  ],
])("the order of %s", async (_, [least, most], scene) => {
  const { report } = await solveEquation({ n: [40, 80, 160], ...scene });
  const { order, error } = report.convergence.at(-1);
  expect(order).toBeGreaterThan(least);
  expect(order).toBeLessThan(most);
  expect(report.estimate / error).toBeGreaterThan(0.5);
  expect(report.estimate / error).toBeLessThan(2);
  expect(report.warnings).toEqual([]);
});

test("the error of laplace-hyperbola falls faster than any power of its nodes", async () => {
  const scene = {
    t: [0, 2],
    n: 10,
    solver: "laplace-hyperbola",
    initial: [1, -1],
    exact: "1 - t + t^2.5",
    equation: `2 D[1.6](y) + D[0.3](y) + 3y = 2 ${power(2.5, 1.6)} - ${power(1, 0.3)} + ${power(2.5, 0.3)} + 3 (1 - t + t^2.5)`,
  };
  const errors = [];
  for (const contour of [8, 16, 32]) errors.push((await solveEquation({ ...scene, contour })).report.error.max);
  expect(errors[1] / errors[0]).toBeLessThan(2 ** -6);
  expect(errors[2] / errors[1]).toBeLessThan((errors[1] / errors[0]) ** 1.3);
  expect(errors[2]).toBeLessThan(1e-10);
});

test.each([
  ["a growing solution", { equation: "D[0.6](y) = 2y", initial: 1, exact: "ml(0.6, 1, 2 t^0.6)", t: [0, 2] }],
  [
    "many oscillations",
    { equation: "D[1.95](y) = -400y", initial: [1, 0], exact: "ml(1.95, 1, -400 t^1.95)", t: [0, 5] },
  ],
  [
    "a source without a table",
    { equation: "y' + y = 1/(1 + t) + log(1 + t)", initial: 0, exact: "log(1 + t)", t: [0, 3] },
  ],
  [
    "a constant past",
    { equation: "y' = -y(t - 1)", initial: 1, past: 1, exact: "1 - t + (t - 1 + abs(t - 1))^2/8", t: [0, 2] },
  ],
  ["an integral", { equation: "y' + I[1](y) = 0", initial: 1, exact: "cos(t)", t: [0, 10] }],
])("laplace-hyperbola follows %s", async (_, scene) => {
  const { report } = await solveEquation({ ...scene, n: 20, solver: "laplace-hyperbola" });
  expect(report.error.max).toBeLessThan(1e-9);
});

test("a long run, whose past is summed by FFT, keeps the order 1 + a at the end", async () => {
  const exact = (t) => mittagLeffler(0.5, 1, -Math.sqrt(t));
  const errors = [];
  for (const n of [200, 20000]) {
    const { columns } = await solveEquation({
      equation: (_, y) => -y,
      order: 0.5,
      initial: 1,
      t: [0, 1],
      n,
      estimate: false,
    });
    errors.push(Math.abs(columns.y[n] - exact(1)));
  }
  expect(Math.log10(errors[0] / errors[1]) / 2).toBeCloseTo(1.5, 2);
});
