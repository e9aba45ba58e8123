import type { Point } from "../../numbers/point.ts";
import type { Precision } from "../compile/ir.ts";
import type { Starts } from "./starts.ts";
import type { Totals } from "./totals.ts";

/** A run of consecutive starts, and the roots to look out for. */
export interface Tile {
  readonly starts: Starts;
  readonly first: number;
  readonly count: number;
  readonly roots: readonly Point[];
  /** The memory of an earlier tile's result, which the engine may take over. Fresh memory costs as much as a cheap kernel. */
  readonly spare?: ArrayBuffer;
}

/** For each start: the index of its root or one of the `OUTCOMES`, and the iterations that it took. */
export interface Fates {
  readonly label: Int32Array;
  readonly iterations: Int32Array;
}

export interface TileFates extends Fates {
  /** If the task asks for them: x and y of where each orbit without a root ended, with x NaN unless a root may be there. */
  readonly ends?: Float64Array;
  /** The sums by label, if the engine has counted them already. */
  readonly totals?: Totals;
}

/** Room for a tile's result, all in one buffer. */
export function fatesFor({ count, spare }: Pick<Tile, "count" | "spare">, withEnds: boolean): TileFates {
  const integerBytes = count * Int32Array.BYTES_PER_ELEMENT;
  const endBytes = withEnds ? 2 * count * Float64Array.BYTES_PER_ELEMENT : 0;
  const bytes = 2 * integerBytes + endBytes;
  const buffer = spare && spare.byteLength >= bytes ? spare : new ArrayBuffer(nextPowerOfTwo(bytes));
  return {
    label: new Int32Array(buffer, 0, count),
    iterations: new Int32Array(buffer, integerBytes, count),
    ends: withEnds ? new Float64Array(buffer, 2 * integerBytes, 2 * count) : undefined,
  };
}

/** Buffers come in these sizes, so that one tile's buffer is likely to fit the next. */
export const nextPowerOfTwo = (size: number): number => 2 ** Math.ceil(Math.log2(size));

export type GpuName = "webgpu" | "webgl" | "gpujs";

export type BackendName = GpuName | "wasm" | "reference";

export type AnyPrecision = Precision | "multiprecision";

/** One task, compiled for one device. */
export interface Engine {
  readonly backend: BackendName;
  readonly device: string;
  readonly precision: AnyPrecision;
  /** The decimal digits that it works with, in multiprecision. */
  readonly digits?: number;
  /** The first iterations, if it takes them from a few orbits in multiprecision instead of doing them for each start. */
  readonly skipped?: number;
  /** For each axis, whether mirrored starts have mirrored orbits. See `Kernel.mirrors`. */
  readonly mirrors?: readonly [x: boolean, y: boolean];
  /** The engine sets this if it has had to leave the device that it began on. */
  readonly warning?: string;
  /** How many tiles it works on at once. */
  readonly concurrency: number;
  /** A rough time for one iteration of one start. */
  secondsPerIteration(rootCount: number): number;
  /** The size beyond which a tile costs more for each start, if there is one. */
  bestTile?(rootCount: number): number;
  run(tile: Tile): Promise<TileFates>;
}

/** A back end that was asked for by name cannot run here. */
export class DeviceError extends Error {
  override readonly name = "DeviceError";
}

/** One kernel twice: `inline` for work that is not worth starting threads, and `threaded` for the rest. */
export interface Engines {
  readonly inline: Engine;
  readonly threaded: Engine;
}

export const isGpu = (backend: string): backend is GpuName => ["webgpu", "webgl", "gpujs"].includes(backend);
