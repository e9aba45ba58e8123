import { describe, expect, test } from "vitest";
import { shareEqual } from "../../src/kernel/tiles/sample.ts";
import { Decimal, InputError, orbit, render } from "../../src/node.ts";
import { DEEP_VIEWS, DF64_VIEWS, expectLabels } from "../support/deep-views.ts";
import { allButFirst, SLOW, testEach } from "../support/slow.ts";

const PRECISIONS = { "1e-10": ["f64", "dd"], "1e-24": ["dd"], "1e-50": ["multiprecision"] };

testEach(
  DEEP_VIEWS,
  // The first three are Newton's method at each depth.
  (_, k) => k > 2,
)("$name at a width of $width is as mpmath has it", async ({ scene, width, label, iterations }) => {
  const plane = await render(scene);
  expectLabels(plane.label, label);
  expect(shareEqual(plane.iterations, Int32Array.from(iterations))).toBeGreaterThanOrEqual(0.98);
  expect(PRECISIONS[width]).toContain(plane.report.precision);
  expect(plane.report.warnings).toEqual([]);
});

describe("beyond dd, with enough pixels for a head start", () => {
  const finest = DEEP_VIEWS.filter(({ width, scene }) => width === "1e-50" && typeof scene.f === "string");
  testEach(finest, allButFirst)("$name is as mpmath has it", async ({ scene, label, iterations }) => {
    // The middle one of each 3 x 3 pixels is a pixel of the fixture.
    const plane = await render({ ...scene, size: [48, 36] });
    const middles = (values) => values.filter((_, k) => k % 3 === 1 && Math.floor(k / 48) % 3 === 1);
    expect(plane.report).toMatchObject({ backend: "wasm", precision: "multiprecision", warnings: [] });
    expect(plane.report.skipped).toBeGreaterThan(Math.min(...iterations) / 2);
    expectLabels(middles(plane.label), label);
    expect(shareEqual(middles(plane.iterations), Int32Array.from(iterations))).toBeGreaterThanOrEqual(0.98);
  });

  const strip = { width: "1e-40", size: [200, 2], maxIter: 3, roots: [[0, 0]] };
  test("a branch cut through the view leaves every pixel to the interpreter", async () => {
    // Above the cut sqrt(-4) is 2i, and below it -2i.
    const { label, report } = await render({ ...strip, map: "sqrt(z) - 2i", center: [-4, "1e-43"], maxIter: 1 });
    expect(report.backend).toBe("reference");
    expect([...label]).toEqual([...Array(200).fill(-1), ...Array(200).fill(0)]);
  });

  test("a root's disc that is smaller than the view is not skipped", async () => {
    const view = { center: ["1 + 1.3e-41", "2.5e-41"], width: 1e-40, size: 24 };
    const scene = {
      map: "z^2",
      roots: [
        [0, 0],
        [1, 0],
      ],
      tol: 1e-41,
      maxIter: 20,
      ...view,
    };
    const [{ label }, interpreted] = [await render(scene), await render({ ...scene, digits: 90 })];
    expect(interpreted.label).toContain(1);
    expect(label).toEqual(interpreted.label);
  });

  test("inside a basin, all iterations but the last are skipped", async () => {
    const { report } = await render({ ...strip, map: "z / 10", center: [0.3, 0.4] });
    expect(report).toMatchObject({ skipped: 2, converged: 1, meanIterations: 3 });
  });
});

testEach(DF64_VIEWS, allButFirst)("$name is so in df64 too", async ({ scene, label }) => {
  expectLabels((await render({ ...scene, precision: "df64" })).label, label);
});

test("orbits that leave the range of df64 are done again in float64", SLOW, async () => {
  const { scene, label } = DEEP_VIEWS.find((view) => view.width === "1e-10" && Array.isArray(view.scene.f));
  const plane = await render({ ...scene, precision: "df64" });
  expect(plane.report.rechecked).toBeGreaterThan(0.9);
  expectLabels(plane.label, label);
});

test("a head start in dd gives the picture that dd alone gives", SLOW, async () => {
  const scene = { ...DEEP_VIEWS[4].scene, size: 180 };
  const [ahead, plain] = [await render(scene), await render({ ...scene, precision: "dd" })];
  expect([ahead.report.precision, plain.report.skipped]).toEqual(["dd", undefined]);
  expect(ahead.report.skipped).toBeGreaterThan(30);
  expect(shareEqual(ahead.label, plain.label)).toBeGreaterThan(0.995);
});

test("a thousand pixels across a width of 1e-27 are still drawn by a kernel", SLOW, async () => {
  const { report } = await render({ ...DEEP_VIEWS[1].scene, width: "1e-27", size: [1000, 20] });
  expect(report).toMatchObject({ backend: "wasm", precision: "dd" });
});

describe("Newton's method on z^2 - 1 parts its basins at the imaginary axis", () => {
  testEach(["1e-20", "1e-400"], allButFirst)("even %s from it", async (width) => {
    const { label } = await render({ f: "z^2 - 1", center: [0, 0.7], width, size: [4, 1], maxIter: 3000 });
    expect([...label]).toEqual([1, 1, 0, 0]);
  });

  test("and a shifted one at a formula's digits", async () => {
    const scene = { f: "(z - c)^2 - 1", params: { c: "pi/3" }, center: ["pi/3", 0.7], width: "10^-45", maxIter: 400 };
    const { label, report } = await render({ ...scene, size: [4, 1] });
    expect([...label]).toEqual([0, 0, 1, 1]);
    // pi/3 = 1.0471975511965977461542144610931676280657231331250...
    expect(report.exactView.x[0]).toMatch(/^1\.0471975511965977461542144610931676280657231326250/);
  });
});

