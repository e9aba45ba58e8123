// Native flows give exactly the labels and counts of WebAssembly, so that a plane may move from one to the other.
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Backends } from "../../../src/kernel/backends/backends.ts";
import { LIMITS } from "../../../src/limits.ts";
import { renderPlane } from "../../../src/plane/render.ts";
import { nodePlatform } from "../../../src/platform/node/platform.ts";
import { studio } from "../../../src/platform/node/studio.ts";
import { DUFFING, shareEqual, testFlows } from "../../support/flows.ts";

/** The steps are too long, so Newton's method struggles, and one wrong bit or one correction too many would show. */
const COARSE = { n: 40, x: [-9, 9.3], y: [-9.1, 9], size: 200 };
/** This has two orders, and more equilibria than a kernel has slots for. */
const PENDULUM = { equation: ["D[0.8](x) = y", "D[0.95](y) = -0.3 y - sin(x)"], x: [-20, 21], n: 100, size: [37, 23] };
const BLOW_UP = { equation: ["D[0.9](x) = x^2 - 1 + y", "D[0.7](y) = -y"], n: 60, escapeRadius: 4, size: 31 };
const WITH_ERF = { equation: ["D[0.9](x) = y", "D[0.9](y) = 2 erf(x) - x - y/2"], t: [0, 20], n: 40, size: 13 };

async function expectSameAsWasm(backends, keys) {
  const scene = { ...DUFFING, ...keys };
  const native = await renderPlane(backends, { ...scene, backend: "native" });
  const wasm = await renderPlane(studio.backends, { ...scene, backend: "wasm" });
  expect([native.report.backend, wasm.report.backend]).toEqual(["native", "wasm"]);
  expect(new Set(wasm.iterations).size).toBeGreaterThan(1);
  expect([shareEqual(wasm.label, native.label), shareEqual(wasm.iterations, native.iterations)]).toEqual([1, 1]);
  const { outcomes, meanIterations, warnings } = wasm.report;
  expect(native.report).toMatchObject({ outcomes, meanIterations, warnings });
}

describe.each(["f32", "f64"])("in %s", (precision) => {
  testFlows({ backend: "native", precision });

  test.each([{ size: 131 }, COARSE, PENDULUM, BLOW_UP, WITH_ERF])("%j is as in WebAssembly", (keys) =>
    expectSameAsWasm(studio.backends, { ...keys, precision }),
  );
});

test("there is room for the longest past", { tags: "slow" }, () =>
  expectSameAsWasm(studio.backends, { n: LIMITS.flowSteps, size: 3, precision: "f32" }),
);

/** Leaving out instructions gives the code that older processors get. */
const NARROWER = ["gcc -mno-avx512f", "clang -mno-avx"];

describe.each(["clang", ...(process.arch === "x64" ? NARROWER : [])])("with CC=%s", (compiler) => {
  test.each([
    { ...COARSE, precision: "f32" },
    { ...PENDULUM, precision: "f64" },
  ])("%j is as in WebAssembly", (keys) => {
    vi.stubEnv("CC", compiler);
    onTestFinished(() => vi.unstubAllEnvs());
    return expectSameAsWasm(new Backends(nodePlatform), keys);
  });
});

test("auto moves a long flow to native code once that is built", async () => {
  const scene = { ...DUFFING, size: 256, precision: "f64" };
  const native = await renderPlane(studio.backends, { ...scene, backend: "native" });
  const auto = await renderPlane(new Backends(nodePlatform), scene);
  expect(auto.report.backend).toBe("native");
  expect(shareEqual(auto.iterations, native.iterations)).toBe(1);
});
