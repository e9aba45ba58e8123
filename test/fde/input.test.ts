import { describe, expect, test } from "vitest";
import { InputError, mittagLeffler, SolverError, solveEquation } from "../../src/fde.ts";
import { SLOW } from "../support/slow.ts";

const RELAXATION = { equation: "D[0.75](y) = -2y", initial: 1, t: [0, 1], n: 40, solver: "block" };
const endOf = async (keys) => Object.values((await solveEquation({ ...RELAXATION, ...keys })).columns)[1].at(-1);

test("relaxation ends at its Mittag-Leffler function", async () => {
  expect(await endOf({})).toBeCloseTo(mittagLeffler(0.75, 1, -2), 3);
});

test.each([
  { equation: "D[0.75](y) + 2 y = 0" },
  { equation: "0 = y + D^{3/4} y(t) / 2" },
  { equation: "D^α u = -k u", params: { alpha: 0.75, k: 2 } },
  { equation: "(1 + t) (D[0.75](y) + y) = -y - t y" },
  { initial: "y(0) = 1" },
  { equation: "D[0.75](2y) = -4y" },
  { equation: (_, y) => -2 * y, order: 0.75 },
  { equation: "D[0.75](y) = g(t) y", functions: { g: () => -2 } },
])("%o is the same problem", async (keys) => expect(await endOf(keys)).toBeCloseTo(await endOf({}), 12));

test("a function may be a system with an order for each component", async () => {
  const keys = { initial: [2, 0], t: [0, 40], n: 200 };
  const { columns } = await solveEquation({
    ...keys,
    order: [0.9, 0.9],
    equation: (_, [x, y]) => [y, x - x ** 3 - y / 4],
  });
  expect(columns.y1.at(-1)).toBeCloseTo(-0.99889294, 7);
});

test.each([
  ["laplace-hyperbola", { equation: "D[0.75](y) = sin(t) - y" }],
  ["block", { equation: "D[0.75](y) = -y^2" }],
  ["half-power-spline", { equation: "D[1.5](y) + t y' + y = 1", initial: [0, 1] }],
  ["quadratic-spline", { equation: "D[1.5](y) + y' + y^3 = 1", initial: [0, 1] }],
  ["boundary-spline", { equation: "Dright[1.5](y) - y = t", initial: undefined, boundary: [0, 1] }],
  ["numerov", { equation: "T[0.5](u) = u_xx", initial: "sin(pi x)", boundary: "u = 0", domain: { x: [0, 1] } }],
])("auto chooses %s, and says so", async (solver, keys) => {
  const { report } = await solveEquation({ ...RELAXATION, solver: "auto", ...keys });
  expect(report).toMatchObject({ solver, chosen: expect.stringContaining("for a") });
});

test.each([
  [{ initial: undefined }, /needs the initial value y\(0\); give it in initial/],
  [{ equation: "D[1.5](y) = -y" }, /needs the initial values y\(0\) and y'\(0\)/],
  [{ equation: "D[-0.5](y) = -y" }, /order is -0.5, but has to be from 0 to 8/],
  [{ equation: "T[1.5](y) = -y" }, /order is 1.5, but has to be above 0 and at most 1/],
  [{ equation: "D[2.5](y) = -y", initial: [1, 0, 0] }, /above 2; use laplace-hyperbola or half-power-spline/],
  [{ equation: "D[0.5](y) = -y^2", solver: "laplace-hyperbola" }, /nonlinear in "y"; use block/],
  [{ equation: "D[0.5](y) = -sin(y)", solver: "half-power-spline" }, /nonlinear in "y"; use block/],
  [{ equation: "D[0.5](y) = -k y" }, /unknown name "k"/],
  [{ equation: "D[0.5](y^2) = 1" }, /applies to an unknown/],
  [{ equation: "D[0.5](t y) = 1" }, /applies to an unknown/],
  [{ equation: "D[0.5](y) = y(2t)" }, /ambiguous or not supported/],
  [{ t: undefined }, /interval of t is missing/],
  [{ t: [1, 0] }, /low < high/],
  [{ n: [40, 20] }, /have to rise/],
])("%j is refused with its fix", async (keys, message) => {
  const error = await endOf(keys).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

describe("trust", () => {
  const warningsOf = async (keys) => (await solveEquation({ ...RELAXATION, ...keys })).report.warnings.join("\n");

  test.each([undefined, 20, 200, 2002])("with n = %s, the blow-up of 1/(1 - t) is reported near t = 1", async (n) => {
    const error = await endOf({ equation: "y' = y^2", t: [0, 2], n }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(SolverError);
    expect(Math.abs(error.time - 1)).toBeLessThanOrEqual(0.2 + 1e-9);
    expect(error.message).toMatch(/after t = /);
  });

  test("a step beyond the stable range gets a warning", async () =>
    expect(await warningsOf({ equation: "D[1.8](y) = -5000y", initial: [1, 0] })).toMatch(
      /stable only up to 1; use n = /,
    ));

  test("too few steps get a warning", async () =>
    expect(await warningsOf({ equation: "D[0.75](y) = sin(60t)", initial: 0 })).toMatch(/estimated error is .*% of/));

  test("an exact solution that is none gets a warning", async () =>
    expect(await warningsOf({ exact: "exp(-2t)", n: 400 })).toMatch(/check that exact solves/));

  test("a spike between the steps gets a warning", async () =>
    expect(await warningsOf({ equation: "y' = -y^2 + 1000 exp(-(1000 (t - 0.3781))^2)" })).toMatch(
      /near t = 0.37.* between the points/,
    ));

  test("a pulse is followed from where it underflows", SLOW, async () => {
    const end = await endOf({
      equation: "y' = -y + exp(-1000 (t - 1)^2)",
      initial: 0,
      t: [0, 2],
      n: undefined,
      solver: "auto",
    });
    expect(end / (Math.sqrt(Math.PI / 1000) * Math.exp(1 / 4000 - 1))).toBeCloseTo(1, 3);
  });

  test("a large unknown does not hide a small one's error", async () => {
    const { columns } = await solveEquation({
      equation: ["x' = -x/100", "y' = cos(40t)/1000"],
      initial: [1e6, 0],
      t: [0, 10],
    });
    expect(columns.y.at(-1) / (Math.sin(400) / 40000)).toBeCloseTo(1, 3);
  });

  test("a signal stops a long run", async () => {
    const solving = solveEquation({ ...RELAXATION, n: 1e6 }, { signal: AbortSignal.timeout(50) });
    await expect(solving).rejects.toMatchObject({ name: "TimeoutError" });
  });
});

test("a condition with another operator than Caputo's says that it is taken as that", async () => {
  const warningsWith = async (operator) => {
    const scene = { equation: "y'' = y", x: [0, 1], boundary: ["y(0) = 1", `${operator}[0.5](y)(1) = 0`] };
    return (await solveEquation(scene)).report.warnings;
  };
  expect(await warningsWith("D")).toEqual([]);
  expect(await warningsWith("CF")).toEqual([expect.stringMatching(/^"CF.*" is taken as Caputo's operator/)]);
});
