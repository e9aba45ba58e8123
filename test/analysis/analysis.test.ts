import { describe, expect, test } from "vitest";
import { analyze, InputError, methods } from "../../src/node.ts";
import { workspace } from "../support/cli.ts";
import { iterates } from "../support/scenes.ts";
import { SLOW, testEach } from "../support/slow.ts";

const near = (point, digits = 10) => point.map((part) => expect.closeTo(part, digits));
const ofType = (list, type) => list.filter((one) => one.type === type);
const actv = (f, alpha) => analyze({ f, method: "actv", params: { alpha } });

test("Newton's method on z^3 - 2z + 2 has the cycle 0, 1", async () => {
  const { operator, fixedPoints, criticalPoints, attractors, complete } = await analyze({ f: "z^3 - 2z + 2" });
  expect([complete, operator]).toEqual([
    true,
    { degree: 3, text: "(2 z^3 - 2) / (3 z^2 - 2)", latex: "\\frac{2 z^{3} - 2}{3 z^{2} - 2}" },
  ]);
  expect(ofType(fixedPoints, "root").map(({ stability }) => stability)).toEqual(Array(3).fill("superattracting"));
  expect(ofType(fixedPoints, "strange")).toEqual([
    { point: "infinity", type: "strange", stability: "repelling", multiplier: [1.5, 0] },
  ]);
  const free = criticalPoints.filter((point) => point.free);
  expect(free).toMatchObject([{ point: [0, 0] }]);
  expect(attractors[free[0].attractor]).toMatchObject({
    type: "cycle",
    period: 2,
    points: [[0, 0], near([1, 0])],
    lyapunov: null,
  });
});

// Recomputed values for Algorithms 16(3), 163 (2023), from a separate Python program written by a model.
// It is not in this repository.
const REACHED = [
  { alpha: -73, critical: 17.168289, type: "cycle", period: 4, lyapunov: -0.1275, through: 0.361236 },
  { alpha: -73.25, critical: 17.761854, type: "chaotic", lyapunov: 0.215 },
  { alpha: -76.8, critical: 78.763889, type: "cycle", period: 6, lyapunov: -0.6665, through: 0.082109 },
  { alpha: -76.89, critical: 106.267781, type: "chaotic", lyapunov: 0.066 },
];

describe.each(REACHED)("ACTV at alpha = $alpha", ({ alpha, critical, type, period, lyapunov, through }) => {
  const expectReached = (attractor) => {
    expect([attractor.type, attractor.period]).toEqual([type, period]);
    expect(Math.abs(attractor.lyapunov - lyapunov)).toBeLessThan(type === "cycle" ? 1e-4 : 0.005);
    if (through) expect(attractor.points.map(([x]) => x)).toContainEqual(expect.closeTo(through, 5));
  };
  const from = ({ criticalPoints, attractors }, [x, y]) =>
    attractors[criticalPoints.find(({ point }) => Math.hypot(point[0] - x, point[1] - y) < 1e-6).attractor];

  test("in one unknown", alpha < -73 ? SLOW : {}, async () =>
    expectReached(from(await actv("z^2 - 1", alpha), [critical, 0])),
  );
  test("as a system", alpha < -73 ? SLOW : {}, async () =>
    expectReached(from(await actv(["x1^2 - 1", "x2^2 - 1"], alpha), [critical, 1])),
  );
});

describe("the closed forms of ACTV on z^2 - 1, in t = z^2", () => {
  const horner = (coefficients, [x, y]) => {
    const [u, v] = [x * x - y * y, 2 * x * y];
    return coefficients.reduce(([re, im], c) => [re * u - im * v + c, re * v + im * u], [0, 0]);
  };

  test("give its strange fixed points, its free critical points and the multiplier of infinity", async () => {
    const a = 400.5;
    const { fixedPoints, criticalPoints } = await actv("z^2 - 1", a);
    const strange = ofType(fixedPoints, "strange").slice(0, -1);
    const free = criticalPoints.filter((point) => point.free);
    expect([strange.length, free.length]).toEqual([10, 6]);
    for (const { point } of strange)
      expect(horner([a - 307, -421 - 5 * a, 10 * a - 286, -10 - 10 * a, 1 + 5 * a, -1 - a], point)).toEqual(
        near([0, 0], 3),
      );
    for (const { point } of free)
      expect(horner([231 + 3 * a, 195 + 51 * a, 49 + 37 * a, 5 + 5 * a], point)).toEqual(near([0, 0], 6));
    expect(fixedPoints.at(-1)).toMatchObject({
      point: "infinity",
      stability: "attracting",
      multiplier: near([384 / (77 + a), 0]),
    });
  });

  test("have a pair that merges with the roots at alpha = -5", async () => {
    const { criticalPoints } = await actv("z^2 - 1", -5);
    expect(criticalPoints.filter((point) => point.free)).toHaveLength(4);
    expect(criticalPoints[0]).toMatchObject({ point: [1, 0], multiplicity: 6 });
  });
});

