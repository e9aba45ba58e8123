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

export interface Fates {
  readonly label: Int32Array;
  readonly iterations: Int32Array;
}

export interface TileFates extends Fates {
  /** If the task asks for them: x and y of where each orbit without a root ended, with x NaN unless a root may be there. */
  readonly ends?: Float64Array;
  /** If the engine has counted them already. */
  readonly totals?: Totals;
}

/** Room for a tile's result, all in one buffer. */
export function fatesFor({ count, spare }: Pick<Tile, "count" | "spare">, withEnds: boolean): TileFates {
  const bytes = count * (withEnds ? 24 : 8);
  const buffer = spare && spare.byteLength >= bytes ? spare : new ArrayBuffer(2 ** Math.ceil(Math.log2(bytes)));
  const [label, iterations] = [0, 4 * count].map((offset) => new Int32Array(buffer, offset, count));
  return { label, iterations, ends: withEnds ? new Float64Array(buffer, 8 * count, 2 * count) : undefined };
}

export type BackendName = "webgpu" | "webgl" | "gpujs" | "wasm" | "reference";

export type AnyPrecision = Precision | "multiprecision";

/** One task, compiled for one device. */
export interface Engine {
  readonly backend: BackendName;
  readonly device: string;
  readonly precision: AnyPrecision;
  /** In multiprecision. */
  readonly digits?: number;
  /** The first iterations, if it takes them from a few orbits in multiprecision instead of doing them for each start. */
  readonly skipped?: number;
  /** Its kernel's. */
  readonly mirrors?: readonly [x: boolean, y: boolean];
  /** If it has had to leave the device that it began on. */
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

/** One kernel for work that is not worth starting threads, and for the rest. */
export interface Engines {
  readonly inline: Engine;
  readonly threaded: Engine;
}

export const isGpu = (backend: string): backend is "webgpu" | "webgl" | "gpujs" =>
  ["webgpu", "webgl", "gpujs"].includes(backend);
