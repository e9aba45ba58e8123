// Each problem is made from its solution, or is one mode with its Mittag-Leffler function.
import { describe, expect, test } from "vitest";
import { solveEquation } from "../../src/fde-node.ts";
import { allButFirst, SLOW, testEach } from "../support/slow.ts";

const LINE = { domain: { x: [0, 1] }, t: [0, 1] };
const SQUARE = { domain: { x: [0, 1], y: [0, 1] }, t: [0, 1] };
const RBF = ["rbf-hyperbola", "rbf-talbot", "rbf-stehfest", "rbf-theta", "rbf-muntz"];

const withSolution = (exact, initial, keys) => ({ exact, initial, boundary: `u = ${exact}`, ...keys });

async function expectSolved(scene) {
  const { report, columns } = await solveEquation(scene);
  const size = Math.max(...columns.u.map(Math.abs));
  expect(report.error.max).toBeLessThan(1e-3 * size);
  expect(report.error.max).toBeLessThan(10 * report.estimate + 1e-9 * size);
  expect(report.warnings).toEqual([]);
  return { report, columns };
}

const SUBDIFFUSION = withSolution("(1 + t^2) cos(2x)", "cos(2x)", {
  ...LINE,
  equation: "D[0.6](u) = u_xx + (2 t^1.4/gamma(2.4) + 4 (1 + t^2)) cos(2x)",
});
const TWO_TERMS = withSolution("(1 + t^2) exp(x) sin(pi y + 1)", "exp(x) sin(pi y + 1)", {
  ...SQUARE,
  equation:
    "D[0.8](u) + D[0.3](u) = Δu + (2 t^1.2/gamma(2.2) + 2 t^1.7/gamma(2.7) + (pi^2 - 1)(1 + t^2)) exp(x) sin(pi y + 1)",
});
const MODE = {
  ...LINE,
  equation: "D[0.5](u) = u_xx",
  initial: "sin(pi x)",
  boundary: 0,
  exact: "ml(0.5, 1, -pi^2 t^0.5) sin(pi x)",
};

describe.each([...RBF, "b-spline"])("%s, with no settings,", (solver) => {
  test("solves subdiffusion", () => expectSolved({ ...SUBDIFFUSION, solver }));
  test("follows a start like t^0.5", solver === "b-spline" ? SLOW : {}, () => expectSolved({ ...MODE, solver }));
  test("takes insulated ends, and gives chosen times", async () => {
    const scene = {
      ...MODE,
      initial: "1 + cos(pi x)",
      boundary: "u_n = 0",
      exact: "1 + ml(0.5, 1, -pi^2 t^0.5) cos(pi x)",
    };
    const { columns } = await expectSolved({ ...scene, solver, times: [0, 0.5, 1] });
    expect([...new Set(columns.t)]).toEqual([0, 0.5, 1]);
  });
  test("has errors that fall", SLOW, async () => {
    const n = solver === "rbf-muntz" ? [4, 8, 12] : [8, 12, 18];
    const { convergence } = (await solveEquation({ ...SUBDIFFUSION, solver, n })).report;
    expect(convergence).toHaveLength(n.length);
    expect(Math.min(...convergence.slice(1).map(({ order }) => order))).toBeGreaterThan(1.3);
  });
});

describe.each(RBF)("%s in a square", (solver) => {
  const options = solver === "rbf-talbot" ? {} : SLOW;
  test("solves two terms with moving boundary values", options, () => expectSolved({ ...TWO_TERMS, solver }));
  test("has errors that fall", options, async () => {
    const n = solver === "rbf-muntz" ? [10, 30] : [7, 14];
    expect((await solveEquation({ ...TWO_TERMS, solver, n })).report.convergence[1].order).toBeGreaterThan(1.3);
  });
});

const EXPONENTIAL = withSolution("(1 + t) exp(x + y)", "exp(x + y)", {
  ...SQUARE,
  equation: "D[0.5](u) = u_xx + u_yy + (t^0.5/gamma(1.5) - 2 (1 + t)) exp(x + y)",
});
const ROBIN = "u + u_n = (1 + t)(1 + n_x + n_y) exp(x + y)";
const rings = [0.2, 0.4, 0.55, 0.7, 0.85, 1].flatMap((r) =>
  Array.from({ length: Math.round(40 * r) }, (_, k) => {
    const way = [Math.cos, Math.sin].map((along) => along((2 * Math.PI * k) / Math.round(40 * r) + r));
    return [...way.map((part) => r * part), ...(r === 1 ? way : [])];
  }),
);

