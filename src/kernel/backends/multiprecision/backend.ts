import { pausing } from "../../../pause.ts";
import type { Task } from "../../compile/task.ts";
import type { Platform } from "../../platform.ts";
import { ThreadPool } from "../../threads/pool.ts";
import { type Engine, type Engines, fatesFor, type Tile, type TileFates } from "../engine.ts";
import { multiprecisionEngine } from "../reference.ts";
import { exactStartAt } from "../starts.ts";
import type { Assignment, Request } from "./worker.ts";

/** A thread takes half a second to start, load the package and reach its speed. Two win that back on so much work. */
const WORTH_SHARING_SECONDS = 1;
/** The calling thread pauses this often, to hear the signal and the other threads. */
const PAUSE_SECONDS = 0.01;
/** One tile waits while another runs. More would only keep the threads at work after a cancellation. */
const TILES_PER_THREAD = 2;

/** The interpreter in multiprecision. Work begins on the calling thread, and moves to others once there proves to be enough. */
export class MultiprecisionBackend {
  private readonly platform: Platform;
  private nextId = 0;
  /** The time that threads could have shared. Many short samples add up to work that pays. */
  private spent = 0;
  private isStarted = false;
  /** It is set once a thread has loaded the package. */
  private pool: ThreadPool | undefined;
  private readonly pause = pausing(undefined, PAUSE_SECONDS);
  private lastTurn: Promise<unknown> = Promise.resolve();

  constructor(platform: Platform) {
    this.platform = platform;
  }

  async engines(task: Task, digits: number): Promise<Engines> {
    const inline = await multiprecisionEngine(task, digits);
    const { cores } = this.platform;
    const library = cores > 1 ? this.platform.locate?.("gmp-wasm") : undefined;
    if (!library) return { inline, threaded: inline };

    const assignment: Assignment = { id: this.nextId++, task, digits, library };
    const run: Engine["run"] = (tile, signal) => this.run(assignment, inline, tile, signal);
    const threaded: Engine = {
      ...inline,
      concurrency: TILES_PER_THREAD * cores,
      expect: async (seconds) => this.consider(assignment, this.spent + seconds),
      // New roots are numbered and polished as the ends come in, which must not depend on the clock.
      run: task.withEnds ? answeringInOrder(run) : run,
    };
    return { inline, threaded };
  }

  private async run(assignment: Assignment, inline: Engine, tile: Tile, signal?: AbortSignal): Promise<TileFates> {
    const runHere = async (): Promise<TileFates> => {
      const began = performance.now();
      const fates = await inline.run(tile);
      this.spent += (performance.now() - began) / 1000;
      this.consider(assignment, this.spent);
      return fates;
    };
    if (!this.pool) {
      // The threads may get ready while the tile waits for its turn.
      const fates = await this.inTurn(signal, async () => (this.pool ? undefined : runHere()));
      if (fates) return fates;
    }
    return (await this.runOnThread(assignment, tile)) ?? this.inTurn(signal, runHere);
  }

  /** The result is undefined if the thread is forbidden or dies. A fault of the tile itself will recur on the calling thread. */
  private async runOnThread(assignment: Assignment, tile: Tile): Promise<TileFates | undefined> {
    const starts = Array.from({ length: tile.count }, (_, k) => {
      const [x, y] = exactStartAt(tile.starts, tile.first + k);
      return [String(x), String(y)] as const;
    });
    const request: Request = { assignment, starts, roots: tile.roots };
    const reply = await this.pool?.ask<TileFates | undefined>(request, [], () => undefined);
    if (!reply) return undefined;
    const fates = fatesFor(tile, assignment.task.withEnds);
    fates.label.set(reply.label);
    fates.iterations.set(reply.iterations);
    if (reply.ends) fates.ends?.set(reply.ends);
    return fates;
  }

  /** The calling thread does one tile at a time, and pauses between them, however many are under way. */
  private inTurn<T>(signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
    const result = this.lastTurn.then(async () => {
      await this.pause();
      signal?.throwIfAborted();
      return work();
    });
    this.lastTurn = result.catch(() => undefined);
    return result;
  }

  /** Starts the threads if so much work pays for them, and does not wait. If they fail, the work stays here. */
  private consider(assignment: Assignment, seconds: number): void {
    if (this.isStarted || seconds < WORTH_SHARING_SECONDS) return;
    this.isStarted = true;
    this.start(assignment).catch(() => undefined);
  }

  private async start(assignment: Assignment): Promise<void> {
    const { default: script } = await import("./thread-script.ts");
    const pool = new ThreadPool(this.platform, script);
    const nothing: Request = { assignment, starts: [], roots: [] };
    const warmUp = async (): Promise<void> => {
      if (await pool.ask<TileFates | undefined>(nothing, [], () => undefined)) this.pool = pool;
    };
    await Promise.all(Array.from({ length: this.platform.cores }, warmUp));
  }
}

/** The tiles run side by side, but each answer waits for those of the tiles that were given before it. */
function answeringInOrder(run: Engine["run"]): Engine["run"] {
  let earlier: Promise<unknown> = Promise.resolve();
  return (tile, signal) => {
    const fates = run(tile, signal);
    earlier = Promise.allSettled([earlier, fates]).then(() => undefined);
    return earlier.then(() => fates);
  };
}
