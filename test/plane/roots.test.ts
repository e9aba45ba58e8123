import { expect, test } from "vitest";
import { shareEqual } from "../../src/kernel/tiles/sample.ts";
import { render } from "../../src/node.ts";

const rootsOf = async (scene) =>
  (await render({ size: 60, ...scene })).report.attractors.map(({ points }) => points[0]);
const near = (points, digits = 10) => points.map((point) => point.map((part) => expect.closeTo(part, digits)));

test.each([
  [
    "z^4 - 1",
    [
      [1, 0],
      [0, 1],
      [-1, 0],
      [0, -1],
    ],
  ],
  [
    "z^3 - 3z + 2",
    [
      [1, 0],
      [-2, 0],
    ],
  ],
  [
    "(z - 0.1)^9 (z^2 + 1e6)",
    [
      [0.1, 0],
      [0, 1000],
      [0, -1000],
    ],
  ],
  ["0.1z^2 + 0.2z^2 - 0.3z^2 + z - 1", [[1, 0]]],
  [
    ["x^2 + y^2 - 25", "x y - 12"],
    [
      [4, 3],
      [3, 4],
      [-4, -3],
      [-3, -4],
    ],
  ],
])("all roots of %j are numbered by angle, whatever the view", async (f, roots) => {
  expect(await rootsOf({ f, x: [50, 51], y: [7, 8], size: 2 })).toEqual(near(roots));
});

test("listed roots keep their order, and are the only ones", async () => {
  expect(
    await rootsOf({
      f: "z^4 - 1",
      roots: [
        [0, -1],
        [1, 0],
      ],
    }),
  ).toEqual([
    [0, -1],
    [1, 0],
  ]);
});

test.each(["root", "step"])("roots found from orbits give the labels of a full list, stopping by %s", async (stop) => {
  const scene = { f: "sin(z)", x: [-8, 8.1], y: [-0.2, 0.21], size: [500, 40], stop, precision: "f64" };
  const found = await render(scene);
  const roots = found.report.attractors.map(({ points }) => points[0]);
  expect(roots).toEqual(near(roots.map(([x]) => [Math.round(x / Math.PI) * Math.PI, 0])));
  expect(new Set(roots.map(([x]) => Math.round(x / Math.PI))).size).toBe(roots.length);
  expect(Math.max(...roots.map(([x]) => x))).toBeGreaterThan(50);
  expect(found.report.outcomes.stalled).toBe(0);

  const all = Array.from({ length: 999 }, (_, k) => [(k - 499) * Math.PI, 0]);
  const listed = await render({ ...scene, roots: all });
  expect(
    shareEqual(
      found.label.map((label) => (label < 0 ? label : Math.round(roots[label][0] / Math.PI) + 499)),
      listed.label,
    ),
  ).toBe(1);
  expect(shareEqual(found.iterations, listed.iterations)).toBe(1);
});

test.each([
  ["a triple root", { f: "z - sin(z)", x: [-1, 1], tol: 0.01 }, [[0, 0]], 4],
  ["a double root that rounding splits", { f: "1 - cos(z)", x: [-2, 2] }, [[0, 0]], 7],
  [
    "poles, which Schröder's method finds too",
    { f: "(z^2-1)/(z^2+1)", method: "schroeder" },
    [
      [1, 0],
      [-1, 0],
    ],
    10,
  ],
  ["a root that one long step hits exactly", { f: ["x - 1", "y - exp(x)"], x: [-2, 2] }, [[1, Math.E]], 10],
  [
    "a cluster far from the origin",
    { f: "(z - 1e5)^4 - 1" },
    [
      [99999, 0],
      [100001, 0],
      [1e5, 1],
      [1e5, -1],
    ],
    9,
  ],
  [
    "a rational function",
    { f: "(z^2 - 4)/z" },
    [
      [2, 0],
      [-2, 0],
    ],
    10,
  ],
  ["a function on the CPU", { f: "erf(z)", x: [-0.5, 0.5], size: 10 }, [[0, 0]], 10],
  ["a function that only underflows", { f: "exp(-z^2)", x: [20, 30], y: [-1, 1] }, [], 10],
  ["a map, of which only attracting fixed points count", { map: "z^2 - 0.24" }, [[-0.2, 0]], 10],
  [
    "a Newton map",
    { map: "z - (z^2 - 1)/(2z)" },
    [
      [1, 0],
      [-1, 0],
    ],
    10,
  ],
])("%s", async (_, scene, roots, digits) => {
  expect(await rootsOf(scene)).toEqual(near(roots, digits));
});
