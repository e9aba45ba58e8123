// The shorter forms that the compiler gives a step, against closed forms and the reference.
import { describe, expect, test } from "vitest";
import { listOf } from "../../src/kernel/backends/starts.ts";
import { WASM } from "../../src/kernel/backends/wasm/emit.ts";
import { compileKernel } from "../../src/kernel/compile/kernel.ts";
import { OUTCOMES } from "../../src/language/stop-rule.ts";
import { render } from "../../src/node.ts";
import { Stepper } from "../../src/plane/orbits/stepper.ts";
import { studio } from "../../src/platform/node/studio.ts";
import { taskOf } from "../support/plans.ts";

const NO_ROOTS = { roots: [[77, 77]] };

/** The image of each point under one step, or undefined where the orbit ends there. */
async function imagesOf(scene, points, backend = "wasm", precision = "f64") {
  const [x, y] = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]));
  const stepper = new Stepper(studio.backends, taskOf({ ...scene, ...NO_ROOTS }), { backend, precision });
  const { label, ends } = await stepper.advance(listOf(x, y), 1);
  return points.map((_, k) => (label[k] === OUTCOMES.limit ? [ends.x[k], ends.y[k]] : undefined));
}

const stepLength = (scene, precision = "f64") =>
  compileKernel(taskOf({ ...scene, ...NO_ROOTS }), precision, WASM).step.statements.length;

const relativeGap = ([x, y], [u, v]) => Math.hypot(x - u, y - v) / Math.hypot(u, v);

describe("a point within a step", () => {
  const TRAUB = "y = x - f'(x) \\ f(x)\nnext = y - f'(x) \\ f(y)";
  // Here y has no name, so it is computed as it is written.
  const UNNAMED = "next = (x - f'(x) \\ f(x)) - f'(x) \\ f(x - f'(x) \\ f(x))";

  test.each([["z^4 - 1"], [["x1^4 - 1", "x2^4 - 2"]]])("takes fewer operations on %j", (f) => {
    expect(stepLength({ f, steps: TRAUB })).toBeLessThan(stepLength({ f, steps: UNNAMED }));
  });

  test.each([
    ["z^4 - 1", "mcct"],
    ["2z^4 - 5 + i", "ostrowski"],
    ["2^400 z^2 - 1e120", "traub"],
    ["2^-400 z^2 - 1e-120", "traub"],
    [["x1^2 - 1", "3 x2^3 - 2"], "actv"],
  ])("is the reference's on %j with %s, near the pole and far out", async (f, method) => {
    const points = [1e-8, 1e-3, 0.7, 1, 30, 1e20, 1e50].map((size) => [0.8 * size, -0.55 * size]);
    const expected = await imagesOf({ f, method }, points, "reference");
    const actual = await imagesOf({ f, method }, points);
    expect(actual.map(Boolean)).toEqual(expected.map(Boolean));
    expect(expected.filter(Boolean).length).toBeGreaterThan(3);
    for (const [k, image] of expected.entries()) if (image) expect(relativeGap(actual[k], image)).toBeLessThan(1e-13);
  });

  test.each([
    ["z^2 + 1", [1, 0]],
    ["z^3 + 2", [1, 0]],
    [
      ["x1^2 - 1", "x2^3 - 2"],
      [3, -1],
    ],
    [
      ["x1^2 - 1", "x2^4 + 3"],
      [3, -1],
    ],
  ])("lands exactly on the pole of %j from %j", async (f, start) => {
    const steps = "y = x - f'(x) \\ f(x)\nnext = y - f'(y) \\ f(y)";
    expect(await imagesOf({ f, steps }, [start])).toEqual([undefined]);
  });

  test("breaks down at the pole", async () => {
    expect(await imagesOf({ f: "z^4 - 1", steps: TRAUB }, [[0, 0]])).toEqual([undefined]);
  });
});

test.each(["f64", "dd"])("the exponential in %s is right from underflow to overflow", async (precision) => {
  const xs = Array.from({ length: 4001 }, (_, k) => -745 + (k * (709.7 + 745)) / 4000);
  const points = [...xs, 0, 710].map((x) => [x, 0]);
  const images = await imagesOf({ map: ["exp(x1)", "x2"] }, points, "wasm", precision);
  for (const [k, x] of xs.entries()) {
    const unit = Math.max(Number.MIN_VALUE, 2 ** Math.floor(x * Math.LOG2E) * Number.EPSILON);
    expect(Math.abs(images[k][0] - Math.exp(x))).toBeLessThanOrEqual(2 * unit);
  }
  expect(images.slice(xs.length)).toEqual([[1, 0], undefined]);
});

test("a doubled number's multiple is right even where twice the factor would overflow", async () => {
  expect(await imagesOf({ map: ["1.5e308 (2 x1)", "3 (x2 + x2)"] }, [[0.25, 7]])).toEqual([[0.75e308, 42]]);
});

test.each([
  ["dd", 1e-27],
  ["df64", 1e-11],
])("in %s an orbit ends at a tolerance of %s, which one word cannot tell", async (precision, tol) => {
  // The distance from 1/3 halves at each step.
  const scene = { map: "z/2 + 1/6", x: [1, 4], y: [-1, 1], size: [4, 1], maxIter: 200, tol };
  const { iterations } = await render({ ...scene, backend: "wasm", precision });
  expect([...iterations]).toEqual([1, 2, 3, 4].map((x) => Math.ceil(Math.log2((x - 1 / 3) / tol))));
});

test.each(["dd", "df64"])("in %s a product that overflows in a sum still has the reciprocal 0", async (precision) => {
  const large = precision === "dd" ? 2 ** 600 : 2 ** 80;
  const images = await imagesOf({ map: ["1/(x1 x1 + x1 x2)", "x2"] }, [[large, 3]], "wasm", precision);
  expect(images).toEqual([[0, 3]]);
});
