import { expect, test } from "vitest";
import { render } from "../../src/node.ts";

test.each(["f32", "df64"])("a bifurcation diagram in %s has the cycles that float64 gives", async (precision) => {
  const scene = {
    kind: "bifurcation",
    f: "x^2 - 1",
    method: "actv",
    // No column lies on the doubling at -72.963, where the cycle is neutral and rounding decides its period.
    x: [-73.085, -72.705],
    y: [-30, 30],
    size: [40, 200],
  };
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
