// Native kernels give exactly the labels and counts of WebAssembly, whatever the compiler and the instructions.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { Backends } from "../../src/kernel/backends/backends.ts";
import { shareEqual } from "../../src/kernel/tiles/sample.ts";
import { renderPlane } from "../../src/plane/render.ts";
import { nodePlatform } from "../../src/platform/node/platform.ts";
import { studio } from "../../src/platform/node/studio.ts";
import { kernelChecks } from "../support/kernel-checks.ts";
import { OTHER_SCENES } from "../support/kernel-suite.ts";

const VIEW = { x: [-2.03, 1.97], y: [-1.96, 2.05], size: [67, 45], maxIter: 40 };

/** Between them they use every operation, both tables, end points, a varied parameter and several rounds. */
const EVERY_OPERATION = [
  { f: "z^2.5 - atan(z) + sqrt(z)/9 - 1", method: "halley", precision: "f64" },
  { f: "sin(z) - z^2 + 1", method: "fnm", nodes: 6, precision: "f32" },
  { kind: "convergence", f: "z^11 - 2z - 1", method: "king", stop: "either", maxIter: 300, precision: "f64" },
  // The plane is chaotic, so one wrong bit in a product would show.
  { f: "z^2 + 1", steps: "next = re(x - f(x)/f'(x))", escapeRadius: 30, maxIter: 200, precision: "dd" },
];

async function expectSameAsWasm(backends, keys) {
  const scene = { ...VIEW, ...keys };
  const native = await renderPlane(backends, { ...scene, backend: "native" });
  const wasm = await renderPlane(studio.backends, { ...scene, backend: "wasm" });
  expect([native.report.backend, wasm.report.backend]).toEqual(["native", "wasm"]);
  expect(new Set(wasm.iterations).size).toBeGreaterThan(1);
  expect([shareEqual(wasm.label, native.label), shareEqual(wasm.iterations, native.iterations)]).toEqual([1, 1]);
  const { converged, outcomes, meanIterations } = wasm.report;
  expect(native.report).toMatchObject({ converged, outcomes, meanIterations });
}

describe("with the machine's own compiler", () => {
  const precisions = ["f64", "f32"];
  test.each(OTHER_SCENES.map((scene, k) => ({ ...scene, precision: precisions[k % 2] })))("%j", (scene) =>
    expectSameAsWasm(studio.backends, scene),
  );

  test.each([
    { f: "gamma(z) - 2", size: 20, maxIter: 10, precision: "f64" },
    { f: "erf(z) - 0.5", size: 20, maxIter: 10, precision: "f32" },
    { f: "z^3 - 2z + 2", attractors: "all", maxIter: 500, precision: "f64" },
    { f: "exp(z) - 2", size: 30, precision: "dd" },
    { kind: "bifurcation", f: "z^2 - 1", method: "king", x: [-3, -2], y: [-9, 9], maxIter: 200 },
    { kind: "attractor", map: ["1 - 1.4 x1^2 + x2", "0.3 x1"], start: [0.1, 0.1], seeds: 100, maxIter: 200 },
    // These two are thin, and binning kernels fill them.
    { kind: "bifurcation", map: "r x (1 - x)", vary: "r", x: [3.8, 3.81], y: [0.6, 0.61], size: 50 },
    {
      kind: "attractor",
      map: ["1 - 1.4 x1^2 + x2", "0.3 x1"],
      start: [0, 0],
      maxIter: 100,
      x: [0.63, 0.633],
      y: [0.188, 0.191],
      size: 100,
    },
    // These are large enough for threads, which write in place.
    { f: "z^5 - 1", x: [-2, 2], y: [-2, 2], size: 1101, precision: "f64" },
    { f: "z^4 - 1", method: "mcct", size: 900, precision: "f32" },
    { f: "exp(z) - 1", y: [-30, 30], size: 500, maxIter: 300, precision: "f64" },
  ])("%j", (scene) => expectSameAsWasm(studio.backends, scene));

  test.each(["native f64", "native f32"])("%s follows long orbits, and keeps each start's parameter", async (name) => {
    const checks = kernelChecks(studio.backends);
    expect(await checks.longDrifts(name)).toEqual([-70000, -35000, -17500, 0, -70000, 140000]);
    expect(await checks.longOrbits(name)).toEqual([0, 0, 0, 70000, 70001, 70002]);
  });
});

/** Leaving out instructions gives the code that older processors get. */
const NARROWER = ["gcc -mno-avx512f", "clang -mno-avx512f", "gcc -mno-avx", "clang -mno-avx"];
const COMPILERS = ["gcc", "clang", ...(process.arch === "x64" ? NARROWER : [])];

describe.each(COMPILERS)("with CC=%s", (compiler) => {
  test.each(EVERY_OPERATION)("%j", (scene) => {
    vi.stubEnv("CC", compiler);
    onTestFinished(() => vi.unstubAllEnvs());
    return expectSameAsWasm(new Backends(nodePlatform), scene);
  });
});

describe.each(["aarch64-linux-gnu-gcc", "clang --target=aarch64-linux-gnu"])(
  "on NEON under QEMU, by %s",
  (compiler) => {
    const folder = mkdtempSync(join(tmpdir(), "dynplane-neon-"));
    afterAll(() => rmSync(folder, { recursive: true }));
    const [command, ...flags] = compiler.split(" ");
    const main = readFileSync("test/support/qemu-main.c", "utf8");
    const loader = new URL("../support/qemu-koffi.js", import.meta.url).href;
    let built = 0;
    const toolchain = {
      instructions: () => "NEON",
      async build(source) {
        const path = join(folder, String(built++));
        const args = [...flags, "-O2", "-ffp-contract=off", "-static", "-x", "c", "-", "-o", path];
        execFileSync(command, args, { input: source + main });
        return { path, loader };
      },
      find: async () => undefined,
    };

    test.each(EVERY_OPERATION)("%j", (scene) =>
      expectSameAsWasm(new Backends({ ...nodePlatform, loadToolchain: async () => toolchain }), scene),
    );
  },
);