const OTHERS = [
  [
    "a condition for each side",
    {
      ...EXPONENTIAL,
      boundary: ["u_x(0, y, t) = (1 + t) exp(y)", "u_n(x, 0, t) = -(1 + t) exp(x)", EXPONENTIAL.boundary],
    },
  ],
  ["a star", { ...EXPONENTIAL, domain: { radius: "1 + cos(5 theta)/6" }, boundary: ROBIN }],
  ["a ring", { ...EXPONENTIAL, domain: { x: [-1, 1], y: [-1, 1], where: "0.2 < x^2 + y^2 < 1" } }],
  ["scattered nodes", { ...EXPONENTIAL, domain: { nodes: [[0, 0], ...rings] } }],
  [
    "a cube",
    withSolution("(1 + t) exp(x + y + z)", "exp(x + y + z)", {
      t: [0, 1],
      n: 8,
      domain: { x: [0, 1], y: [0, 1], z: [0, 1] },
      equation: "D[0.5](u) = Lap(u) + (t^0.5/gamma(1.5) - 3 (1 + t)) exp(x + y + z)",
    }),
  ],
  [
    "many oscillations",
    {
      ...MODE,
      equation: "D[1.9](u) = u_xx",
      initial: ["sin(6 pi x)", 0],
      exact: "ml(1.9, 1, -36 pi^2 t^1.9) sin(6 pi x)",
    },
  ],
  [
    "a high mode at a late time",
    {
      ...MODE,
      equation: "u_tt = u_xx",
      t: [0, 20],
      n: 100,
      initial: ["sin(pi x) + 0.3 sin(5 pi x)", 0],
      exact: "cos(pi t) sin(pi x) + 0.3 cos(5 pi t) sin(5 pi x)",
    },
  ],
  [
    "periodic data at a late time",
    withSolution("1 + cos(2 pi t)", 2, { ...LINE, t: [0, 50], equation: "u_t = u_xx - 2 pi sin(2 pi t)" }),
  ],
  [
    "the same without a table",
    withSolution("exp(cos(2 pi t))", "e", {
      ...LINE,
      t: [0, 30],
      n: 9,
      equation: "u_t = u_xx - 2 pi sin(2 pi t) exp(cos(2 pi t))",
    }),
  ],
  [
    "growth that a condition feeds",
    { ...LINE, t: [0, 3], equation: "u_t = u_xx", initial: "exp(3x)", boundary: "u_x = 3u", exact: "exp(3x + 9t)" },
  ],
  ["a growing mode", { ...MODE, equation: "D[0.8](u) = u_xx + 20u", exact: "ml(0.8, 1, (20 - pi^2) t^0.8) sin(pi x)" }],
  [
    "a travelling wave as data",
    withSolution("sin(x - 9t)", "sin(x)", { ...LINE, equation: "u_t = u_xx + sin(x - 9t) - 9 cos(x - 9t)" }),
  ],
  [
    "data without a table",
    withSolution("log(1 + x + t)", "log(1 + x)", { ...LINE, equation: "u_t = u_xx + 1/(1 + x + t) + (1 + x + t)^-2" }),
  ],
  [
    "a program's functions",
    {
      ...SUBDIFFUSION,
      equation: "D[0.6](u) = u_xx + 2 t^1.4 cos(2x)/gamma(2.4) + g(x, t)",
      functions: { g: (x, t) => 4 * (1 + t * t) * Math.cos(2 * x) },
    },
  ],
];

testEach(OTHERS, ([name]) => /without a table|each side|star|a ring|cube|high mode/.test(name))(
  "auto solves %s",
  (_, scene) => expectSolved(scene),
);

describe.each(["rbf-theta", "b-spline", "rbf-muntz"])("%s", (solver) => {
  const keys = { ...LINE, solver };
  test("solves a nonlinear equation with a coefficient in t", () =>
    expectSolved(
      withSolution("(1 + t^2) exp(x)", "exp(x)", {
        ...keys,
        equation:
          "D[0.5](u) + u u_x = (1 + t) u_xx + (2 t^1.5/gamma(2.5) - (1 + t)(1 + t^2)) exp(x) + (1 + t^2)^2 exp(2x)",
      }),
    ));
  testEach([1.5, 2], allButFirst)("takes the order %d, with an initial velocity and a memory", (a) =>
    expectSolved(
      withSolution("(1 + t + t^3) cos(x)", ["cos(x)", "cos(x)"], {
        ...keys,
        params: { a },
        equation: "D[a](u) = u_xx - I[1](u) + (6 t^(3 - a)/gamma(4 - a) + 1 + 2t + t^2/2 + t^3 + t^4/4) cos(x)",
      }),
    ),
  );
});

test.each(["rbf-talbot", "rbf-theta", "b-spline"])("%s takes Caputo and Fabrizio's derivative", (solver) =>
  expectSolved(
    withSolution("(1 + t) exp(x)", "exp(x)", {
      ...LINE,
      solver,
      equation: "CF[0.5](u) = u_xx + (1 - 2 exp(-t) - t) exp(x)",
    }),
  ),
);

test("homotopy sums a series with an exponential source and a lower order", () =>
  expectSolved(
    withSolution("x^2 exp(t)", "x^2", {
      ...LINE,
      solver: "homotopy",
      equation: "u_t + I[1](u_xx) = x u_x/2 + 2 (exp(t) - 1)",
    }),
  ));
