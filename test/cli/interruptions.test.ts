import { stat } from "node:fs/promises";
import { setImmediate } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { catchSignalsWhileWriting, signal } from "../../src/cli/interruptions.ts";
import { writing } from "../../src/platform/node/files.ts";

test("a signal that comes just as a file is finished is not lost", async () => {
  // The timer would end this process after the time of grace.
  vi.useFakeTimers({ toFake: ["setTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  catchSignalsWhileWriting();
  writing.dispatchEvent(new Event("begin"));
  // A file is finished in the event loop's phase for input and output, and so is this.
  await stat(".");
  process.kill(process.pid, "SIGHUP");
  writing.dispatchEvent(new Event("end"));
  for (let turn = 0; turn < 10; turn++) await setImmediate();
  expect(signal.reason).toBe("SIGHUP");
});
