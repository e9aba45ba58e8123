import { describe, expect, test } from "vitest";
import { Decimal, formatTable, readScene, solve } from "../../src/node.ts";
import { allButFirst, testEach } from "../support/slow.ts";

const one = async (scene) => {
  const { runs, warnings } = await solve(scene);
  expect(runs).toHaveLength(1);
  return { ...runs[0], warnings };
};
const errorOf = (text, exact) => Decimal.from(text).minus(Decimal.from(exact)).log10();

describe("digits", () => {
  test("Newton's method on x^2 - 2 squares to 2 in 3000 of them, with a tolerance that float64 does not have", async () => {
    const run = await one(await readScene("{ f: x^2 - 2, start: 1, digits: 3000, tol: 1e-2900 }"));
    const root = Decimal.from(run.x[0]);
    expect(root.times(root).minus(2).log10()).toBeLessThan(-2990);
    expect(run).toMatchObject({ outcome: "converged", acoc: 2, warnings: [] });
  });

  test("starts, parameters and the formula's numbers are exact decimals", async () => {
    const long = "0.1000000000000000000000000000000000001";
    const run = await one(
      await readScene(`{ map: z + c + 0.7, params: { c: ${long} }, start: ${long}, digits: 45, iterations: 1 }`),
    );
    expect(errorOf(run.x[0], "0.9000000000000000000000000000000000002")).toBeLessThan(-44);
  });

  test("a divided difference is one even where its leg is below 1e-308", async () => {
    // On a quadratic it would equal the derivative at the middle.
    const step = (steps) => one({ f: "x^3 - 1", steps, start: "1 + 1e-400", digits: 2000, iterations: 1 });
    const [divided, written] = [
      await step("next = x - f(x) / f[x, x + f(x)]"),
      await step("next = x - f(x)^2 / (f(x + f(x)) - f(x))"),
    ];
    expect(errorOf(divided.x[0], written.x[0])).toBeLessThan(-1900);
  });

  test("a complex root", async () => {
    const { x } = await one({ f: "exp(z) + 1", start: "3i", digits: 45, tol: 1e-40 });
    expect(errorOf(x[1], "3.14159265358979323846264338327950288419716939937510")).toBeLessThan(-40);
  });

  test("a function that has none is refused", async () => {
    await expect(solve({ f: "ml(0.5, 1, z) - 2", start: 1, digits: 30 })).rejects.toMatchObject({
      name: "InputError",
      path: ["digits"],
    });
  });
});

describe("a fractional derivative", () => {
  const STEP = { steps: "next = Df(x)", params: { alpha: 0.5 }, iterations: 1, digits: 100 };

  test("gets the nodes that the digits need", async () => {
    const { x, warnings } = await one({ ...STEP, f: "exp(z)", start: 2 });
    const exact = await one({ map: "exp(z) erf(sqrt(z))", start: 2, iterations: 1, digits: 110 });
    expect([errorOf(x[0], exact.x[0]) < -96, warnings]).toEqual([true, []]);
  });

  const SHORT_OF_DIGITS = [
    [{ f: "exp(z)", nodes: 16 }, "exp(z) erf(sqrt(z))"],
    [{ f: "z^1.5", digits: 20 }, "gamma(2.5) z"],
  ];
  testEach(SHORT_OF_DIGITS, allButFirst)("%j says how many digits it has", async (scene, map) => {
    const { x, warnings } = await one({ ...STEP, ...scene, start: 2 });
    const digits = -errorOf(x[0], (await one({ map, start: 2, iterations: 1, digits: 110 })).x[0]);
    expect(Number(/right to about (\d+) digits/.exec(warnings[0])[1]) / digits).toSatisfy(
      (share) => share > 0.6 && share < 1.1,
    );
  });
});

