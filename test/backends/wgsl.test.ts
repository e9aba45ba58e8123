import { expect, test } from "vitest";
import { emitFunctions, WGSL } from "../../src/backends/webgpu/emit.ts";
import { compileKernel } from "../../src/compile/kernel.ts";
import { setUp } from "../../src/plane/setup.ts";

const wgslOf = (scene) => emitFunctions(compileKernel(setUp({ size: 2, ...scene }).task, "f32", WGSL));

test("Newton's method on z^3 - 1 reads as it should", async () => {
  await expect(wgslOf({ f: "z^3 - 1" })).toMatchFileSnapshot("newton.wgsl");
});

test("parameters, tolerances and the view do not change the code, and no typed name is in it", () => {
  const code = (loop, more) => wgslOf({ f: "sin(z) - loop", method: "fnm", params: { loop, alpha: loop }, ...more });
  expect(code(0.3, { tol: 1e-5, x: [4, 5], maxIter: 7 })).toBe(code(0.8));
  expect(code(0.8)).not.toContain("loop");
});
