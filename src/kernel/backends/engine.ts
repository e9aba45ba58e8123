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
  /** The final place of its labels and counts, which the engine may write straight into. */
  readonly into?: PackedFates;
  /** The memory of an earlier tile's result, which the engine may take over. Fresh memory costs as much as a cheap kernel. */
  readonly spare?: ArrayBuffer;
}

export type Labels = Int8Array | Int32Array;
export type Counts = Uint8Array | Int32Array;

/** For each start: the index of its root or one of the `OUTCOMES`, and the iterations that it took. */
export interface PackedFates {
  readonly label: Labels;
  readonly iterations: Counts;
}

/** The same in arrays that hold any label and any count. */
export interface Fates extends PackedFates {
  readonly label: Int32Array;
  readonly iterations: Int32Array;
}

export interface TileFates extends PackedFates {
  /** If the task asks for them: x and y of where each orbit without a root ended, with x NaN unless a root may be there. */
  readonly ends?: Float64Array;
  /** What `candidatesIn` gives, if the engine has looked already. */
  readonly candidates?: Int32Array;
  /** The sums by label, if the engine has counted them already. */
  readonly totals?: Totals;
  /** If the recipe asks for them: the numbers that the orbits have listed on their way, in any order. */
  readonly marks?: Int32Array;
}

export const onlyMarks = (marks: Int32Array): TileFates => ({
  label: new Int32Array(),
  iterations: new Int32Array(),
  marks,
});

/** Room for a tile's result. What has no final place yet is all in one buffer. */
export function fatesFor({ count, into, spare }: Pick<Tile, "count" | "into" | "spare">, withEnds: boolean): TileFates {
  if (into && !withEnds) return into;
  const integerBytes = into ? 0 : count * Int32Array.BYTES_PER_ELEMENT;
  const endBytes = withEnds ? 2 * count * Float64Array.BYTES_PER_ELEMENT : 0;
  const bytes = 2 * integerBytes + endBytes;
  const buffer = spare && spare.byteLength >= bytes ? spare : new ArrayBuffer(nextPowerOfTwo(bytes));
  return {
    label: into?.label ?? new Int32Array(buffer, 0, count),
    iterations: into?.iterations ?? new Int32Array(buffer, integerBytes, count),
    ends: withEnds ? new Float64Array(buffer, 2 * integerBytes, 2 * count) : undefined,
  };
}

/** The orbits that have no root's label, but ended where a root may be. */
export function candidatesIn({ label, ends }: TileFates): Int32Array {
  const found: number[] = [];
  for (let k = 0; ends && k < label.length; k++) if (label[k] < 0 && !Number.isNaN(ends[2 * k])) found.push(k);
  return new Int32Array(found);
}

/** Buffers come in these sizes, so that one tile's buffer is likely to fit the next. */
export const nextPowerOfTwo = (size: number): number => 2 ** Math.ceil(Math.log2(size));

const GPU_NAMES = ["webgpu", "webgl", "gpujs"] as const;
export type GpuName = (typeof GPU_NAMES)[number];

export type BackendName = GpuName | "native" | "wasm" | "reference";

export type AnyPrecision = Precision | "multiprecision";

export interface Whereabouts {
  readonly backend: BackendName;
  readonly device: string;
  readonly warning?: string;
}

export const whereaboutsOf = (engine: Engine): Whereabouts => engine.current?.() ?? engine;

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
  /** For an engine that may move to another device: where it is now, and what the user should know of that. */
  current?(): Whereabouts;
  /** Tells it of coming work, by its estimated time, so that it can get a faster kernel ready. */
  expect?(seconds: number): Promise<void>;
  /** Whether its threads write a tile straight into shared memory, so that a large tile costs no memory. */
  readonly writesInPlace?: boolean;
  /** How many tiles it works on at once. */
  readonly concurrency: number;
  /** A rough time for one iteration of one start. */
  secondsPerIteration(rootCount: number): number;
  /** The size beyond which a tile costs more for each start, if there is one. */
  bestTile?(rootCount: number): number;
  /** An engine that keeps tiles waiting may drop them once the signal has fired. */
  run(tile: Tile, signal?: AbortSignal): Promise<TileFates>;
}

/** A back end that was asked for by name cannot run here. */
export class DeviceError extends Error {
  override readonly name = "DeviceError";
}

/** The machine may well have a GPU, so the user should hear why `auto` does without it. */
export class UnusableGpuError extends DeviceError {}

/** One kernel twice: `inline` for work that is not worth starting threads, and `threaded` for the rest. */
export interface Engines {
  readonly inline: Engine;
  readonly threaded: Engine;
}

export const isGpu = (backend: string): backend is GpuName => GPU_NAMES.some((name) => name === backend);
