import { describe, expect, test } from "vitest";
import { measureOrder, solve } from "../../src/node.ts";
import { testEach } from "../support/slow.ts";

// Problems M, N, P and Q of Mathematics 11(6), 1374 (2023), and orders recomputed by a separate, model-written program.
// That program is not in this repository.
const PROBLEMS = [
  { label: "M", f: ["exp(x1)*exp(x2)+x1*cos(x2)", "x1+x2-1"], start: [3.4, -2.4] },
  { label: "N", f: ["log(x1^2)-2*log(cos(x2))", "x1*tan(x2)"], start: [0.9, 0.1] },
  {
    label: "P",
    f: ["cos(x2)-sin(x1)", "x3^x1-1/x2", "exp(x1)-x3^2"],
    start: [0.9, 0.65, 1.55],
    digits: 6000,
    tol: "1e-900",
  },
  {
    label: "Q",
    f: ["x2*x3+x4*(x2+x3)", "x1*x3+x4*(x1+x3)", "x1*x2+x4*(x1+x2)", "x1*x2+x1*x3+x2*x3-1"],
    start: [0.55, 0.58, 0.6, -0.28],
  },
];

describe.each(["symmetric", "yx"])("with the divided difference %s", (dividedDifference) => {
  const cases = [
    ["ostrowski", {}, 4, [3, 3]],
    ["mcct3", { alpha: 1, beta: 2, gamma: 3 }, 4, [3, 3]],
    ["mcct3", { alpha: 0, beta: 3, gamma: 1 }, 5, [4, 4]],
    ...["mcct", "actv", "psh6-1", "psh6-2"].map((method) => [method, {}, 6, [4, 4.4]]),
    ...["c6-1", "c6-2", "b6", "xh6", "hmt"].map((method) => [method, {}, 6, [6, 6]]),
  ];
  testEach(cases, ([method]) => method !== "mcct" || dividedDifference !== "yx")(
    "%s %j has order %i, or %j",
    async (method, params, order, oneSided) => {
      const scene = {
        problems: PROBLEMS,
        method,
        params,
        order,
        dividedDifference,
        digits: 2000,
        tol: "1e-300",
        stop: "step",
      };
      const { runs, warnings } = await solve(scene);
      expect(runs).toHaveLength(PROBLEMS.length);
      for (const { problem, acoc } of runs) {
        const [low, high] = dividedDifference === "yx" && problem !== "M" ? oneSided : [order, order];
        expect(acoc, problem).toSatisfy((value) => value > low - 0.05 && value < high + 0.05);
      }
      const isWarned = warnings.some((warning) =>
        /clearly below the claimed \d; the divided difference yx is one-sided/.test(warning),
      );
      expect(isWarned).toBe(dividedDifference === "yx" && oneSided[0] < order);
    },
  );
});

describe("a method's order on the standard problems", () => {
  const ordersOf = ({ measured }) => measured.map(({ order }) => Number(order.toFixed(1)));

  test("Jarratt's is 4, on systems too, and 1 at a double root", async () => {
    const result = await measureOrder({ method: "jarratt" });
    expect([ordersOf(result), result.warnings]).toEqual([[4, 4, 1, 4, 4, 4], []]);
  });

  test("Schröder's holds at a double root", async () => {
    expect(ordersOf(await measureOrder({ method: "schroeder" }))).toEqual([2, 2, 2]);
  });

  test("a slip in one's own steps shows against the claim, whatever problem the scene has", async () => {
    const steps = (shift) =>
      `y = x - f(x)/f'(x)\nnext = y - (f(x) + b f(y)) / (f(x) + (b - ${shift}) f(y)) * f(y)/f'(x)`;
    const scene = { f: "z^2 - c", params: { b: 3, c: 2 }, order: 4 };
    expect(await measureOrder({ ...scene, steps: steps(2) })).toMatchObject({ params: { b: 3 }, warnings: [] });
    const slipped = await measureOrder({ ...scene, steps: steps(1) });
    expect(ordersOf(slipped)).toEqual([3, 3, 1]);
    expect(slipped.warnings).toEqual(["the order is below the claimed 4 on: polynomial; transcendental"]);
  });

  test("four Newton steps in one have order 16", async () => {
    const steps = ["a = x - f(x)/f'(x)", "b = a - f(a)/f'(a)", "c = b - f(b)/f'(b)", "next = c - f(c)/f'(c)"];
    expect(ordersOf(await measureOrder({ steps })).slice(0, 2)).toEqual([16, 16]);
  });
});

test("a method that does not converge is said not to", async () => {
  const { warnings } = await measureOrder({ steps: "next = x + f(x)/f'(x)", order: 2, digits: 30 });
  expect(warnings).toEqual([expect.stringMatching(/does not converge .* polynomial; transcendental/)]);
});
