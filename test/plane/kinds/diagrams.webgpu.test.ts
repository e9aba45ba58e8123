import { expect, test } from "vitest";
import { render } from "../../../src/node.ts";
import { SLOW } from "../../support/slow.ts";

// Between these ranges the period doubles. There the cycle is neutral, and float32's rounding splits it.
test.each([
  ["f32", [-73.08, -73], 200],
  ["f32", [-72.94, -72.7], 200],
  ["df64", [-73.08, -72.7], 40],
])("a bifurcation diagram in %s over %j has the cycles that float64 gives", SLOW, async (precision, x, columns) => {
  const scene = { kind: "bifurcation", f: "x^2 - 1", method: "actv", x, y: [-30, 30], size: [columns, 200] };
  const [gpu, cpu] = [await render({ ...scene, backend: "webgpu", precision }), await render(scene)];
  expect(gpu.report).toMatchObject({ backend: "webgpu", precision, warnings: [] });
  expect(gpu.label.filter((label, k) => label !== cpu.label[k]).length).toBeLessThan(
    0.02 * cpu.label.filter((label) => label === 0).length,
  );
});

test("the basin of a cycle is labelled on a named GPU", async () => {
  const scene = { f: "z^3 - 2z + 2", attractors: "all", x: [-0.05, 0.05], size: 20 };
  const { report } = await render({ ...scene, backend: "webgpu" });
  expect(report.attractors[3].share).toBe((await render(scene)).report.attractors[3].share);
  expect(report.attractors[3].share).toBeGreaterThan(0.9);
});
