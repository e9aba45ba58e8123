import { join } from "node:path";
import { InputError } from "../../language/input-error.ts";
import { WriteError } from "../../platform/node/file-faults.ts";
import { removeLeftovers } from "../../platform/node/files.ts";
import type { Format } from "../../platform/node/outputs.ts";
import { nodePlatform } from "../../platform/node/platform.ts";
import type { Composition } from "../../scene/layers.ts";
import { JobWriter } from "./job-writer.ts";
import type { Job } from "./jobs.ts";
import type { Entry, Ledger } from "./ledger.ts";
import { type Shard, shareOf } from "./shard.ts";
import { SideThread } from "./side-thread.ts";
import { isSolved, type SolvedFiles } from "./solved-files.ts";
import { summaryPaths } from "./summary.ts";

export interface BatchOptions {
  readonly formats: readonly Format[];
  readonly shard: Shard;
  readonly force: boolean;
  readonly signal: AbortSignal;
  /** It is called with how many jobs are done beyond those that have been yielded, parts of jobs included. */
  onProgress(done: number): void;
}

export interface Outcome {
  readonly entry: Entry;
  readonly status: "done" | "skipped" | "failed";
}

/** A batch that is still at work after so long is worth starting the side thread for. */
const SIDE_THREAD_AFTER_MS = 300;

/** Does this shard's jobs, and yields their outcomes in the plan's order, whichever ends first. */
export async function* runJobs(ledger: Ledger, plan: readonly Job[], options: BatchOptions): AsyncGenerator<Outcome> {
  const { shard } = options;
  const jobs = shareOf(plan, shard);
  const runner = new JobRunner(ledger, jobs, options);
  removeLeftovers([
    ...jobs.flatMap((job) => [
      ledger.entryPath(job),
      ...runner.writer.filesOf(job).map((file) => join(ledger.folder, file)),
    ]),
    ...(shard.count === 1 ? [ledger.planPath, ...summaryPaths(ledger)] : []),
  ]);
  await ledger.writePlan(plan);

  const timer = setTimeout(() => runner.shareOut(), SIDE_THREAD_AFTER_MS);
  try {
    for (const index of jobs.keys()) yield await runner.outcomeOf(index);
  } finally {
    clearTimeout(timer);
    runner.stop();
  }
}

/** It knows each job by its place in the list. */
class JobRunner {
  readonly writer: JobWriter;
  private readonly ledger: Ledger;
  private readonly jobs: readonly Job[];
  private readonly options: BatchOptions;
  /** The jobs that this thread has yet to begin, with the next one last. */
  private waiting: number[];
  /** The outcomes that have not been asked for yet. */
  private readonly finished = new Map<number, Outcome>();
  private side: SideThread | undefined;
  private ownShare = 0;
  /** It ends a wait for the side thread. */
  private wake: (() => void) | undefined;

  constructor(ledger: Ledger, jobs: readonly Job[], options: BatchOptions) {
    this.ledger = ledger;
    this.jobs = jobs;
    this.options = options;
    this.waiting = [...jobs.keys()].reverse();
    const onProgress = (share: number): void => {
      this.ownShare = share;
      this.showProgress();
    };
    this.writer = new JobWriter(ledger, options.formats, { signal: options.signal, onProgress });
    options.signal.addEventListener("abort", () => this.wake?.(), { once: true });
  }

  /** Works until this job has ended. While the side thread has it, that means working on later ones. */
  async outcomeOf(index: number): Promise<Outcome> {
    while (true) {
      this.options.signal.throwIfAborted();
      const outcome = this.finished.get(index);
      this.finished.delete(index);
      if (outcome) return outcome;
      await this.step();
    }
  }

  /** Offers the side thread the tables and the plots that are still to be made. */
  shareOut(): void {
    if (nodePlatform.cores < 2) return;
    const offers = new Map<number, Composition>();
    const onNews = (): void => {
      this.showProgress();
      this.wake?.();
    };
    try {
      for (const index of this.waiting.toReversed()) {
        const job = this.jobs[index];
        const { composition } = job;
        if (composition instanceof InputError || !isSolved(composition) || this.upToDate(job)) continue;
        offers.set(index, composition);
      }
      if (offers.size > 0) this.side = new SideThread(offers, this.options.formats, onNews);
    } catch {
      // Threads may be forbidden. Any other fault will recur when its job has its turn.
      return;
    }
    this.waiting = this.waiting.filter((index) => !offers.has(index));
  }

  stop(): void {
    this.side?.stop();
  }

  private async step(): Promise<void> {
    const delivery = this.side?.deliveries.shift();
    const index = delivery?.job ?? this.waiting.pop() ?? this.side?.takeBack();
    if (index === undefined) {
      await new Promise<void>((resume) => {
        this.wake = resume;
      });
      return;
    }
    this.finished.set(index, await this.finish(this.jobs[index], delivery?.files));
    this.ownShare = 0;
  }

  private async finish(job: Job, ready: SolvedFiles | undefined): Promise<Outcome> {
    const known = this.upToDate(job);
    if (known) return { entry: known, status: "skipped" };
    const entry = await this.writer.write(job, ready).catch((cause: Error): Entry => {
      this.options.signal.throwIfAborted();
      // Every later figure would be computed only to be lost.
      if (cause instanceof WriteError && cause.isDiskFull) throw cause;
      const error = { message: cause.message, isBadInput: cause instanceof InputError };
      return { name: job.name, fingerprint: job.fingerprint, files: {}, panels: [], error };
    });
    await this.ledger.write(entry);
    return { entry, status: entry.error ? "failed" : "done" };
  }

  private upToDate(job: Job): Entry | undefined {
    const known = this.options.force ? undefined : this.ledger.read(job);
    return known && this.ledger.isIntact(known) ? known : undefined;
  }

  private showProgress(): void {
    const onSide = this.side ? this.side.deliveries.length + this.side.share : 0;
    this.options.onProgress(this.finished.size + this.ownShare + onSide);
  }
}