test.each(["1e-22", "1e-40"])("the edge of the disc around an irrational root is in its place at %s", async (width) => {
  // A step halves the distance, so the starts within 0.002 end within the tolerance.
  const scene = { map: "(z + sqrt(2)) / 2", center: ["sqrt(2) + 0.002", 0], width, size: [4, 1], maxIter: 1 };
  expect([...(await render(scene)).label]).toEqual([0, 0, -1, -1]);
});

test("an orbit that loses more digits than the spacing shows gets them", async () => {
  // The starts within 0.5e-20 of 1 are a share pi/16 of the view, but beside pi their squares need 41 digits.
  const scene = { map: "(((z - 1)^2 + pi) - pi) * 1e40", roots: [[0, 0]], tol: 0.25, maxIter: 1, grid: "centers" };
  const { report } = await render({ ...scene, center: [1, 0], width: "2e-20", size: 60 });
  expect(report.precision).toBe("multiprecision");
  expect(report.converged).toBeCloseTo(Math.PI / 16, 2);
});

// The Jacobian is singular on x1 = x2. Newton's step throws a start beside that line far out, and in the direction of
// the line keeps only the digits that are left. The signs of x1 + x2 and x1 - x2 never change, since in those
// coordinates it is Heron's method twice.
testEach(["1e-20", "1e-30"], allButFirst)("a view of width %s across a singular line has two basins", async (width) => {
  const scene = {
    f: ["x1^2 + x2^2 - 1.1", "x1 x2 - 0.3"],
    center: [`0.7 + 0.1 * ${width}`, 0.7],
    width,
    size: 16,
    maxIter: 200,
  };
  const { label, report } = await render(scene);
  expect(report.warnings).toEqual([]);
  const sides = [...label]
    .map((root) => report.attractors[root].points[0])
    .map(([x, y]) => [Math.sign(x + y), Math.sign(x - y)]);
  expect(sides).toEqual([...label].map((_, k) => [1, Math.sign(1.5 + (k % 16) - Math.floor(k / 16))]));
});

test("a plane that is chaotic in float64 stays there, with a warning", async () => {
  const { report } = await render({
    f: ["log(x1^2 + 1) - x2", "x1 + 2^x2 - 3"],
    method: "traub",
    x: [-2, 2],
    size: 40,
  });
  expect(report).toMatchObject({ precision: "f64", warnings: [expect.stringContaining("chaotic")] });
});

test("roots that are far outside the view keep their numbers", async () => {
  const [whole, deep] = await Promise.all([render({ f: "z^3 - 1", size: 20 }), render(DEEP_VIEWS[1].scene)]);
  const identities = ({ report }) => report.attractors.map(({ points, paletteIndex }) => [points, paletteIndex]);
  expect(identities(deep)).toEqual(identities(whole));
});

test("a single orbit ends as its pixel does", async () => {
  const { scene, label, iterations } = DEEP_VIEWS[2];
  const [x, y] = scene.center.map(Decimal.from);
  // The first pixel of 16 x 12.
  const start = [x.minus(7.5e-50 / 16), y.minus(5.5e-50 / 16)].map(String);
  const { points, root, iterations: count } = await orbit(scene, start);
  expect([count, points.length, points[0]]).toEqual([iterations[0], iterations[0] + 1, start]);
  expect(Math.atan2(root[1], root[0])).toBeCloseTo([0, 1, -1][label[0]] * ((2 * Math.PI) / 3), 10);
});

const SPOT = { center: [0.7, 0.6], width: "1e-40", size: 4 };

test.each([
  [{ f: "z^3 - 1", ...SPOT, precision: "dd" }, "set precision to auto"],
  [{ f: "z^3 - 1", ...SPOT, backend: "wasm", method: "secant" }, "set backend to auto"],
  [{ f: "z^3 - 1", ...SPOT, digits: 20 }, "raise digits"],
  [{ f: "erf(z) - 0.5", ...SPOT }, "erf is computed only in float64"],
  [{ f: "exp(z) - 2", method: "fnm", nodes: 8, maxIter: 2, ...SPOT }, "raise nodes"],
])("%j cannot be right, and says so", async (scene, warning) => {
  expect((await render(scene)).report.warnings).toContainEqual(expect.stringContaining(warning));
});

test.each([
  [{ digits: 30, precision: "dd" }, "digits"],
  [{ digits: 30, backend: "wasm" }, "digits"],
  [{ backend: "reference", precision: "dd" }, "precision"],
  [{ f: "gamma(z) - 2", digits: 30 }, "digits"],
  [{ f: "gamma(z) - 2", precision: "df64" }, "precision"],
  [{ x: ["1/3", "2/6"] }, "x"],
  [{ center: ["ml(0.5, 1, 1)", 0], width: 1e-30 }, "center"],
])("%j is refused", async (keys, key) => {
  const error = await render({ f: "z", size: 2, ...keys }).catch((reason) => reason);
  expect(error).toBeInstanceOf(InputError);
  expect(error.path[0]).toBe(key);
});
