import { expect, onTestFinished, test, vi } from "vitest";
import { Backends } from "../../src/kernel/backends/backends.ts";
import type { Thread } from "../../src/kernel/platform.ts";
import { renderPlane } from "../../src/plane/render.ts";
import { nodePlatform } from "../../src/platform/node/platform.ts";
import { planOf } from "../support/plans.ts";

const SMALL = { f: "z^3 - 1", digits: 30, size: 4, maxIter: 20 };
const LONG = { f: "z^3 - 1", digits: 60, size: 1000 };

/** Back ends on two cores, which count the tiles that threads have answered. */
function watched(platform = {}) {
  const seen = { threads: [] as Thread[], ready: 0, tiles: 0 };
  function startThread(script) {
    const thread = nodePlatform.startThread(script);
    onTestFinished(() => thread.stop());
    seen.threads.push(thread);
    async function ask(request, transfer) {
      const reply = await thread.ask(request, transfer);
      if (request.assignment) seen[request.starts.length > 0 ? "tiles" : "ready"]++;
      return reply;
    }
    return { ...thread, ask };
  }
  return { backends: new Backends({ ...nodePlatform, cores: 2, startThread, ...platform }), seen };
}

async function announceLongWork(backends) {
  const { task } = await planOf(SMALL);
  await (await backends.multiprecision.engines(task, SMALL.digits)).threaded.expect(100);
}

async function withReadyThreads() {
  const { backends, seen } = watched();
  await announceLongWork(backends);
  await vi.waitFor(() => expect(seen.ready).toBe(2), { timeout: 30_000 });
  return { backends, seen };
}

async function resultOn(backends, scene) {
  const { label, iterations, report } = await renderPlane(backends, scene);
  const { attractors, warnings, precision } = report;
  return { label, iterations, attractors, warnings, precision };
}

const onOneCore = (scene) => resultOn(watched({ cores: 1 }).backends, scene);

test("threads give the result of one core", async () => {
  const { backends, seen } = await withReadyThreads();
  for (const scene of [
    // Float64 would make all these starts the same.
    { f: "z^3 - 1", center: ["-2^(-1/3)", 0], width: "1e-30", maxIter: 400, digits: 60, size: [9, 7] },
    // These roots are found from the ends of orbits.
    { f: "sin(z)", x: [-40, 40], y: [-1, 1], digits: 25, size: [24, 4] },
    {
      f: ["x^2 + y^2 - c", "x - y"],
      params: { c: "2/9" },
      roots: [["1/3", "1/3"]],
      digits: 30,
      size: 8,
    },
    { kind: "convergence", f: "z^2 - 1", method: "king", digits: 25, size: 8 },
  ]) {
    const before = seen.tiles;
    const result = await resultOn(backends, scene);
    expect(result.precision).toBe("multiprecision");
    expect(new Set(result.iterations).size).toBeGreaterThan(1);
    expect(result).toEqual(await onOneCore(scene));
    expect(seen.tiles).toBeGreaterThan(before);
  }
});

test("a small plane starts no thread", async () => {
  const { backends, seen } = watched();
  await renderPlane(backends, SMALL);
  expect(seen.threads).toEqual([]);
});

test("the plane is the same when its threads are killed at work", async () => {
  const scene = { ...SMALL, size: 40 };
  const { backends, seen } = await withReadyThreads();
  const killing = setInterval(() => {
    for (const thread of seen.threads) thread.stop();
  }, 5);
  onTestFinished(() => clearInterval(killing));
  expect(await resultOn(backends, scene)).toEqual(await onOneCore(scene));
  expect(seen.threads.length).toBeGreaterThan(2);
});

const FORBIDDEN = {
  startThread() {
    throw new Error("threads are forbidden");
  },
};

test.each([
  ["threads are forbidden", FORBIDDEN],
  ["no thread can find the package", { locate: undefined }],
])("the calling thread does the work where %s", async (_, platform) => {
  const { backends, seen } = watched(platform);
  const scene = { ...SMALL, digits: 2000, size: 12 };
  expect(await resultOn(backends, scene)).toEqual(await onOneCore(scene));
  expect(seen.threads).toEqual([]);
});

test("a long plane moves to threads, and a signal stops them", async () => {
  const { backends, seen } = watched();
  const controller = new AbortController();
  const outcome = renderPlane(backends, LONG, { signal: controller.signal }).catch((error) => error);
  await vi.waitFor(() => expect(seen.tiles).toBeGreaterThan(4), { timeout: 30_000 });
  controller.abort();
  const before = seen.tiles;
  expect(await outcome).toBe(controller.signal.reason);
  await new Promise((resume) => setTimeout(resume, 500));
  // Each of the two threads may have two tiles under way.
  expect(seen.tiles - before).toBeLessThanOrEqual(4);
});

test("without threads a timer can still stop a long plane", async () => {
  const signal = AbortSignal.timeout(1500);
  await expect(renderPlane(watched(FORBIDDEN).backends, LONG, { signal })).rejects.toMatchObject({
    name: "TimeoutError",
  });
});
