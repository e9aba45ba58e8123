import { describe, expect, test } from "vitest";
import { Backends } from "../../../src/kernel/backends/backends.ts";
import { evenPoint } from "../../../src/kernel/tiles/sample.ts";
import { render } from "../../../src/node.ts";
import { fillForFigure } from "../../../src/plane/diagram/fill-for-figure.ts";
import { planPlane } from "../../../src/plane/render.ts";
import { nodePlatform } from "../../../src/platform/node/platform.ts";
import { checkPlaneScene } from "../../../src/scene/checked.ts";
import { SLOW } from "../../support/slow.ts";

const HENON = { kind: "attractor", map: ["1 - 1.4 x^2 + y", "0.3 x"], start: [0, 0], maxIter: 100, backend: "wasm" };
const CLOSE = { ...HENON, center: [0.63135, 0.18941], width: 0.003, size: 100 };
const LOGISTIC = { kind: "bifurcation", map: "r x (1 - x)", vary: "r", grid: "centers", backend: "wasm" };

const backends = new Backends(nodePlatform);
const sum = (values) => values.reduce((a, b) => a + b, 0);

/** The picture after its first batch of orbits. */
async function begun(scene, on = backends) {
  const plan = await planPlane(checkPlaneScene(scene));
  return plan.dynamics.computation.draw(on, plan, { until: "begun" });
}

const fillTo = ({ filling }, bound, more = {}) => filling.run({ bound, isFilled: () => false, onTile() {}, ...more });

describe("further orbits", () => {
  test("fall in the pixels that a plain loop finds", async () => {
    // These orbits are too short for chaos to make anything of rounding.
    const view = { x: [-1, 1], y: [-0.2, 0.3], size: [16, 10], grid: "centers" };
    const diagram = await begun({ ...HENON, ...view, maxIter: 12, skip: 4, spread: 0.3 });
    await fillTo(diagram, 12 * 5000);
    const expected = new Int32Array(160);
    for (let orbit = 0; orbit < 5000; orbit++) {
      let [x, y] = evenPoint(orbit).map((share) => 0.3 * (2 * share - 1));
      for (let iteration = 1; iteration <= 12; iteration++) {
        [x, y] = [1 - 1.4 * x * x + y, 0.3 * x];
        const isInView = x >= -1 && x < 1 && y >= -0.2 && y < 0.3;
        if (iteration > 4 && isInView) expected[16 * Math.floor((y + 0.2) * 20) + Math.floor((x + 1) * 8)]++;
      }
    }
    expect(sum(expected)).toBeGreaterThan(10_000);
    expect(diagram.iterations).toEqual(expected);
  });

  test.each([
    ["with memory", { f: "x^2 + 1", method: "secant", start: 0.5, x: [-2, 2], y: [-1, 1], spread: 0.1 }],
    ["that escape", { map: "4.02 x (1 - x)", start: 0.3, x: [-9, 1], y: [-1, 1], escapeRadius: 3, spread: 0.1 }],
    ["with a special function", { map: "erf(x) + 3.3 x (1 - x) - x", start: 0.4, x: [0, 1], y: [-1, 1], spread: 0.3 }],
  ])("%s are counted as listed ones would be", async (_, keys) => {
    const scene = { kind: "attractor", maxIter: 6, skip: 1, size: [4000, 3], backend: "wasm", ...keys };
    const diagram = await begun(scene);
    await fillTo(diagram, 6 * 3000);
    const listed = await render({ ...scene, seeds: 3000 });
    expect(listed.report.iterates).toBeGreaterThan(5000);
    expect(diagram.iterations).toEqual(listed.iterations);
  });

  test("give the same picture on one core, and after a cancellation", async () => {
    const whole = await begun(CLOSE, new Backends({ ...nodePlatform, cores: 1 }));
    await fillTo(whole, 3e7);
    const broken = await begun(CLOSE);
    const stop = new AbortController();
    await expect(fillTo(broken, 3e7, { signal: stop.signal, onTile: () => stop.abort() })).rejects.toThrow("aborted");
    expect(broken.filling.iterations).toBeLessThan(3e7);
    await fillTo(broken, 3e7);
    expect(sum(whole.iterations)).toBeGreaterThan(1000);
    expect(broken.iterations).toEqual(whole.iterations);
  });

  test("warn if the bound leaves the view thin", async () => {
    const { filling } = await begun({ ...CLOSE, size: 1000 });
    const facts = await fillForFigure(filling, () => 0, {}, 2e6);
    expect(facts).toMatchObject({ iterations: 2e6, iterationBound: 2e6 });
    expect(facts.warnings.join()).toContain("still thin at the bound of 2e+6");
  });

  test.each([
    ["a number of seeds", { ...CLOSE, seeds: 1000 }],
    ["a cycle", { ...CLOSE, map: ["1 - 0.5 x^2 + y", "0.3 x"], maxIter: 400, center: [0.7, 0.2] }],
    ["a view beside the attractor", { ...CLOSE, center: [5, 0] }],
    ["orbits that are all lost", { ...CLOSE, start: [9, 9] }],
    ["float32", { ...CLOSE, precision: "f32" }],
    ["a transient", { ...LOGISTIC, x: [3.9, 4], y: [0, 1], size: 8, maxIter: 10, skip: 0 }],
  ])("are not offered for %s", async (_, scene) => expect((await begun(scene)).filling).toBeUndefined());
});

describe("render", () => {
  test("fills a close view of an attractor, and lists only the first orbits", SLOW, async () => {
    const progress = [];
    const { report, table, iterations } = await render(CLOSE, { onProgress: (done) => progress.push(done) });
    expect(report).toMatchObject({ orbits: 16_000, iterates: sum(iterations), iterationBound: 6e9, warnings: [] });
    expect(report.iterates).toBeGreaterThan(10 * table.pointX.length);
    expect(iterations.filter((count) => count === 1).length).toBeLessThanOrEqual(0.05 * report.iterates);
    expect(progress).toEqual(progress.toSorted((a, b) => a - b));
    expect(progress.at(-1)).toBe(1);
  });

  test("fills a bifurcation diagram with the density 1 / (π √(x (1 - x))) of the logistic map at r = 4", async () => {
    const scene = { ...LOGISTIC, start: 0.123, x: [4 - 1e-9, 4], y: [0.01, 0.05], size: [100, 2] };
    const { report, iterations, table } = await render(scene);
    const share = (low, high) => (2 / Math.PI) * (Math.asin(Math.sqrt(high)) - Math.asin(Math.sqrt(low)));
    // The critical orbits draw 100 iterates each, and the further ones half of theirs.
    const drawn = 100 * 100 + (report.iterations - 100 * 1000) / 2;
    expect(sum(iterations.subarray(0, 100)) / drawn).toBeCloseTo(share(0.01, 0.03), 3);
    expect(sum(iterations.subarray(100)) / drawn).toBeCloseTo(share(0.03, 0.05), 3);
    expect(table.value.length).toBeLessThan(1000);

    const given = await render({ ...scene, skip: 900 });
    expect(given.report.iterates).toBe(table.value.length);
  });
});
