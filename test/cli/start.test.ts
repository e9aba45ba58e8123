import { expect, test, vi } from "vitest";
import { Backends } from "../../src/kernel/backends/backends.ts";
import { DeviceError } from "../../src/kernel/backends/engine.ts";
import { renderPlane } from "../../src/plane/render.ts";
import { nodePlatform } from "../../src/platform/node/platform.ts";
import { CLI, workspace } from "../support/cli.ts";

const LIST_LOADED = `process.on("exit", () =>
  console.log(JSON.stringify([...process.moduleLoadList, ...Object.keys(require.cache)])));`;

test("a small picture from a scene file loads no package, and nothing for threads, programs or servers", () => {
  const { run } = workspace({ "list.cjs": LIST_LOADED, "scene.yaml": "f: z^3 - 1\nsize: 50" });
  const { stdout } = run(process.execPath, ["--require", "./list.cjs", CLI, "render", "scene.yaml", "-o", "a.png"]);
  const loaded = JSON.parse(stdout.trim().split("\n").at(-1));
  expect(loaded).toContain("NativeModule zlib");
  const isNeedless = (name) => /node_modules|^NativeModule (?:worker_threads|child_process|http)$/.test(name);
  expect(loaded.filter(isNeedless)).toEqual([]);
});

test("a fault's stack names its function and its line, also from cached bytecode", () => {
  const { run, path } = workspace({ "fault.cjs": 'console.log = () => { throw new Error("a fault"); };' });
  const env = { DYNPLANE_CACHE: path("cache") };
  const fail = () => run(process.execPath, ["--require", "./fault.cjs", CLI, "methods", "--json"], env);
  const cold = fail();
  expect(cold).toMatchObject({ status: 1, stderr: expect.stringMatching(/at print\S* \(.*command\.js:\d+:\d+\)/) });
  // The cache depends on Node's options, so the run that fills it has the same ones.
  expect(run(process.execPath, ["--require", "./fault.cjs", CLI, "methods", "--help"], env).status).toBe(0);
  expect(fail()).toMatchObject({ status: 1, stderr: cold.stderr });
});

test("auto does not look for a GPU that would start after the CPU has finished", async () => {
  async function looksForGpu(changes) {
    const requestAdapter = vi.fn().mockRejectedValue(new DeviceError("there is none"));
    const backends = new Backends({ ...nodePlatform, cores: 1, loadToolchain: undefined, requestAdapter, ...changes });
    await renderPlane(backends, { f: "z^3 - 1", size: 1500 });
    return requestAdapter.mock.calls.length > 0;
  }
  expect(await looksForGpu({})).toBe(false);
  expect(await looksForGpu({ gpuStartSeconds: 0 })).toBe(true);
});
