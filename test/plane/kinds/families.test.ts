import { describe, expect, test } from "vitest";
import { pickStarts } from "../../../src/kernel/backends/starts.ts";
import { OUTCOMES } from "../../../src/language/stop-rule.ts";
import { render } from "../../../src/node.ts";
import { branchRecipe, closedFormOf } from "../../../src/plane/families/closed-forms.ts";
import { readFamily } from "../../../src/plane/families/family-method.ts";
import { RootWalk } from "../../../src/plane/families/root-walk.ts";
import { planPlane } from "../../../src/plane/render.ts";
import { studio } from "../../../src/platform/node/studio.ts";
import { checkPlaneScene } from "../../../src/scene/checked.ts";
import { PARAMETER_PLANES, STABILITY_PLANES, testParameterPlanes } from "../../support/family-planes.ts";
import { allButOneIn, testEach } from "../../support/slow.ts";

const { backends } = studio;
const [BY_CLOSED_FORM, BY_ITERATION] = PARAMETER_PLANES;

describe("a parameter plane", () => {
  testParameterPlanes({ backend: "wasm", precision: "f64" }, (_, k) => k > 7);
  testParameterPlanes({ backend: "wasm", precision: "f32" }, allButOneIn(7));

  test.each([BY_CLOSED_FORM, BY_ITERATION])("%j does not depend on tiles or threads", async (scene) => {
    const { grid, dynamics } = await planPlane(checkPlaneScene({ ...scene, size: [75, 9] }));
    const { inline, threaded } = await dynamics.computation.engines(backends, { backend: "wasm", precision: "f64" });
    const whole = await inline.run({ starts: grid, first: 0, count: 675, roots: [] });
    const shared = () => new Int32Array(new SharedArrayBuffer(4 * 301));
    for (const into of [undefined, { label: shared(), iterations: shared() }]) {
      const part = await threaded.run({ starts: grid, first: 113, count: 301, roots: [], into });
      expect([...part.label]).toEqual([...whole.label.subarray(113, 414)]);
      expect([...part.iterations]).toEqual([...whole.iterations.subarray(113, 414)]);
    }
  });
});

describe("a kernel is unsure where the points are unusual, and only there", () => {
  const list = (values) => ({
    x: Float64Array.from(values, ([re]) => re),
    y: Float64Array.from(values, ([, im]) => im),
    isGrid: false,
  });
  /** The derivative is (c - i) z^n + z + (c - 1 - i), whose degree drops at i, and which has the root 0 at 1 + i. */
  const familyOfDegree = (n) =>
    readFamily(
      checkPlaneScene({ kind: "parameter", map: `(c - i) z^${n + 1} / ${n + 1} + z^2 / 2 + (c - 1 - i) z` }),
      {},
    );
  const VALUES = list([
    [0, 1],
    [1, 1],
    [1e-30, 1],
    [0.3, 0.4],
    [-2, 5],
  ]);

  test.each([
    [2, "f32"],
    [3, "f32"],
    [2, "f64"],
    [3, "f64"],
  ])("in the closed form of degree %i, in %s", async (degree, word) => {
    const { task, family } = await familyOfDegree(degree);
    const { inline } = await backends.wasm.engines(branchRecipe(task, closedFormOf(family.all, word), 1), word);
    const { label, iterations } = await inline.run({
      starts: { ...VALUES, varied: VALUES },
      first: 0,
      count: 5,
      roots: [],
    });
    const isUnsure = [...label].map((one, k) => one === OUTCOMES.singular && iterations[k] === 1);
    expect(isUnsure).toEqual([true, true, true, false, false]);
  });

  test("in the iteration, which does not settle on a double root", async () => {
    const outcome = {
      name: "sureness",
      resultsPerPixel: 0,
      usualCount: 1,
      lower: ({ graph }, _, { isSure }) => [graph.select(isSure, 0, OUTCOMES.singular), 1],
    };
    async function unsureOf({ task, family }, starts) {
      const walk = RootWalk.of(family.points, outcome);
      const { inline } = await backends.wasm.engines(walk.recipe(task), "f64");
      return [...(await walk.run(inline, { starts, first: 0, count: starts.x.length })).unsure];
    }
    expect(await unsureOf(await familyOfDegree(5), pickStarts(VALUES, [0, 1, 3, 4]))).toEqual([0, 1]);
    // The derivative is (z - c)(z^3 - i), and -i is a cube root of i.
    const map = "z^5 / 5 - c z^4 / 4 - i z^2 / 2 + i c z";
    const meeting = await readFamily(checkPlaneScene({ kind: "parameter", map }), {});
    const values = list([
      [0.001, -1],
      [0, -1],
    ]);
    expect(await unsureOf(meeting, values)).toEqual([1]);
  });
});

testEach(STABILITY_PLANES, (_, k) => k > 2)("the stability plane %j is the reference's", async (scene) => {
  const plane = await render({ ...scene, backend: "wasm" });
  const expected = await render({ ...scene, backend: "reference" });
  expect(plane.report).toMatchObject({ backend: "wasm", agreement: 1, warnings: expected.report.warnings });
  expect(expected.report.backend).toBe("reference");
  expect(plane.label).toEqual(expected.label);
  expect(plane.iterations).toEqual(expected.iterations);
  const differs = (modulus, k) => Math.abs(plane.table.modulus[k] - modulus) > 1e-9 * Math.max(1, modulus);
  expect(expected.table.modulus.filter(differs)).toHaveLength(0);
});

test("a stability plane is the same on threads, and can be cancelled", async () => {
  const scene = { ...STABILITY_PLANES[0], backend: "wasm", size: [400, 400] };
  const large = await render(scene);
  const small = await render({ ...scene, size: [400, 2] });
  expect(small.report.device).toContain("1 thread");
  expect(small.table.modulus.subarray(400)).toEqual(large.table.modulus.subarray(399 * 400));

  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: () => controller.abort() };
  await expect(render(scene, options)).rejects.toMatchObject({ name: "AbortError" });
});
