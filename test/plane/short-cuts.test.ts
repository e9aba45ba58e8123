import { describe, expect, test } from "vitest";
import { countOf, listOf } from "../../src/kernel/backends/starts.ts";
import { countTotals } from "../../src/kernel/backends/totals.ts";
import { render } from "../../src/node.ts";
import { Stepper } from "../../src/plane/orbits/stepper.ts";
import { mirrorOf, unfold } from "../../src/plane/pixels/mirrored.ts";
import { Tracer } from "../../src/plane/pixels/tracer.ts";
import { studio } from "../../src/platform/node/studio.ts";
import { planOf } from "../support/plans.ts";

const wasm = (precision) => ({ backend: "wasm", precision });

describe.each(["f32", "f64"])("mirroring in %s changes no pixel", (precision) => {
  // Spaced by 1/16, so that every sample but the middle one has a twin.
  const VIEW = { x: [-2, 2], y: [-2, 2], size: 65 };
  test.each([
    [{ f: "z^3 - 1" }, [65, 33]],
    [{ f: "z^4 - 1", method: "mcct" }, [33, 33]],
    [{ f: "z^3 - z", method: "chebyshev", stop: "step", escapeRadius: 50 }, [33, 33]],
    [{ f: ["x1^2 - 1", "x2^2 - 1"], method: "actv", params: { alpha: -73 }, x: [-32, 32] }, [33, 33]],
    [{ f: "z^4 - 1", x: [-1, 3], y: [-3, 1] }, [49, 49]],
    [{ f: "z^4 - 1", x: [-2.01, 2] }, [65, 33]],
    // The iterate before the start lies to its right.
    [{ f: "z^2 - 1", method: "secant" }, [65, 33]],
    [{ f: "z^4 - 1", method: "king", params: { beta: "1+i" } }, undefined],
    [{ f: "z^4 - 1", method: "fnm" }, undefined],
    [{ f: "z^2 + 1", roots: [[0, 1]] }, [33, 65]],
    [{ f: "z^3 - i" }, [33, 65]],
  ])("%j is computed at %j", async (keys, size) => {
    const plan = await planOf({ ...VIEW, ...keys });
    const { inline, threaded } = await plan.engines(studio.backends, wasm(precision));
    const mirrored = mirrorOf(plan, inline, plan.grid);
    expect(mirrored && [mirrored.starts.x.length, mirrored.starts.y.length]).toEqual(size);
    if (!mirrored) return;

    const tracer = new Tracer(studio.backends, plan.labels, plan.task.rule);
    const whole = await tracer.trace(inline, plan.grid);
    // An estimate this slow makes tiles that end within rows.
    const folded = await tracer.trace({ ...inline, secondsPerIteration: () => 2e-4 }, mirrored.starts);
    const unfolded = tracer.roomFor(threaded, whole.label.length);
    await unfold(studio.backends.cpuThreads, mirrored, folded, unfolded);
    expect([[...unfolded.label], [...unfolded.iterations]]).toEqual([[...whole.label], [...whole.iterations]]);
    expect(unfolded.totals).toEqual(countTotals(whole.label, whole.iterations));
  });
});

describe("an orbit that is caught in a cycle", () => {
  test("is given up with the fate that it would have had", async () => {
    // A million iterations for each of these pixels would take an hour.
    const view = { x: [-0.05, 0.05], y: [-0.04, 0.05], size: 600, precision: "f64" };
    const plan = await planOf({ f: "z^3 - 2z + 2", maxIter: 1_000_000, ...view });
    const { inline } = await plan.engines(studio.backends, wasm("f64"));
    const count = countOf(plan.grid);
    const { totals } = await inline.run({ starts: plan.grid, first: 0, count, roots: plan.labels.points });
    expect(totals).toEqual(new Map([[-1, { pixels: count, iterations: count * 1_000_000 }]]));
  });

  test.each([37, 100, 101, 102, 1003, 5000])("still ends where it would after %i iterations", async (iterations) => {
    // A turn by a quarter, which is exact.
    const { task } = await planOf({ map: "i z", roots: [[9, 9]], size: 1 });
    const starts = listOf(Float64Array.of(1), Float64Array.of(0));
    const { ends } = await new Stepper(studio.backends, task, wasm("f64")).advance(starts, iterations);
    const angle = ((iterations % 4) * Math.PI) / 2;
    expect([ends.x[0], ends.y[0]]).toEqual([expect.closeTo(Math.cos(angle), 12), expect.closeTo(Math.sin(angle), 12)]);
  });
});

test("orbits of all lengths keep their counts when they are gathered between rounds", async () => {
  // From the whole number k, the root is k steps away.
  const { label, iterations } = await render({
    map: "z - 1",
    roots: [[0, 0]],
    x: [-4, 9000],
    y: [-1, 1],
    size: [9005, 1],
    maxIter: 8000,
    precision: "f64",
  });
  const reaches = (k) => k >= 1 && k <= 8000;
  const starts = Array.from(label, (_, column) => column - 4);
  expect([...label]).toEqual(starts.map((k) => (reaches(k) ? 0 : -1)));
  expect([...iterations]).toEqual(starts.map((k) => (reaches(k) ? k : 8000)));
});

test.each([
  ["(z - 2)^5 / (z^2 + 3) - z^-2", (x) => (x - 2) ** 5 / (x * x + 3) - x ** -2],
  ["3z^7 - 2z^4 + z - 5", (x) => 3 * x ** 7 - 2 * x ** 4 + x - 5],
  ["-z (z + gamma(3))^2", (x) => -x * (x + 2) ** 2],
])("a kernel's divided difference of %s is the quotient", async (f, value) => {
  const { task } = await planOf({ f, steps: "next = f[x, 2x + 1]", size: 1 });
  const xs = Float64Array.of(0.3, -1.7, 4);
  const { ends } = await new Stepper(studio.backends, task, wasm("f64")).advance(listOf(xs, new Float64Array(3)), 1);
  for (const [k, x] of xs.entries()) expect(ends.x[k] / ((value(2 * x + 1) - value(x)) / (x + 1))).toBeCloseTo(1, 12);
});

test("threads find the critical points that one core finds", async () => {
  const plan = await planOf({
    kind: "parameter",
    f: "z^2 - 1",
    method: "mcct",
    x: [-90, 10],
    y: [-40, 50],
    size: [150, 60],
  });
  const { inline, threaded } = await plan.engines(studio.backends, wasm("f64"));
  const tile = { starts: plan.grid, first: 37, count: 8000, roots: [] };
  const [alone, shared] = [await inline.run(tile), await threaded.run(tile)];
  expect(new Set(alone.label).size).toBeGreaterThan(1);
  expect([shared.label, shared.iterations]).toEqual([alone.label, alone.iterations]);
});
