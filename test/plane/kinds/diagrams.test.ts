import { describe, expect, test } from "vitest";
import { render } from "../../../src/node.ts";
import { SLOW } from "../../support/slow.ts";

const LOGISTIC = { kind: "bifurcation", map: "r x (1 - x)", vary: "r", y: [0, 1] };
const ACTV = { f: "x^2 - 1", method: "actv" };
const HENON = { kind: "attractor", map: ["1 - 1.4 x^2 + y", "0.3 x"], size: 200 };

const rowsOf = (table) =>
  Array.from(Object.values(table)[0], (_, k) =>
    Object.fromEntries(Object.entries(table).map(([name, column]) => [name, column[k]])),
  );
const distinct = (values, digits) =>
  [...new Set(values.map((value) => Number(value.toFixed(digits))))].sort((a, b) => a - b);

describe("a bifurcation diagram", () => {
  test("of the logistic map has its fixed point, its 2-cycle and their exponents", async () => {
    const { table, label, iterations, curves } = await render({
      ...LOGISTIC,
      x: [2.5, 3.2],
      size: [2, 101],
      lyapunov: true,
    });
    const at = (r) => rowsOf(table).filter(({ parameter }) => parameter === r);
    const cycle = [-1, 1].map((sign) => (4.2 + sign * Math.sqrt(4.2 * 0.2)) / 6.4);
    expect(
      distinct(
        at(2.5).map(({ value }) => value),
        9,
      ),
    ).toEqual([0.6]);
    expect(
      distinct(
        at(3.2).map(({ value }) => value),
        9,
      ),
    ).toEqual(distinct(cycle, 9));
    const exponents = [Math.log(0.5), Math.log(Math.abs(4 + 2 * 3.2 - 3.2 ** 2)) / 2].map((value) =>
      expect.closeTo(value, 6),
    );
    expect([at(2.5)[0].lyapunov, at(3.2)[0].lyapunov]).toEqual(exponents);
    expect(curves[0].lines[0].map(([, height]) => height)).toEqual(exponents);
    expect([...label.keys()].filter((k) => label[k] === 0).map((k) => [k % 2, k >> 1, iterations[k]])).toEqual([
      [1, 51, 50],
      [0, 60, 100],
      [1, 80, 50],
    ]);
  });

  test("of the logistic map at r = 4 has the exponent ln 2", async () => {
    const { table } = await render({
      ...LOGISTIC,
      start: 0.123,
      x: [3.9, 4],
      size: [2, 10],
      maxIter: 4000,
      lyapunov: true,
    });
    expect(table.lyapunov.at(-1)).toBeCloseTo(Math.LN2, 2);
  });

  // Recomputed for Algorithms 16(3), 163 (2023) by a separate, model-written Python program that is not in this repository.
  test("of ACTV has the cycle and the exponents of the critical orbit", SLOW, async () => {
    const scene = { ...ACTV, kind: "bifurcation", x: [-73.25, -73], y: [-30, 30], size: [2, 10], branch: 2 };
    const rows = rowsOf((await render({ ...scene, maxIter: 20000, lyapunov: true })).table);
    const [chaos, cycle] = [-73.25, -73].map((alpha) => rows.filter(({ parameter }) => parameter === alpha));
    expect(
      distinct(
        cycle.map(({ value }) => value),
        6,
      ),
    ).toEqual([-21.046947, -0.368161, 0.361236, 17.976861]);
    expect(cycle[0].lyapunov).toBeCloseTo(-0.1275, 3);
    expect(Math.abs(chaos[0].lyapunov - 0.215)).toBeLessThan(0.005);
  });

  test("keeps an orbit that divides 0 by 0 on a root, and counts those that escape", async () => {
    const king = await render({
      kind: "bifurcation",
      f: "x^2 - 1",
      method: "king",
      start: 3,
      x: [0, 1],
      y: [-2, 2],
      size: [5, 9],
    });
    expect(distinct([...king.table.value], 9)).toEqual([1]);
    expect([king.table.value.length, king.report.converged]).toEqual([500, 1]);
    const { report } = await render({ ...LOGISTIC, x: [2.5, 4.5], size: [2, 9] });
    expect([report.converged, report.outcomes.escaped]).toEqual([0.5, 0.5]);
    expect(report.warnings.join()).toContain("50.0% of the orbits escape");
  });

  test("of a method with memory has that method's iterates", async () => {
    const scene = {
      kind: "bifurcation",
      f: "x^2 - c",
      method: "secant",
      vary: "c",
      start: 1,
      x: [2, 3],
      y: [0, 2],
      size: 2,
    };
    const { table } = await render({ ...scene, maxIter: 3, skip: 0 });
    expect([...table.value].filter((_, k) => table.parameter[k] === 2)).toEqual(
      [4 / 3, 10 / 7, 41 / 29].map((x) => expect.closeTo(x, 12)),
    );
  });

  test("has the exponent of infinity where that attracts", async () => {
    const scene = {
      kind: "bifurcation",
      f: "x^2 - 1",
      method: "chebyshev-halley",
      x: [2.3, 2.31],
      y: [-1, 1],
      size: 2,
    };
    const { curves, report } = await render({ ...scene, lyapunov: true });
    expect([curves[0].lines[0][0][1], report.outcomes.escaped]).toEqual([expect.closeTo(Math.log(1.2 / 1.6), 5), 1]);
  });

  test("fits its height to the iterates", async () => {
    const { y } = (await render({ ...LOGISTIC, y: undefined, x: [2.8, 3.9], size: 50 })).report.view;
    expect(y[0]).toSatisfy((low) => low > -0.1 && low < 0.1);
    expect(y[1]).toSatisfy((high) => high > 0.97 && high < 1.1);
  });
});

