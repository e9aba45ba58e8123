import { expect, test } from "vitest";
import { InputError, SolverError, solveEquation } from "../../src/fde-node.ts";

const HEAT = {
  equation: "D[0.5](u) = u_xx",
  domain: { x: [0, 1] },
  initial: "x (1 - x)",
  boundary: "u = 0",
  t: [0, 1],
  n: 20,
};
const WAVE = { equation: "D[1.9](u) = u_xx", initial: ["sin(6 pi x)", 0], n: 60 };
const SQUARE = { equation: "D[0.5](u) = Lap(u)", domain: { x: [0, 1], y: [0, 1] } };

const solve = (keys) => solveEquation({ ...HEAT, ...keys });

test.each([
  [{ solver: "homotopy", n: 3 }, /ignores the boundary data, and misses them by 2.3/],
  [{ solver: "homotopy", n: 3, initial: "sin(pi x)" }, /last term of the series/],
  [{ ...WAVE, solver: "rbf-talbot" }, /Talbot's rule and a second inversion rule differ by 0.17.*inversion: euler/],
  [{ ...WAVE, solver: "rbf-hyperbola" }, /second inversion rule differ/],
  [{ ...WAVE, solver: "rbf-stehfest" }, /second inversion rule differ/],
  [{ initial: "exp(-1e5 (x - 0.385)^2)" }, /near x = 0.38.* falls between the points/],
  [
    { ...SQUARE, n: 10, domain: { ...SQUARE.domain, where: "(x - 0.55)^2 + (y - 0.55)^2 > 0.0005" } },
    /falls between the points/,
  ],
  [{ equation: "u_t = u_xx", t: [0, 5] }, /has decayed to its error/],
  [
    { equation: "u_t = u_xx + sin(200t)", initial: 0, contour: 45, settings: { inversion: "euler" } },
    /Euler's rule and a longer rule differ/,
  ],
  [{ equation: "D[0.5](u) = u_xx + abs(t - 0.5)", solver: "rbf-talbot" }, /do not suit Talbot's rule, so Euler's/],
  [{ settings: { shape: 0.01 } }, /ill-conditioned/],
  [{ settings: { degree: "none" } }, /without a polynomial/],
  [{ settings: { rho: -0.5 }, timeSteps: 10 }, /solve another equation/],
  [{ equation: "CF[0.5](u) = u_xx" }, /jumps there/],
  [{ boundary: "CF[1.5](u) + u_n = 0" }, /"CF\[1.5\]\(u\)" in boundary needs u_t at the start/],
  [{ boundary: "D[2.5](u) + u_n = 0" }, /needs u_t and u_tt at the start/],
  [{ ...WAVE, boundary: "D[2.5](u) + u_n = 0" }, /needs u_tt at the start/],
  [{ boundary: "D[2.5](u) + u_n = 0", solver: "b-spline" }, /no rule for an order above 2.*use rbf-talbot/],
  [{ boundary: "T[0.5](u) + u_n = 0" }, /"T\[0.5\]\(u\)" is taken as Caputo's/],
  [{ solver: "rbf-talbot", settings: { sigma: 1 } }, /sigma has no effect on rbf-talbot; it is for rbf-muntz/],
  [{ initial: "sin(9 pi x)", n: 12, t: [0, 1e-4] }, /estimated error is .*% of/],
])("%j gets a warning", async (keys, warning) =>
  expect((await solve(keys)).report.warnings.join("\n")).toMatch(warning),
);

test.each([
  [
    { equation: "D[0.8](u) = u_xx + 50 u^2", initial: "4 sin(pi x)", solver: "rbf-theta" },
    /Newton's method fails at t = /,
  ],
  [
    { equation: "D[0.8](u) = u_xx + 50 u^2", initial: "4 sin(pi x)", solver: "b-spline" },
    /Newton's method fails at t = /,
  ],
  [
    { equation: "D[0.8](u) = u_xx + 50 u^2", initial: "4 sin(pi x)", solver: "rbf-muntz", n: 8 },
    /Newton's method fails/,
  ],
  [{ equation: "D[0.5](u) = -u_xx" }, /ill-posed/],
  [{ equation: "D[0.5](u) = u_xx + 1/(x - 0.5)" }, /no finite value at \(0.5\)/],
  [{ ...SQUARE, domain: { ...SQUARE.domain, where: "x < -1" } }, /no node lies inside/],
  [{ ...SQUARE, domain: { ...SQUARE.domain, where: "x < -1" }, solver: "rbf-muntz" }, /no node lies inside/],
  [{ ...SQUARE, domain: { ...SQUARE.domain, where: "x < 1e-9" }, solver: "rbf-muntz" }, /no node lies inside/],
])("%j fails, and says why", async (keys, message) => {
  const error = await solve(keys).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(SolverError);
  expect(error.message).toMatch(message);
});

test.each([
  [{ equation: "D[0.5](u) = u_xx + u^2", solver: "rbf-talbot" }, /nonlinear in "u"; use rbf-theta, b-spline/],
  [{ equation: "D[0.5](u) = t u_xx", solver: "rbf-hyperbola" }, /coefficient of "u_xx" depends on t; use rbf-theta/],
  [{ ...SQUARE, solver: "b-spline" }, /no interval; use rbf-talbot/],
  [{ solver: "block" }, /partial differential equation; use rbf-talbot/],
  [{ equation: "D[0.5](u) = sin(u)", solver: "homotopy" }, /no polynomial/],
  [{ equation: "D[0.5](u) = u_xx + u_yy" }, /y is no variable/],
  [{ equation: "D[0.5](t u) = u_xx" }, /an operator applies to/],
  [{ equation: "u_tt = I[0.5](u_xx)", initial: [0, 1], solver: "rbf-theta" }, /ill-posed/],
  [{ domain: { nodes: [[0, 1], [0.5], [1, -1]] } }, /point inwards/],
  [{ equation: "T[0.5](u) = u_xx", boundary: undefined, solver: "homotopy" }, /no other solver can either/],
  [{ boundary: undefined }, /side x = 0 has no condition/],
  [{ ...SQUARE, boundary: "u(0, y, t) = 0" }, /side x = 1 has no condition; .*"u\(1, y, t\) = 0"/],
  [{ boundary: "u(0.5, t) = 0" }, /no end of the domain/],
  [{ initial: undefined }, /needs u\(x, 0\)/],
  [{ times: [0.5, 2] }, /times have to rise, from 0 to 1/],
  [{ settings: { stencl: 5 } }, /did you mean "?stencil/],
  [{ ...SQUARE, domain: { radius: "cos(theta)" } }, /radius has to be positive/],
  [{ ...SQUARE, domain: { ...SQUARE.domain, where: "x + y" } }, /expected inequalities/],
  [{ domain: { nodes: [[0], [0.5], [1]] } }, /no node is on the boundary/],
])("%j is refused with its fix", async (keys, message) => {
  const error = await solve(keys).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test("a run reports its progress up to the end", async () => {
  const shares = [];
  await solveEquation({ ...HEAT, ...SQUARE }, { onProgress: (share) => shares.push(share) });
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect([shares.length > 10, shares.at(-1)]).toEqual([true, 1]);
});

/** The largest distance of the values at the last time from a function of x. */
const missOf = ({ columns: { x, u } }, exact) => Math.max(...u.map((value, k) => Math.abs(value - exact(x[k]))));

// u = t^2 + x^2 starts at rest, and D^a t^2 = 2 t^(2 - a) / Γ(3 - a).
test.each(["rbf-talbot", "rbf-stehfest", "rbf-hyperbola", "rbf-theta", "b-spline"])(
  "%s starts a boundary condition of a higher order than the equation from rest, and says so",
  async (solver) => {
    const solution = await solve({
      equation: "D[0.5](u) = u_xx - 2 + 2 t^1.5 / gamma(2.5)",
      initial: "x^2",
      boundary: "D[1.5](u) + u_n = 2 t^0.5 / gamma(1.5) + 2 x",
      timeSteps: solver === "rbf-theta" || solver === "b-spline" ? 1000 : undefined,
      solver,
    });
    expect(missOf(solution, (x) => 1 + x * x)).toBeLessThan(2e-3);
    expect(solution.report.warnings).toEqual([expect.stringMatching(/needs u_t at the start, for which 0 is taken/)]);
  },
);

test("a boundary condition whose initial values are all given gets no warning", async () => {
  expect((await solve({ boundary: "u_t + u_n = 0" })).report.warnings).toEqual([]);
});

test("a condition that the sides leave no node to changes nothing", async () => {
  const keys = { solver: "rbf-theta", timeSteps: 20 };
  const { columns } = await solve({ ...keys, boundary: ["u(0, t) = 0", "u(1, t) = 0", "u_n = 1"] });
  expect(columns).toEqual((await solve(keys)).columns);
});

test("the homotopy series needs no boundary conditions, even where Numerov's scheme would fit", async () => {
  const keys = { equation: "u_t = u_xx", initial: "sin(pi x)", t: [0, 0.2], boundary: undefined, solver: "homotopy" };
  expect(missOf(await solve(keys), (x) => Math.exp(-0.2 * Math.PI ** 2) * Math.sin(Math.PI * x))).toBeLessThan(1e-10);
});
