import { expect, onTestFinished, test } from "vitest";
import { Backends } from "../../src/kernel/backends/backends.ts";
import { shareEqual } from "../../src/kernel/tiles/sample.ts";
import { render } from "../../src/node.ts";
import { renderPlane } from "../../src/plane/render.ts";
import { nodePlatform } from "../../src/platform/node/platform.ts";

const SCENE = { f: "z^5 - 1", size: 1200, backend: "wasm", precision: "f64" };

test.each([
  ["one thread", 1, 3],
  ["every thread, again and again", Infinity, 4],
])("the plane is the same when %s is killed at work", async (_, kills, leastStarted) => {
  const threads = [];
  function startThread(script) {
    const thread = nodePlatform.startThread(script);
    const isDoomed = threads.push(thread) <= kills;
    let asked = 0;
    return {
      ...thread,
      ask(...request) {
        const reply = thread.ask(...request);
        if (isDoomed && ++asked === 2) thread.stop();
        return reply;
      },
    };
  }
  const { label, iterations } = await renderPlane(new Backends({ ...nodePlatform, cores: 2, startThread }), SCENE);
  const undisturbed = await render(SCENE);
  expect([shareEqual(label, undisturbed.label), shareEqual(iterations, undisturbed.iterations)]).toEqual([1, 1]);
  expect(threads.length).toBeGreaterThanOrEqual(leastStarted);
});

// A thread that fails is replaced without a word, so the plane alone does not show that threads work.
test("undisturbed threads answer every request", async () => {
  const replies = [];
  function startThread(script) {
    const thread = nodePlatform.startThread(script);
    onTestFinished(() => thread.stop());
    return {
      ...thread,
      ask(...request) {
        const reply = thread.ask(...request);
        replies.push(reply);
        return reply;
      },
    };
  }
  await renderPlane(new Backends({ ...nodePlatform, cores: 2, startThread }), SCENE);
  expect(await Promise.all(replies)).not.toEqual([]);
});
