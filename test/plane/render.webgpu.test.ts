import { describe, expect, test } from "vitest";
import { shareEqual } from "../../src/kernel/tiles/sample.ts";
import { DeviceError, InputError, render } from "../../src/node.ts";
import { renderPlane } from "../../src/plane/render.ts";
import { planes } from "../fixtures/plane-shares.json";
import { backendsWith } from "../support/adapters.ts";
import { examplePanel } from "../support/examples.ts";
import { allButFirst, SLOW, testEach } from "../support/slow.ts";

// MCCT's cancels x1^2 against x2^2 over forty iterations. In ACTV's, chaos turns whole rows and columns of pixels.
const NEEDS_F64 = [
  planes.find(({ scene, panel }) => scene === "mcct/fig3.yaml" && panel === 1),
  planes.find(({ scene }) => scene === "actv/fig12.yaml"),
];

testEach(
  planes.filter((plane) => !NEEDS_F64.includes(plane)),
  allButFirst,
)("$scene, panel $panel, has its shares in float32", async (expected) => {
  const { report } = await render({ ...(await examplePanel(expected)), backend: "webgpu", precision: "f32" });
  const converged = expected.shares.reduce((sum, share) => sum + share);
  expect(Math.abs(report.converged - converged)).toBeLessThanOrEqual(expected.tolerance);
});

test.each(NEEDS_F64)("$scene, which float32 gets wrong, says so", SLOW, async (plane) => {
  const delicate = await examplePanel(plane);
  const [single, double] = await Promise.all(
    [{ backend: "webgpu", precision: "f32" }, { precision: "f64" }].map((device) => render({ ...delicate, ...device })),
  );
  expect(Math.abs(single.report.agreement - shareEqual(single.label, double.label))).toBeLessThan(0.01);
  expect(single.report.warnings).toEqual([expect.stringContaining("use the precision f64")]);
});

test("a function that only the CPU has is refused on the unknown, and computed beforehand on a parameter", async () => {
  await expect(render({ f: "gamma(z) - 1", size: 8, backend: "webgpu" })).rejects.toThrow(InputError);
  await expect(render({ f: "gamma(z) - 1", size: 8, backend: "webgpu" })).rejects.toThrow("computed only on the CPU");
  const { report } = await render({ f: "z - gamma(c)", params: { c: 0.5 }, size: 8, backend: "webgpu" });
  expect(report.attractors).toMatchObject([{ points: [[expect.closeTo(Math.sqrt(Math.PI), 14), 0]], share: 1 }]);
});

test("a render goes on when the device is lost", async () => {
  const devices = [];
  const backends = backendsWith({ onDevice: (device) => devices.push(device) });
  // This is more than three of the largest tiles, so that one is yet to begin when the first ends.
  const scene = { f: "z^3 - 1", size: 1800, center: [0.1, 0.2], backend: "webgpu" };
  const undisturbed = await renderPlane(backends, scene);
  const { label } = await renderPlane(backends, scene, { onProgress: () => devices[0].destroy() });
  expect(devices).toHaveLength(2);
  expect(shareEqual(label, undisturbed.label)).toBe(1);
});

describe("a device that is lost again and again", SLOW, () => {
  function renderOnFailingGpu(scene) {
    const devices = [];
    let isFailing = false;
    const onDevice = (device) => (isFailing ? device.destroy() : devices.push(device));
    const onProgress = () => {
      isFailing = true;
      devices[0].destroy();
    };
    return renderPlane(backendsWith({ isSoftware: false, onDevice }), scene, { onProgress });
  }
  const scene = { f: "z^3 - 1", size: 2200, precision: "f32", center: [0.1, 0.2] };

  test("gives way to the CPU, which says so", async () => {
    const { label, report } = await renderOnFailingGpu(scene);
    expect(report).toMatchObject({ backend: "wasm", warnings: [expect.stringContaining("the CPU took over")] });
    expect(shareEqual(label, (await render(scene)).label)).toBeGreaterThan(0.9999);
  });

  test("is an error if it was named", async () => {
    await expect(renderOnFailingGpu({ ...scene, backend: "webgpu" })).rejects.toThrow(DeviceError);
  });
});

test("auto takes a hardware adapter only where float32 passes the trial", SLOW, async () => {
  const backends = backendsWith({ isSoftware: false });
  const deviceFor = async (scene) => (await renderPlane(backends, scene)).report;
  expect(await deviceFor({ f: "z^3 - 1", size: 1500 })).toMatchObject({ backend: "webgpu", precision: "f32" });
  const delicate = await examplePanel(NEEDS_F64[0]);
  expect(await deviceFor({ ...delicate, size: 800 })).toMatchObject({ backend: "wasm", precision: "f64" });
});