const RATIONAL = methods().filter(({ steps }) => !/Df|prev|\^ ?\(?[^\d\s(]|\^\(1/.test(steps));

testEach(RATIONAL)(
  "the operator of $name is its step, and has as many points as its degree demands",
  async ({ name }) => {
    const scene = { f: "z^2 + (0.3 + i) z - 1.7", method: name };
    const { operator, criticalPoints } = await analyze(scene);
    const [[expected], [actual]] = [scene, { map: operator.text }].map((keys) => iterates(keys, 2.6, 1));
    expect([actual.re, actual.im]).toEqual(near([expected.re, expected.im], 8));
    expect(criticalPoints.reduce((sum, { multiplicity }) => sum + multiplicity, 0)).toBe(2 * operator.degree - 2);
  },
);

test("a multiple root cancels, and attracts with the multiplier 1 - 1/m", async () => {
  const { operator, fixedPoints } = await analyze({ f: "(z - 1)^3 (z + 1)" });
  expect(operator.degree).toBe(2);
  expect(fixedPoints[0]).toMatchObject({
    point: [1, 0],
    type: "root",
    stability: "attracting",
    multiplier: near([2 / 3, 0]),
  });
});

test("a cycle may pass through infinity", async () => {
  expect((await analyze({ map: "1/z^2" })).attractors).toMatchObject([
    { period: 2, points: [[0, 0], "infinity"], lyapunov: null },
  ]);
});

test("a system that separates has saddles, and its cycles meet in every phase", async () => {
  const { fixedPoints, attractors } = await analyze({ map: ["x1^2 - 1", "x2^2 - 1.1"] });
  expect(ofType(attractors, "cycle").map(({ period }) => period)).toEqual([2, 2]);
  expect(fixedPoints).toHaveLength(4);
  const mixed = await analyze({ map: ["x1^2", "x2/2"] });
  expect(mixed.fixedPoints.at(-1)).toMatchObject({
    point: [1, 0],
    stability: "saddle",
    eigenvalues: [
      [2, 0],
      [0.5, 0],
    ],
  });
});

describe("a search", () => {
  test("finds Hénon's saddle and attractor", async () => {
    const { complete, fixedPoints, attractors, warnings } = await analyze({
      map: ["1 - 1.4 x1^2 + x2", "0.3 x1"],
      x: [-1.5, 1.5],
    });
    expect([complete, warnings]).toEqual([false, [expect.stringContaining("may be incomplete")]]);
    const x = (Math.sqrt(0.49 + 5.6) - 0.7) / 2.8;
    const gap = Math.sqrt((1.4 * x) ** 2 + 0.3);
    expect(fixedPoints[0]).toMatchObject({
      point: near([x, 0.3 * x], 8),
      stability: "saddle",
      eigenvalues: [near([-1.4 * x - gap, 0], 6), near([-1.4 * x + gap, 0], 6)],
    });
    expect(attractors).toMatchObject([{ type: "chaotic", lyapunov: expect.closeTo(0.42, 1.5) }]);
  });

  test("finds the free critical points of Newton's method where f'' vanishes", async () => {
    const { criticalPoints } = await analyze({ f: "sin(z) - z/2" });
    expect(criticalPoints.filter(({ free }) => free).map(({ point }) => point)).toEqual([
      near([Math.PI, 0], 6),
      near([-Math.PI, 0], 6),
    ]);
  });

  test("says that a step with conj has no critical points", async () => {
    const { warnings, criticalPoints } = await analyze({ f: "z^2 - 1", steps: "next = x - conj(f(x)/f'(x))" });
    expect([warnings[0], criticalPoints]).toEqual([expect.stringContaining("not analytic"), []]);
  });
});

test.each([
  [{ f: "z^2 - 1" }, "no free critical point"],
  [{ map: "z^2 + 1/4" }, "neither periodic nor chaotic"],
  [{ f: "z^2 - 1", method: "actv", params: { alpha: 0 } }, "imaginary axis"],
  [{ f: "z^2 - 1", steps: "next = x" }, "leaves every point"],
])("%j warns", async (scene, warning) => {
  expect((await analyze(scene)).warnings).toContainEqual(expect.stringContaining(warning));
});

test("a method with memory is refused, and a signal stops the work", async () => {
  await expect(analyze({ f: "z^2 - 1", method: "secant" })).rejects.toThrow(InputError);
  await expect(analyze({ f: "z^2 - 1" }, { signal: AbortSignal.abort("enough") })).rejects.toBe("enough");
});

test.each([
  ["-i*z^2+(1-i)*z-1", "-i z^2 + (1 - i) z - 1", "-i z^{2} + (1 - i) z - 1"],
  ["(1+i)*z^2+1-11i", "(1 + i) z^2 + (1 - 11 i)", "(1 + i) z^{2} + (1 - 11 i)"],
])("the operator of %s has no factor 1", async (map, text, latex) => {
  expect((await analyze({ map })).operator).toEqual({ degree: 2, text, latex });
});

test("the command prints a table, JSON, or the operator alone", async () => {
  const { command } = workspace();
  expect((await command("analyze", "-f", "z^3-2z+2")).stdout).toMatch(/^3 +cycle +2 +0 +-inf +0, 1$/m);
  expect(JSON.parse((await command("analyze", "-f", "z^3-2z+2", "--json")).stdout).attractors).toHaveLength(4);
  expect((await command("analyze", "-f", "z^2-1", "--operator", "text")).stdout).toBe("(z^2 + 1) / (2 z)\n");
  expect(await command("analyze", "-f", "z^2-1", "-m", "fnm", "--operator", "latex")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("not rational"),
  });
});

test.each([{ map: "4z (1 - z)" }, { f: "z^2 + 1" }])(
  "the real chaos of %j is found, though no critical orbit leads to it",
  async (scene) => {
    const chaotic = (await analyze(scene)).attractors.filter(({ type }) => type === "chaotic");
    expect(chaotic.map(({ lyapunov }) => lyapunov)).toEqual([expect.closeTo(Math.LN2, 2)]);
  },
);