describe.each([undefined, 50])("with digits %s, a failure has a cause and no numbers", (digits) => {
  test.each([
    ["limit", { f: "x^3 - 2x + 2", start: 0 }],
    ["singular", { f: "x^2 - 1", start: 0 }],
    ["singular", { f: ["x + y - 1", "x^2 + y^2 - 4"], start: [1, 1] }],
    ["diverged", { f: "atan(x)", start: 2 }],
    ["diverged", { f: "exp(x) - 1", start: -30 }],
    ["left-domain", { f: ["log(x1)"], start: 3 }],
    ["left-domain", { f: ["sqrt(x) - y", "y - 1"], start: [9, 1] }],
    ["stalled", { f: "x^2 - 4", method: "damped-newton", params: { alpha: 1e-9 }, start: 5 }],
  ])("%s: %j", async (outcome, scene) => {
    const run = await one({ ...scene, digits });
    expect(run).toMatchObject({ outcome, x: null, step: null, residual: null, acoc: null });
    expect(
      formatTable({ runs: [run] })
        .split("\n")
        .at(-2),
    ).toMatch(/^\S+ +[a-z ]+$/);
  });
});

test("a scheme that divides 0 by 0 on a root has converged", async () => {
  expect(await one({ f: "x^2 - 4", method: "king", start: 2 })).toMatchObject({
    outcome: "converged",
    x: ["2.0", "0.0"],
    step: "0",
  });
});

test.each([
  [{ f: "x^2 - 2", start: 1, tol: 1e-30 }, "finer than float64 can resolve"],
  [{ f: "exp(-x)", start: 1 }, "this may be no root"],
  [{ f: "(x - 1)^2", start: 2, tol: 1e-12 }, "the root may be multiple"],
  [{ f: "cos(x) - x", start: 1, method: "jarratt", iterations: 3, digits: 18 }, "rounding noise"],
])("%j is warned of", async (scene, warning) => {
  expect((await one(scene)).warnings.join()).toContain(warning);
});

test("each iteration is listed, and a fixed number of them goes past the tolerance", async () => {
  const { history, outcome } = await one({ f: "x^2 - 2", start: 1, iterations: 4, tol: 1, history: true, digits: 30 });
  expect(history.map(({ x }) => Number(x[0]))).toEqual([1, 3 / 2, 17 / 12, 577 / 408, 665857 / 470832]);
  expect(history.slice(0, 3).map(({ step, residual }) => [step, residual])).toEqual([
    [null, "1.0000e+0"],
    ["5.0000e-1", "2.5000e-1"],
    ["8.3333e-2", "6.9444e-3"],
  ]);
  expect([outcome, history[3].acoc]).toEqual(["completed", Number((Math.log(12 / 408) / Math.log(1 / 6)).toFixed(4))]);
});

test.each([
  ["newton", [1, 1, 0, 1, 1]],
  ["traub", [2, 1, 0, 1, 2]],
  ["jarratt", [1, 2, 0, 2, 2]],
  ["c6-1", [3, 2, 0, 2, 4]],
  ["c6-2", [2, 2, 0, 2, 3]],
  ["psh6-1", [3, 1, 1, 1, 7]],
  ["mcct", [3, 1, 1, 3, 5]],
])(
  "an iteration of %s takes %j values, Jacobians, divided differences, factorizations and solves",
  async (method, each) => {
    const { counts } = await one({ f: "x_i^3 - x_1", params: { n: 3 }, method, start: 2, iterations: 2 });
    expect(Object.values(counts)).toEqual(each.map((count) => 2 * count));
  },
);

test("the secant method needs one new value an iteration, and Steffensen's two", async () => {
  const { runs } = await solve({ f: "x^3 - 2", methods: ["secant", "steffensen"], start: 1.3, iterations: 3 });
  expect(runs.map(({ counts }) => counts.functions)).toEqual([4, 6]);
});

test.each([
  ["-1", "-1", 2],
  ["1", "1.0", 2],
  ["0.5", ".50", 2],
  ["1", "-1", 3],
])("f(%s) and f[%s, x] take %i values of f", async (point, end, values) => {
  const steps = `next = x - f(x) / f[${end}, x] + 0 f(${point})`;
  expect((await one({ f: "x^2 - 2", steps, start: 1.3, iterations: 1 })).counts.functions).toBe(values);
});

