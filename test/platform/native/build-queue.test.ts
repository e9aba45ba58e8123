import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, test } from "vitest";
import { BuildQueue } from "../../../src/platform/node/native/build-queue.ts";

/** A queue with one place, whose builds end when the test says so. */
function queueOfOne() {
  const queue = new BuildQueue(1);
  const started = new Map();
  const work = (key) => (signal) =>
    new Promise((resolve, reject) => {
      started.set(key, { signal, finish: () => resolve(key) });
      signal.addEventListener("abort", () => reject(signal.reason));
    });
  return {
    started,
    run: (key, options = {}) => queue.run(key, work(key), options),
    async finish(key) {
      await nextTurn();
      started.get(key).finish();
    },
  };
}

test("a build that a job waits for overtakes those in the background", async () => {
  const { run, finish, started } = queueOfOne();
  const results = [run("first"), run("background", { inBackground: true }), run("urgent")];
  for (const key of ["first", "urgent", "background"]) await finish(key);
  expect(await Promise.all(results)).toEqual(["first", "background", "urgent"]);
  expect([...started.keys()]).toEqual(["first", "urgent", "background"]);
});

test("a shared build goes on when one of its callers leaves", async () => {
  const { run, finish, started } = queueOfOne();
  const controller = new AbortController();
  const leaving = run("shared", { signal: controller.signal });
  const staying = run("shared");
  controller.abort("enough");
  await expect(leaving).rejects.toBe("enough");
  expect(started.get("shared").signal.aborted).toBe(false);
  await finish("shared");
  expect(await staying).toBe("shared");
});

test("aborted builds give up their place, whether running or waiting", async () => {
  const { run, finish, started } = queueOfOne();
  const controller = new AbortController();
  const aborted = ["running", "waiting"].map((key) => run(key, { signal: controller.signal }));
  const last = run("last");
  await nextTurn();
  controller.abort();
  await Promise.allSettled(aborted);
  await finish("last");
  expect(await last).toBe("last");
  expect([...started.keys()]).toEqual(["running", "last"]);
});