describe("an attractor", () => {
  test("of Hénon's map is found without a start, and is made of orbits", async () => {
    const { table, report } = await render(HENON);
    const extent = (column) => [column.reduce((a, b) => Math.min(a, b)), column.reduce((a, b) => Math.max(a, b))];
    // Hénon, Commun. Math. Phys. 50, 69 (1976): within the trapping region, and as wide as his figure.
    expect(extent(table.pointX)).toEqual([expect.closeTo(-1.28, 1), expect.closeTo(1.27, 1)]);
    const [before, after] = [0, report.orbits].map((k) => [table.pointX[k], table.pointY[k]]);
    expect(after).toEqual(
      [1 - 1.4 * before[0] ** 2 + before[1], 0.3 * before[0]].map((part) => expect.closeTo(part, 12)),
    );
  });

  test("takes more orbits for a closer view", SLOW, async () => {
    const { report, table } = await render({ ...HENON, start: [0, 0], center: [0.63, 0.19], width: 0.1 });
    expect(report.orbits).toBeGreaterThan(1000);
    expect(table.pointX.length).toBeGreaterThanOrEqual(100_000);
  });

  test("of ACTV reaches nearly 1e6 and returns, and its last iterates have a label of their own", async () => {
    const scene = { ...ACTV, kind: "attractor", params: { alpha: -76.89 }, start: 0.0001, seeds: 1, x: [-1e6, 1e6] };
    const { table, report } = await render({ ...scene, highlight: 5 });
    expect(table.iteration).toHaveLength(500);
    expect(Math.max(...table.pointX.map(Math.abs))).toSatisfy((most) => most > 6e5 && most < 679540);
    expect(Math.round(report.attractors[1].share * 1e6)).toSatisfy((pixels) => pixels >= 2 && pixels <= 5);
  });

  test.each([
    [{ f: "z^3 - 1" }, "no attractor but the roots"],
    [{ ...HENON, start: [0, 0], skip: 1000 }, "skips all 1000 iterates"],
    [{ ...HENON, start: ["i", 0] }, "real coordinates"],
  ])("%j is refused", (scene, message) => expect(render({ kind: "attractor", ...scene })).rejects.toThrow(message));

  test("says so if nothing is in view, or float32 is too coarse", async () => {
    const warningsOf = async (keys) =>
      (await render({ ...HENON, start: [0, 0], seeds: 10, ...keys })).report.warnings.join();
    expect(await warningsOf({ x: [5, 6] })).toContain("no iterate is in view");
    expect(await warningsOf({ center: [0.63, 0.19], width: 1e-6, precision: "f32" })).toContain(
      "closer together than f32",
    );
  });
});

describe("the stability of strange fixed points", () => {
  test("of the Chebyshev-Halley family is that of its two discs", async () => {
    const scene = { kind: "stability", f: "z^2 - 1", method: "chebyshev-halley", x: [1.5, 4], y: [-1, 1], size: 60 };
    const { label, x, y, table } = await render(scene);
    // Cordero, Torregrosa and Vindel, Appl. Math. Comput. 219, 8568 (2013): the multipliers are (4a - 8)/(2a - 3) and 6 - 2a.
    const moduli = [...y].flatMap((v) =>
      [...x].map((u) => Math.min((4 * Math.hypot(u - 2, v)) / Math.hypot(2 * u - 3, 2 * v), 2 * Math.hypot(u - 3, v))),
    );
    expect([...label].map((one) => one === 0)).toEqual(moduli.map((modulus) => modulus < 1));
    expect(label).toContain(0);
    for (const [k, modulus] of moduli.entries()) if (modulus < 1) expect(table.modulus[k]).toBeCloseTo(modulus, 9);
  });

  test("of ACTV follows the paper's operator, infinity included", async () => {
    const { table, curves, report } = await render({ ...ACTV, kind: "stability-line", x: [-100, 400], size: [6, 4] });
    const rows = rowsOf(table);
    expect(rows.filter(({ pointX }) => pointX > 0 && pointX < Infinity).map(({ parameter }) => parameter)).toEqual([
      -100, 400,
    ]);
    for (const { parameter: a, pointX, modulus } of rows) {
      const t = pointX ** 2;
      const k = (231 + 3 * a) * t ** 3 + (195 + 51 * a) * t ** 2 + (49 + 37 * a) * t + 5 + 5 * a;
      const slope =
        t === Infinity ? 384 / (77 + a) : ((t - 1) ** 5 * k) / (128 * t ** 3 * (1 + t) ** 3 * (1 + 3 * t) ** 2);
      expect(modulus / Math.abs(slope)).toBeCloseTo(1, 9);
    }
    expect(curves.map(({ isOfInfinity, lines }) => [isOfInfinity, lines.length])).toEqual([
      [false, 2],
      [false, 2],
      [true, 1],
    ]);
    expect(report.attractors[0].share).toBeCloseTo(1 / 6);
  });

  test("of the logistic map is that of its finite ones, and its one letter without a value is the parameter", async () => {
    const { label, x } = await render({ kind: "stability-line", map: "r x (1 - x)", x: [0.05, 3.95], size: [40, 1] });
    expect([...label].map((one) => one === 0)).toEqual([...x].map((r) => r < 3));
  });

  test("refuses points that the family does not have", async () => {
    await expect(render({ kind: "stability", map: "c + 1/z", vary: "c", strange: "real" })).rejects.toThrow(
      "no point stays real",
    );
    await expect(
      render({ kind: "stability", f: "z^2 - c", method: "schroeder", vary: "c", branch: 2 }),
    ).rejects.toThrow("one point");
  });
});
