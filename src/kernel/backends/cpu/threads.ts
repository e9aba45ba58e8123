import type { Platform } from "../../platform.ts";
import { ThreadPool } from "../../threads/pool.ts";
import { isShared } from "../../threads/shared-memory.ts";
import type { CHORES, ChoreName } from "../../tiles/chores.ts";
import type { TileFates } from "../engine.ts";
import { doChore, runTile, type TileReply, type TileRequest } from "./worker.ts";
import kernelScript from "./worker.ts?script";

type Chores = typeof CHORES;

/** The threads that WebAssembly and native kernels share, and that do the chores on their results. */
export class CpuThreads {
  readonly cores: number;
  private readonly pool: ThreadPool;

  /** Another script has to answer all that worker.ts does, and may do more, so that other work needs no threads of its own. */
  constructor(platform: Platform, script = kernelScript) {
    this.cores = platform.cores;
    this.pool = new ThreadPool(platform, script);
  }

  get areRunning(): boolean {
    return this.pool.hasThreads;
  }

  warmUp(): void {
    this.pool.startAll();
  }

  async run(request: TileRequest): Promise<TileFates> {
    // A thread can write in place only where it shares the memory.
    const { spare, into: room } = request.tile;
    const into = room && isShared(room.label) ? room : undefined;
    const message = { ...request, tile: { ...request.tile, into } };
    const reply = await this.pool.ask<TileReply>(message, spare ? [spare] : [], () => undefined);
    // The spare buffer has gone to the thread, whatever became of that.
    if (!reply) return runTile({ ...request, tile: { ...request.tile, spare: undefined } });
    return { ...into, ...reply } as TileFates;
  }

  /** Asks for what only another script does. There is no answer if no thread could give one. */
  ask<T>(request: unknown): Promise<T | undefined> {
    return this.pool.ask<T | undefined>(request, [], () => undefined);
  }

  /** Does a chore on a thread if its pixels are in shared memory, and otherwise here. */
  async chore<Name extends ChoreName>(
    chore: Name,
    pixels: ArrayBufferView,
    ...args: Parameters<Chores[Name]>
  ): Promise<ReturnType<Chores[Name]>> {
    const here = (): unknown => doChore({ chore, args });
    const result = isShared(pixels) ? await this.pool.ask({ chore, args }, [], here) : here();
    return result as ReturnType<Chores[Name]>;
  }
}
