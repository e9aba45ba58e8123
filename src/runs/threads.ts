import type { Platform, Thread } from "../kernel/platform.ts";
import { pausing } from "../pause.ts";
import type { RenderOptions } from "../progress.ts";
import type { Job, Result } from "./job.ts";
import { runJob } from "./run.ts";
import type { Request } from "./worker.ts";

/** A thread takes about this long to start and to load the multiprecision package. */
const START_SECONDS = 0.4;

/**
 * The calling thread begins, and others join once there proves to be enough work. `blame` turns an error of a job into
 * the one to throw.
 */
export async function runJobs(
  platform: Platform,
  jobs: readonly Job[],
  { signal, onProgress }: RenderOptions,
  blame: (error: unknown, index: number) => unknown,
): Promise<Result[]> {
  const results: Result[] = [];
  const waiting = [...jobs.keys()];
  const threads: Thread[] = [];
  const helping: Promise<void>[] = [];
  let done = 0;
  const finish = (index: number, result: Result): void => {
    results[index] = result;
    onProgress?.(++done / jobs.length);
  };

  /** If threads are forbidden or one dies, its job goes back. A fault of the job itself will recur here. */
  async function help(script: string, library: string): Promise<void> {
    const thread = platform.startThread(script);
    threads.push(thread);
    for (let index = waiting.shift(); index !== undefined; index = waiting.shift()) {
      const request: Request = { job: jobs[index], library };
      const result = await Promise.resolve()
        .then(() => thread.ask(request, []))
        .catch(() => undefined);
      if (!result) return void waiting.unshift(index);
      finish(index, result as Result);
    }
  }

  const began = performance.now();
  const rest = pausing(signal, 0.01);
  async function pause(): Promise<void> {
    await rest();
    const library =
      helping.length === 0 &&
      waiting.length > 0 &&
      performance.now() - began > 1000 * START_SECONDS &&
      platform.locate?.("gmp-wasm");
    if (!library) return;
    const { default: script } = await import("./thread-script.ts");
    for (let k = 1; k < platform.cores && k <= waiting.length; k++)
      helping.push(help(script, library).catch(() => undefined));
  }
  async function work(): Promise<void> {
    for (let index = waiting.shift(); index !== undefined; index = waiting.shift()) {
      const at = index;
      finish(at, await runJob(jobs[at], pause).catch((error) => Promise.reject(blame(error, at))));
    }
  }

  const stop = (): void => {
    waiting.length = 0;
    for (const thread of threads) thread.stop();
  };
  signal?.addEventListener("abort", stop);
  try {
    await work();
    await Promise.all(helping);
    signal?.throwIfAborted();
    await work();
    return results;
  } finally {
    signal?.removeEventListener("abort", stop);
    stop();
  }
}
