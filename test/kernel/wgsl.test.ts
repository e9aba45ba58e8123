import { expect, test } from "vitest";
import { SHADER } from "../../src/kernel/backends/gpu/spell.ts";
import { generatedWgsl } from "../../src/kernel/backends/webgpu/emit.ts";
import { compileKernel } from "../../src/kernel/compile/kernel.ts";
import { planOf } from "../support/plans.ts";

const wgslOf = async (scene) => generatedWgsl(compileKernel((await planOf({ size: 2, ...scene })).task, "f32", SHADER));

test("Newton's method on z^3 - 1 reads as it should", async () => {
  await expect(await wgslOf({ f: "z^3 - 1" })).toMatchFileSnapshot("newton.wgsl");
});

test("parameters, tolerances and the view do not change the code, and no typed name is in it", async () => {
  const code = (loop, more) => wgslOf({ f: "sin(z) - loop", method: "fnm", params: { loop, alpha: loop }, ...more });
  expect(await code(0.3, { tol: 1e-5, x: [4, 5], maxIter: 7 })).toBe(await code(0.8));
  expect(await code(0.8)).not.toContain("loop");
});
