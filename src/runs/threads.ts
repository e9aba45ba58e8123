import type { Platform } from "../kernel/platform.ts";
import { ThreadPool } from "../kernel/threads/pool.ts";
import { type Pause, pausing } from "../pause.ts";
import type { RenderOptions } from "../progress.ts";
import type { Job, Result } from "./job.ts";
import { runJob } from "./run.ts";
import type { Request } from "./worker.ts";

/** A thread takes about this long to start and to load the multiprecision package. */
const START_SECONDS = 0.4;
/** The calling thread pauses this often, to hear the signal and to hand out jobs. */
const PAUSE_SECONDS = 0.01;

/** Turns the error of the job with this index into the one to throw. */
type Blame = (error: unknown, index: number) => unknown;

/** The calling thread begins, and others join once there proves to be enough work. */
export function runJobs(
  platform: Platform,
  jobs: readonly Job[],
  options: RenderOptions,
  blame: Blame,
): Promise<Result[]> {
  return new JobQueue(platform, jobs, options, blame).runAll();
}

class JobQueue {
  private readonly platform: Platform;
  private readonly jobs: readonly Job[];
  private readonly options: RenderOptions;
  private readonly blame: Blame;
  private readonly began = performance.now();
  /** The indices of the jobs that no thread has taken, in order. */
  private readonly waiting: number[];
  private readonly results: Result[] = [];
  private finished = 0;
  private pool: ThreadPool | undefined;
  private readonly poolWork: Promise<void>[] = [];
  /** What `onProgress` threw after the job of another thread, kept for the calling thread to throw. */
  private failure: { readonly error: unknown } | undefined;

  constructor(platform: Platform, jobs: readonly Job[], options: RenderOptions, blame: Blame) {
    this.platform = platform;
    this.jobs = jobs;
    this.options = options;
    this.blame = blame;
    this.waiting = [...jobs.keys()];
  }

  async runAll(): Promise<Result[]> {
    const { signal } = this.options;
    const rest = pausing(signal, PAUSE_SECONDS);
    const pause = async (): Promise<void> => {
      await rest();
      this.throwIfFailed();
      if (this.isWorthSharing()) await this.share();
    };
    const stop = (): void => this.stop();
    signal?.addEventListener("abort", stop);
    try {
      await this.workHere(pause);
      await Promise.all(this.poolWork);
      signal?.throwIfAborted();
      this.throwIfFailed();
      // A thread that died in the meantime has put its job back.
      await this.workHere(pause);
      return this.results;
    } finally {
      signal?.removeEventListener("abort", stop);
      this.stop();
    }
  }

  private stop(): void {
    this.waiting.length = 0;
    this.pool?.stop();
  }

  private fail(error: unknown): void {
    this.failure ??= { error };
    this.stop();
  }

  private throwIfFailed(): void {
    if (this.failure) throw this.failure.error;
  }

  private isWorthSharing(): boolean {
    return !this.pool && this.waiting.length > 0 && performance.now() - this.began > 1000 * START_SECONDS;
  }

  /** Sets other threads to work, if they have a way to load the multiprecision package. */
  private async share(): Promise<void> {
    const library = this.platform.locate?.("gmp-wasm");
    if (!library) return;
    const { default: script } = await import("./thread-script.ts");
    this.pool = new ThreadPool(this.platform, script);
    // Each thread takes a job as it is set to work, so they are counted first.
    const threads = Math.min(this.platform.cores - 1, this.waiting.length);
    for (let k = 0; k < threads; k++) {
      this.poolWork.push(this.workInPool(this.pool, library).catch((error) => this.fail(error)));
    }
  }

  private async workHere(pause: Pause): Promise<void> {
    for (const index of this.takeJobs()) {
      const result = await runJob(this.jobs[index], pause).catch((error) => {
        // An error that came through `pause` is no fault of this job.
        this.throwIfFailed();
        throw this.blame(error, index);
      });
      this.throwIfFailed();
      this.finish(index, result);
    }
  }

  /** Keeps one thread busy. If it is forbidden or dies, its job goes back; a fault of the job itself will then recur. */
  private async workInPool(pool: ThreadPool, library: string): Promise<void> {
    for (const index of this.takeJobs()) {
      const request: Request = { job: this.jobs[index], library };
      const result = await pool.ask<Result | undefined>(request, [], () => undefined);
      if (!result) return this.putBack(index);
      this.finish(index, result);
    }
  }

  private *takeJobs(): Generator<number> {
    while (this.waiting.length > 0) yield this.waiting.shift() as number;
  }

  private putBack(index: number): void {
    this.waiting.push(index);
    this.waiting.sort((a, b) => a - b);
  }

  private finish(index: number, result: Result): void {
    this.results[index] = result;
    this.finished++;
    this.options.onProgress?.(this.finished / this.jobs.length);
  }
}