describe("comparisons", () => {
  test("go through problems, starts, methods and the sweep, and a method without the parameter runs once", async () => {
    const problems = [
      { label: "A", f: "x^2 - 2" },
      { f: "x^3 - c", params: { c: 3 } },
    ];
    const { runs, warnings } = await solve({
      problems,
      starts: [1, "2+i"],
      methods: ["newton", "king"],
      sweep: { beta: [0, 1] },
    });
    const expected = ["A", "x^3 - c"].flatMap((f) =>
      ["1", "2+i"].flatMap((start) => ["newton,", "king,0", "king,1"].map((method) => `${f},${start},${method}`)),
    );
    expect(runs.map(({ problem, start, method, params }) => [problem, start, method, params.beta].join())).toEqual(
      expected,
    );
    expect(warnings).toEqual([]);
  });

  test("take a plane's scene with its panels, and name the listed root", async () => {
    const scene = {
      f: "z^2 - 1",
      method: "king",
      roots: [
        [1, 0],
        [-1, 0],
      ],
      size: 10,
      figure: { legend: true },
      start: -3,
    };
    const { runs } = await solve({ ...scene, stop: "root", panels: [{ params: { beta: 0 } }, { start: 3 }] });
    expect(runs.map(({ root, params }) => [root, params.beta])).toEqual([
      [1, 0],
      [0, 1],
    ]);
  });

  test("can be cancelled, threads and all", async () => {
    const signal = AbortSignal.timeout(1500);
    const endless = solve({ f: "x^2 + 1", starts: [0.3, 0.4, 0.6], digits: 3000, maxIter: 1e6 }, { signal });
    await expect(endless).rejects.toMatchObject({ name: "TimeoutError" });
  });

  test.each([
    [{ start: undefined }, [], "needs a start"],
    [{ methods: ["newton", "newtn"] }, ["methods", 1, "method"], 'did you mean "newton"'],
    [{ method: ["newton", "king"] }, ["method"], "goes under methods"],
    [{ f: ["x", "y"], start: [1, 2, 3] }, ["start"], "2 coordinates"],
    [{ f: ["x", "y"], start: ["sqrt(-1)", 2] }, ["start", 0], "real"],
    [{ tol: "-1e-400" }, ["tol"], "positive"],
    [{ methods: ["newton", "king"], params: { betta: 1 } }, ["params", "betta"], "betta"],
  ])("%j is refused at %j", async (keys, path, reason) => {
    await expect(solve({ f: "x^2 - 2", start: 1, ...keys })).rejects.toMatchObject({
      path,
      reason: expect.stringContaining(reason),
    });
  });
});

describe("verdicts that a short step alone would get wrong", () => {
  test.each([{ start: 1.57 }, { start: "1.5707963", tol: 1e-6, digits: 100 }])(
    "a pole is no root: %j",
    async (keys) => {
      expect((await one({ f: "tan(x) - x", ...keys })).outcome).toBe("stalled");
    },
  );

  test("a double root has half the digits", async () => {
    const run = await one({ f: "x^3 - 5.22x^2 + 9.0825x - 5.2675", start: 1.8, tol: 1e-12, stop: "step" });
    expect(run.warnings).toEqual([expect.stringMatching(/multiplicity 2, so as few as 7 of its digits/)]);
  });

  test("iterations beyond the digits are noise, also where they give no ACOC", async () => {
    const run = await one({ f: "cos(x) - x", method: "mcct", start: 1, digits: 50, iterations: 6 });
    expect(run.warnings).toEqual([expect.stringContaining("rounding noise")]);
  });
});

test("a label has subscripts in LaTeX, and no commands of its own", async () => {
  const methods = ["$M_5$", "$\\input{x}$"].map((label) => ({ label, method: "newton" }));
  const tex = formatTable(await solve({ f: "x^2 - 2", start: 1, methods }), "latex");
  expect(tex).toContain("\\textit{M}\\textsubscript{5} &");
  expect(tex).not.toContain("\\input");
});
