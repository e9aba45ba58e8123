// Machines that we do not have, as mocks of Dawn and as a real adapter whose shader compiler is tampered with.

import { describe, expect, test, vi } from "vitest";
import { Backends } from "../../src/kernel/backends/backends.ts";
import { DeviceError } from "../../src/kernel/backends/engine.ts";
import { SHADER } from "../../src/kernel/backends/gpu/spell.ts";
import { emitGlsl } from "../../src/kernel/backends/webgl/emit.ts";
import { compileKernel } from "../../src/kernel/compile/kernel.ts";
import { candidates, findGpu } from "../../src/plane/precision/candidates.ts";
import { renderPlane } from "../../src/plane/render.ts";
import { DawnAdapters } from "../../src/platform/node/dawn.ts";
import { nodePlatform } from "../../src/platform/node/platform.ts";
import { backendsWith } from "../support/adapters.ts";
import { planOf } from "../support/plans.ts";

const SMALL = { f: "z^3 - 1", size: 16 };

/** The warnings of two planes in a row, each after a search for a GPU. */
async function warningsOfTwoPlanes(backends) {
  const warnings = [];
  for (const _ of [1, 2]) {
    expect(await findGpu(backends, false)).toBeUndefined();
    warnings.push((await renderPlane(backends, SMALL)).report.warnings);
  }
  return warnings;
}

describe("Dawn", () => {
  function underWsl(vulkan, gles) {
    const create = (flags) => {
      const device = flags.includes("backend=opengles") ? gles : vulkan;
      return { requestAdapter: async () => device && { info: { device, architecture: "" } } };
    };
    const machine = { system: "linux", hasFile: (path) => path === "/dev/dxg", importDawn: async () => ({ create }) };
    return new DawnAdapters(machine).request(false);
  }

  test.each([
    ["llvmpipe", "D3D12 (NVIDIA)", "D3D12 (NVIDIA)"],
    ["NVIDIA", "D3D12 (NVIDIA)", "NVIDIA"],
    ["lavapipe", "llvmpipe", "lavapipe (software)"],
    ["lavapipe", null, "lavapipe (software)"],
    [null, "llvmpipe", "llvmpipe (software)"],
  ])("with %s on Vulkan and %s on OpenGL ES takes %s", async (vulkan, gles, taken) => {
    expect((await underWsl(vulkan, gles)).name).toBe(taken);
  });

  function failingToLoad(code, message) {
    const importDawn = () => Promise.reject(Object.assign(new Error(message), { code }));
    const adapters = new DawnAdapters({ system: "darwin", hasFile: () => false, importDawn });
    return new Backends({ ...nodePlatform, requestAdapter: (hardwareOnly) => adapters.request(hardwareOnly) });
  }

  test("that the system refuses is reported once, in the loader's words", async () => {
    const backends = failingToLoad(
      "ERR_DLOPEN_FAILED",
      "dlopen(dawn.node): Symbol not found\n  (built for macOS 15.0)",
    );
    const reason = "(dlopen(dawn.node): Symbol not found (built for macOS 15.0)); it needs macOS 15";
    expect(await warningsOfTwoPlanes(backends)).toEqual([
      [`the GPU is not in use, since the optional package "webgpu" did not load ${reason}`],
      [],
    ]);
    await expect(renderPlane(backends, { ...SMALL, backend: "webgpu" })).rejects.toThrow(reason);
  });

  test("that was left out is no cause for a warning", async () => {
    expect(await warningsOfTwoPlanes(failingToLoad("ERR_MODULE_NOT_FOUND", "Cannot find package"))).toEqual([[], []]);
  });
});

describe("the self-test of infinities and NaN", () => {
  function compilingWith(rewrite) {
    const onDevice = (device) => {
      const create = device.createShaderModule.bind(device);
      device.createShaderModule = ({ code }) => create({ code: rewrite(code) });
    };
    return backendsWith({ isSoftware: false, onDevice });
  }

  test("passes on an honest device", async () => {
    expect(await findGpu(compilingWith(String), false)).toEqual({ backend: "webgpu", isSoftware: false });
  });

  const LIBERTIES = {
    "takes every number for finite": (code) => code.replace("exponent_bits(x) != EXPONENT_BITS", "true"),
    "chooses by arithmetic": (code) =>
      code.replace(/= select\((state[^,]+), (state[^,]+), (v\d+)\)/g, "= mix($1, $2, opaque(f32($3)))"),
    "saturates quotients": (code) => code.replace(/(let v\d+ = )(\S+ \/ \S+);/g, "$1min($2, 1e30);"),
  };
  test.each(Object.keys(LIBERTIES))("keeps auto off a device that %s, and warns if it is named", async (name) => {
    const backends = compilingWith(LIBERTIES[name]);
    expect(await warningsOfTwoPlanes(backends)).toEqual([
      [expect.stringMatching(/^the GPU is not in use, since .* fails the self-test of infinities and NaN$/)],
      [],
    ]);
    const { report } = await renderPlane(backends, { ...SMALL, backend: "webgpu", precision: "f32" });
    expect(report.warnings).toContainEqual(expect.stringContaining("orbits that break down may be mislabelled"));
  });
});

test.each([
  [{ cores: 1, loadToolchain: undefined }, true],
  [{ cores: 1 }, false],
  [{ cores: 8, loadToolchain: undefined }, false],
])("cores and native code count against starting a GPU for 0.6 s of work: %o", async (machine, looks) => {
  const requestAdapter = vi.fn().mockRejectedValue(new DeviceError("there is none"));
  const backends = new Backends({ ...nodePlatform, requestAdapter, ...machine });
  const trial = { yardstick: { precision: "f64" } };
  await candidates(backends, await planOf(SMALL), { trial, seconds: 0.6, favoursGpu: false });
  expect(requestAdapter.mock.calls.length > 0).toBe(looks);
});

test("GLSL has no mix and calls isinf, for the sake of ANGLE on Metal", async () => {
  const code = emitGlsl(compileKernel((await planOf(SMALL)).task, "f32", SHADER), false);
  expect(code).toMatch(/float v\d+ = v\d+ \? /);
  expect(code).not.toContain("mix(");
  expect(code).toContain("isinf(");
});
