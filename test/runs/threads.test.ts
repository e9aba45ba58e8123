import { expect, test } from "vitest";
import { nodePlatform } from "../../src/platform/node/platform.ts";
import { solveScene } from "../../src/runs/solve.ts";

const SCENE = { f: "x^2 - 2", starts: [1, 2, 3, 4, 5], digits: 50, tol: 1e-40 };

const withoutTimes = ({ runs }) => runs.map(({ seconds, ...run }) => run);

/** Holds up the calling thread after its first run, for as long as it takes other threads to be worth starting. */
function slowStart(shares = []) {
  return (share) => {
    if (shares.length === 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 450);
    shares.push(share);
  };
}

/** A platform with two cores that counts what happens to its threads. `afterAsking` gets each thread as it is set to work. */
function watchedPlatform(afterAsking) {
  const counts = { started: 0, answered: 0, failed: 0 };
  function startThread(script) {
    counts.started++;
    const thread = nodePlatform.startThread(script);
    return {
      ...thread,
      ask(...request) {
        const reply = thread.ask(...request);
        reply.then(
          () => counts.answered++,
          () => counts.failed++,
        );
        afterAsking?.(thread);
        return reply;
      },
    };
  }
  return { platform: { ...nodePlatform, cores: 2, startThread }, counts };
}

const alone = async () => withoutTimes(await solveScene({ ...nodePlatform, cores: 1 }, SCENE));

test("little work starts no thread", async () => {
  const { platform, counts } = watchedPlatform();
  await solveScene(platform, { f: "x^2 - 2", starts: [1, 2, 3] });
  expect(counts.started).toBe(0);
});

test("a thread that joins gives the same runs", async () => {
  const { platform, counts } = watchedPlatform();
  const solution = await solveScene(platform, SCENE, { onProgress: slowStart() });
  expect(counts).toMatchObject({ started: 1, failed: 0 });
  expect(counts.answered).toBeGreaterThan(0);
  expect(withoutTimes(solution)).toEqual(await alone());
});

test("the run of a thread that is killed at work is done again, and counted once", async () => {
  const { platform, counts } = watchedPlatform((thread) => thread.stop());
  const shares = [];
  const solution = await solveScene(platform, SCENE, { onProgress: slowStart(shares) });
  expect(counts).toEqual({ started: 1, answered: 0, failed: 1 });
  expect(shares).toEqual([0.2, 0.4, 0.6, 0.8, 1]);
  expect(withoutTimes(solution)).toEqual(await alone());
});

test("the runs are the same where threads are forbidden", async () => {
  let attempts = 0;
  function startThread() {
    attempts++;
    throw new Error("threads are not allowed");
  }
  const solution = await solveScene({ ...nodePlatform, cores: 4, startThread }, SCENE, { onProgress: slowStart() });
  expect(attempts).toBeGreaterThan(0);
  expect(withoutTimes(solution)).toEqual(await alone());
});

test("an abort ends a thread whose run would go on and on", async () => {
  const controller = new AbortController();
  const { platform, counts } = watchedPlatform(() => setTimeout(() => controller.abort(), 200));
  const endless = { f: "x^2 + 1", digits: 3000, maxIter: 1e6 };
  const scene = { problems: [{ f: "x^2 - 2" }, { f: "x^2 - 3" }, endless], start: 0.3 };
  const solving = solveScene(platform, scene, { signal: controller.signal, onProgress: slowStart() });
  await expect(solving).rejects.toMatchObject({ name: "AbortError" });
  expect(counts).toEqual({ started: 1, answered: 0, failed: 1 });
});

test("each waiting run gets a thread while there are cores", async () => {
  const { platform, counts } = watchedPlatform();
  // The calling thread has done the first run and taken the second when it shares the other three.
  await solveScene({ ...platform, cores: 8 }, SCENE, { onProgress: slowStart() });
  expect(counts.started).toBe(3);
});

test("an error of onProgress is not lost after the run of another thread", async () => {
  const { platform, counts } = watchedPlatform();
  const mistake = new Error("the caller's own");
  const holdUp = slowStart();
  function onProgress(share) {
    holdUp(share);
    if (counts.answered > 0) throw mistake;
  }
  await expect(solveScene(platform, { ...SCENE, starts: [1, 2, 3] }, { onProgress })).rejects.toBe(mistake);
});
