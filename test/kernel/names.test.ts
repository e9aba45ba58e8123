// A user's names and comments never become code.

import { expect, test } from "vitest";
import { SHADER } from "../../src/kernel/backends/gpu/spell.ts";
import { emitGpuJs, GPU_JS } from "../../src/kernel/backends/gpujs/emit.ts";
import { emitC, NATIVE } from "../../src/kernel/backends/native/emit.ts";
import { emitGlsl } from "../../src/kernel/backends/webgl/emit.ts";
import { emitWgsl } from "../../src/kernel/backends/webgpu/emit.ts";
import { compileKernel } from "../../src/kernel/compile/kernel.ts";
import { render } from "../../src/node.ts";
import { taskOf } from "../support/plans.ts";

const sceneWith = (parameter, local) => ({
  f: `z^3 - ${parameter}`,
  steps: `${local} = f(x)/f'(x) # */ }); throw 1; //\nnext = x - ${local}`,
  params: { [parameter]: 2 },
  size: 12,
});

test.each([
  ["WGSL", emitWgsl, SHADER],
  ["GLSL", emitGlsl, SHADER],
  ["JavaScript", emitGpuJs, GPU_JS],
  ["C", emitC, NATIVE],
])("no name or comment reaches the generated %s", (_, emit, target) => {
  const codeOf = (scene) => emit(compileKernel(taskOf(scene), "f32", target));
  const code = codeOf(sceneWith("zebra", "giraffe"));
  expect(code).toContain("return");
  expect(code).not.toMatch(/zebra|giraffe|throw 1/);
});

test("not even a typed number reaches the C", () => {
  const sourceOf = (f) => emitC(compileKernel(taskOf({ f, roots: [[0, 0]] }), "f64", NATIVE), "AVX2");
  expect(sourceOf("z^3 - 7.25 z - 1234.5")).toBe(sourceOf("z^3 - 9.75 z - 4321.5"));
});

test.each(["wasm", "gpujs", "reference"])(
  "names that mean something to JavaScript or a shader are plain names on %s",
  async (backend) => {
    const labelsOf = async (...names) => (await render({ ...sceneWith(...names), backend })).label;
    const plain = await labelsOf("c", "y");
    expect(new Set(plain).size).toBeGreaterThanOrEqual(3);
    expect(await labelsOf("constructor", "toString")).toEqual(plain);
    expect(await labelsOf("main", "this")).toEqual(plain);
  },
);
