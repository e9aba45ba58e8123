import type { Point } from "../../numbers/point.ts";
import { pausing } from "../../pause.ts";
import {
  type BackendName,
  type Engine,
  isGpu,
  type PackedFates,
  type Tile,
  type TileFates,
} from "../backends/engine.ts";
import { countOf, type Starts, sliceStarts } from "../backends/starts.ts";
import { isShared } from "../threads/shared-memory.ts";
import { latencyOf } from "./latency.ts";
import { partOf } from "./packed.ts";

export interface Work {
  readonly starts: Starts;
  readonly roots: readonly Point[];
  readonly maxIter: number;
  readonly signal: AbortSignal | undefined;
  /** The final place of the results, which an engine may write straight into. */
  readonly into?: PackedFates;
}

/** A tile takes long enough to hide the cost of handing it over, and little enough for cancellation to feel prompt. */
const TARGET_SECONDS = 0.05;
/** No tile is estimated to take longer than this, even if every orbit runs to the limit. */
const WORST_SECONDS = 1;
/** A tile is at most so many times as large as the last one. */
const MAX_GROWTH = 4;

/** A tile has a multiple of `least` starts, unless it is the last. */
interface TileSizes {
  readonly least: number;
  readonly largest: number;
  /** Whether the tiles under way wait in one queue, so that the time of each includes that of the others. */
  readonly areQueued?: boolean;
}

/** The largest tile fits the buffer that every WebGPU device allows. On the CPU it stays in the cache. */
const ON_GPU: TileSizes = { least: 4096, largest: 2 ** 20, areQueued: true };
const ON_CPU: TileSizes = { least: 16, largest: 2 ** 17 };
const SIZES: Record<BackendName, TileSizes> = {
  webgpu: ON_GPU,
  webgl: ON_GPU,
  gpujs: ON_GPU,
  native: ON_CPU,
  wasm: ON_CPU,
  reference: { least: 1, largest: 2 ** 17 },
};

/** A tile that is written in place needs no memory, and a fast kernel needs this many starts to hide the handing over. */
const LARGEST_IN_PLACE = 2 ** 20;

/** The memory of earlier tiles. */
const spares: ArrayBuffer[] = [];

/** Runs all the starts in tiles that grow or shrink with their measured time, and lends each result to `store`. */
export async function runInTiles(
  engine: Engine,
  { starts, roots, maxIter, signal, into }: Work,
  store: (fates: TileFates, first: number) => void,
): Promise<void> {
  const total = countOf(starts);
  const worstPerStart = engine.secondsPerIteration(roots.length) * maxIter;
  const { least, areQueued } = SIZES[engine.backend];
  const inQueue = areQueued ? engine.concurrency : 1;
  const isInPlace = engine.writesInPlace && into && isShared(into.label);
  const largest = isInPlace ? LARGEST_IN_PLACE : SIZES[engine.backend].largest;
  const most = Math.min(largest, WORST_SECONDS / worstPerStart, engine.bestTile?.(roots.length) ?? Infinity);
  // The inline reference may share its thread with the handing out of another engine's tiles, which must not wait long.
  const isInlineReference = engine.backend === "reference" && engine.concurrency === 1;
  const working = isInlineReference ? TARGET_SECONDS / 10 : TARGET_SECONDS;
  // With a target below the latency, every tile would seem too slow, and they would shrink to nothing.
  const latency = latencyOf(engine.backend);
  const target = working + 2 * latency.seconds;
  let size = target / worstPerStart;
  let next = 0;
  const pause = pausing(signal, working);

  const nextCount = (): number => {
    const left = total - next;
    // Tiles get smaller towards the end, so that the threads finish together.
    const share = engine.concurrency > 1 ? Math.max(left / engine.concurrency, size / 4) : total;
    const multiples = Math.max(1, Math.floor(Math.min(size, most, share) / least));
    return Math.min(left, least * multiples);
  };
  const takeTiles = async (): Promise<void> => {
    while (next < total) {
      signal?.throwIfAborted();
      const first = next;
      const count = nextCount();
      next += count;
      const began = performance.now();
      const room = into && partOf(into, first, first + count);
      const spare = isInPlace ? undefined : spares.pop();
      const fates = await engine.run({ ...cutTile(starts, first, count, roots), into: room, spare }, signal);
      const seconds = (performance.now() - began) / 1000;
      if (isGpu(engine.backend) && count <= least) latency.note(seconds);
      size = Math.min(MAX_GROWTH * size, most, (inQueue * count * target) / seconds);
      store(fates, first);
      const { buffer } = fates.ends ?? fates.label;
      if (buffer !== into?.label.buffer && spares.length < engine.concurrency) spares.push(buffer as ArrayBuffer);
      if (engine.concurrency === 1) await pause();
    }
  };
  try {
    await Promise.all(Array.from({ length: engine.concurrency }, takeTiles));
  } finally {
    // If one tile has failed, this keeps the other loops from taking more.
    next = total;
  }
  signal?.throwIfAborted();
}

/** The tile has only the coordinates that it needs, since they are copied to the device. */
function cutTile(starts: Starts, first: number, count: number, roots: readonly Point[]): Tile {
  const perRow = starts.isGrid ? starts.x.length : 1;
  const rows = sliceStarts(starts, Math.floor(first / perRow), Math.ceil((first + count) / perRow));
  return { starts: rows, first: first % perRow, count, roots };
}
