// `auto` begins on WebAssembly, takes native code when that pays, and stays where it is when native code cannot be had.
import { readdirSync, rmSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { Backends } from "../../src/kernel/backends/backends.ts";
import { shareEqual } from "../../src/kernel/tiles/sample.ts";
import { render } from "../../src/node.ts";
import { once } from "../../src/once.ts";
import { renderPlane } from "../../src/plane/render.ts";
import { nodePlatform } from "../../src/platform/node/platform.ts";
import { workspace } from "../support/cli.ts";
import { machine } from "../support/toolchain.ts";

const SCENE = { f: "z^5 - 1", method: "mcct", x: [-2, 2.1], y: [-2, 2.1], size: 3200, precision: "f64" };
const OPTIONS = ["-f", "z^5-1", "-m", "mcct", "--size", "2000", "--precision", "f64", "--json"];

const onWasm = once(() => render({ ...SCENE, backend: "wasm" }));

async function expectPlaneOn(backend, plane) {
  const { label, iterations } = await onWasm();
  expect(plane.report).toMatchObject({ backend, warnings: [] });
  expect([shareEqual(label, plane.label), shareEqual(iterations, plane.iterations)]).toEqual([1, 1]);
}

test("a small plane starts no compiler", async () => {
  const { useCompiler, runs } = machine();
  useCompiler();
  const { report } = await renderPlane(new Backends(nodePlatform), { ...SCENE, size: 100 });
  expect([report.backend, runs()]).toEqual(["wasm", []]);
});

test("a large plane does not wait for the compiler, and later ones use its kernel", async () => {
  const { useCompiler, path, cached } = machine();
  useCompiler('while [ ! -e "$HERE/go" ]; do sleep 0.05; done; exec gcc "$@"');
  const backends = new Backends(nodePlatform);
  await expectPlaneOn("wasm", await renderPlane(backends, SCENE));

  workspace().run("touch", [path("go")]);
  await vi.waitFor(() => expect(cached()).toHaveLength(1), { timeout: 60_000 });
  await expectPlaneOn("native", await renderPlane(backends, SCENE));
  // Another process would find it in the cache too.
  await expectPlaneOn("native", await renderPlane(new Backends(nodePlatform), SCENE));
});

test("a plane that changes its back end between two tiles is the same plane", async () => {
  machine();
  await renderPlane(new Backends(nodePlatform), { ...SCENE, size: 10, backend: "native" });
  const real = await nodePlatform.loadToolchain();
  let finishBuilding;
  const hasBegun = new Promise((resolve) => {
    finishBuilding = resolve;
  });
  const toolchain = {
    instructions: () => real.instructions(),
    find: async () => undefined,
    build: (source) => hasBegun.then(() => real.build(source)),
  };
  const backends = new Backends({ ...nodePlatform, cores: 2, loadToolchain: async () => toolchain });
  const onProgress = (done) => done > 0.1 && finishBuilding();
  await expectPlaneOn("native", await renderPlane(backends, SCENE, { onProgress }));
});

test.each([
  ["there is no compiler", () => vi.stubEnv("CC", "no-such-compiler"), "no-such-compiler"],
  ["the compiler fails", ({ useCompiler }) => useCompiler("echo out of order >&2; exit 1"), "out of order"],
])("where %s, auto uses WebAssembly, and devices and a named back end say why", async (_, spoil, reason) => {
  spoil(machine());
  const backends = new Backends(nodePlatform);
  await expectPlaneOn("wasm", await renderPlane(backends, SCENE));
  const native = (await backends.devices()).find(({ backend }) => backend === "native");
  expect(native).toMatchObject({ available: false, reason: expect.stringContaining(reason) });
  await expect(renderPlane(backends, { ...SCENE, backend: "native" })).rejects.toMatchObject({
    name: "DeviceError",
    message: expect.stringContaining(reason),
  });
});

test("a damaged kernel in the cache is not loaded", () => {
  const { kernels } = machine();
  const { dynplane } = workspace();
  const reportOf = (...more) => JSON.parse(dynplane("render", ...OPTIONS, ...more).stdout);
  const { attractors } = reportOf("--backend", "native");
  expect(reportOf()).toMatchObject({ backend: "native", attractors });
  for (const name of readdirSync(kernels)) truncateSync(join(kernels, name), 5000);
  expect(reportOf()).toMatchObject({ attractors });
});

test("a kernel that another job clears from the cache goes on working", async () => {
  const { kernels } = machine();
  const backends = new Backends(nodePlatform);
  await renderPlane(backends, { ...SCENE, size: 10, backend: "native" });
  rmSync(kernels, { recursive: true });
  await expectPlaneOn("native", await renderPlane(backends, { ...SCENE, backend: "native" }));
});

test("a native plane reports its progress and can be cancelled", async () => {
  const control = new AbortController();
  const shares = [];
  function onProgress(done) {
    shares.push(done);
    if (done > 0.05) control.abort(new Error("enough"));
  }
  const scene = { ...SCENE, size: 8000, backend: "native" };
  await expect(render(scene, { signal: control.signal, onProgress })).rejects.toThrow("enough");
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.at(-1)).toBeLessThan(0.5);
});

test("a batch writes the same files with and without a compiler", () => {
  machine();
  const { dynplane, run } = workspace();
  const batch = (out) => dynplane("batch", ...OPTIONS, "--format", "png,npz", "--out", out).status;
  dynplane("render", ...OPTIONS, "--backend", "native");
  expect(batch("native")).toBe(0);
  vi.stubEnv("CC", "no-such-compiler");
  expect(batch("wasm")).toBe(0);
  expect(run("diff", ["-r", "native", "wasm"])).toMatchObject({ status: 0, stdout: "" });
});
