import type { BuildOptions } from "../../../kernel/backends/native/toolchain.ts";

interface Build<Result> {
  readonly result: Promise<Result>;
  readonly start: () => void;
  readonly cancellation: AbortController;
  /** There is one for each caller that still waits. */
  readonly callers: Set<BuildOptions>;
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Runs few builds at once, and each only once however many ask for it. A build stops when its last caller leaves. */
export class BuildQueue<Result> {
  private readonly builds = new Map<string, Build<Result>>();
  private readonly waiting = new Set<Build<Result>>();
  private freePlaces: number;

  constructor(places: number) {
    this.freePlaces = places;
  }

  async run(key: string, work: (signal: AbortSignal) => Promise<Result>, options: BuildOptions): Promise<Result> {
    const caller = { ...options };
    caller.signal?.throwIfAborted();
    const build = this.builds.get(key) ?? this.add(key, work);
    build.callers.add(caller);
    this.startWaiting();
    // No build keeps the process alive by itself, since callers of both kinds may share it or queue behind it.
    const keepAlive = caller.inBackground ? undefined : setInterval(() => undefined, LONGEST_TIMER_MS);
    try {
      return await unlessAborted(build.result, caller.signal);
    } finally {
      clearInterval(keepAlive);
      build.callers.delete(caller);
      if (build.callers.size === 0) {
        this.builds.delete(key);
        this.waiting.delete(build);
        build.cancellation.abort();
      }
    }
  }

  private add(key: string, work: (signal: AbortSignal) => Promise<Result>): Build<Result> {
    const cancellation = new AbortController();
    let start = (): void => undefined;
    const turn = new Promise<void>((resolve) => {
      start = resolve;
    });
    const result = turn
      .then(() => work(cancellation.signal))
      .finally(() => {
        this.freePlaces++;
        this.startWaiting();
      });
    const build = { result, start, cancellation, callers: new Set<BuildOptions>() };
    this.builds.set(key, build);
    this.waiting.add(build);
    return build;
  }

  /** A build without which a job cannot go on comes before those in the background. */
  private startWaiting(): void {
    while (this.freePlaces > 0 && this.waiting.size > 0) {
      const waiting = [...this.waiting];
      const next = waiting.find(({ callers }) => [...callers].some(({ inBackground }) => !inBackground)) ?? waiting[0];
      this.waiting.delete(next);
      this.freePlaces--;
      next.start();
    }
  }
}

function unlessAborted<Result>(result: Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
  if (!signal) return result;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    signal.addEventListener("abort", abort, { once: true });
    result.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}
