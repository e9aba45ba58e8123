import type { Platform } from "../../platform.ts";
import { ThreadPool } from "../../threads/pool.ts";
import { isShared } from "../../threads/shared-memory.ts";
import type { CHORES, ChoreName } from "../../tiles/chores.ts";
import type { TileFates } from "../engine.ts";
import { doChore, runTile, type TileReply, type TileRequest } from "./worker.ts";
import script from "./worker.ts?script";

type Chores = typeof CHORES;

/** The threads that WebAssembly and native kernels share, and that do the chores on their results. */
export class CpuThreads {
  readonly cores: number;
  private readonly pool: ThreadPool;

  constructor(platform: Platform) {
    this.cores = platform.cores;
    this.pool = new ThreadPool(platform, script);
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
