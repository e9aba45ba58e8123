import { expect, test } from "vitest";
import { DeviceError, render } from "../../src/node.ts";
import { renderPlane } from "../../src/plane/render.ts";
import { backendsWith } from "../support/adapters.ts";
import { DF64_VIEWS, expectLabels } from "../support/deep-views.ts";
import { all, SLOW, testEach } from "../support/slow.ts";

testEach(DF64_VIEWS, all)("$name climbs to df64 in WGSL, and is as mpmath has it", async ({ scene, label }) => {
  const plane = await render({ ...scene, backend: "webgpu" });
  expect(plane.report).toMatchObject({ precision: "df64", rechecked: 0 });
  expectLabels(plane.label, label);
});

// Large enough to be worth a shader in double words.
const ZOOM = { ...DF64_VIEWS[0].scene, width: "1e-6", size: 1800 };

test("auto takes df64 on a hardware adapter", SLOW, async () => {
  const { report } = await renderPlane(backendsWith({ isSoftware: false }), ZOOM);
  expect(report).toMatchObject({ backend: "webgpu", precision: "df64" });
});

// Without its barrier, Mesa takes the rounding error of a sum for zero. The second fault hides small differences too.
test.each(["x", "select(x, 0.0, abs(x) < 1e-6)"])(
  "the CPU takes over where the barrier is %s",
  SLOW,
  async (barrier) => {
    function onDevice(device) {
      const compile = device.createShaderModule.bind(device);
      const careless = (code) => code.replace("bitcast<f32>(bitcast<u32>(x) ^ tile.zero)", barrier);
      Object.defineProperty(device, "createShaderModule", { value: ({ code }) => compile({ code: careless(code) }) });
    }
    const backends = backendsWith({ isSoftware: false, onDevice });
    expect((await backends.devices())[0].precisions).toEqual(["f32"]);
    expect((await renderPlane(backends, ZOOM)).report).toMatchObject({ backend: "wasm", precision: "f64" });
    const named = await renderPlane(backends, { ...DF64_VIEWS[0].scene, backend: "webgpu" });
    expect(named.report).toMatchObject({ precision: "f32", warnings: [expect.stringContaining("in blocks")] });
    await expect(renderPlane(backends, { ...ZOOM, backend: "webgpu", precision: "df64" })).rejects.toThrow(DeviceError);
  },
);
