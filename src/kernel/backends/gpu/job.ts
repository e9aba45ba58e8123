import type { Table } from "../../compile/inputs.ts";
import { FORMATS } from "../../compile/ir.ts";
import type { Kernel, Target } from "../../compile/kernel.ts";
import type { GpuName, Tile, TileFates } from "../engine.ts";
import { type Starts, wordsOf } from "../starts.ts";

/** A tile, with all that a shader needs for it. */
export interface Job {
  readonly kernel: Kernel;
  readonly tile: Tile;
  /** The uniforms are padded to whole vectors. */
  readonly uniforms: Float32Array<ArrayBuffer>;
  readonly roots: Table;
  readonly quadrature: Table;
  readonly maxIter: number;
  readonly withEnds: boolean;
  /** The most iterations that one invocation may do. */
  readonly round: number;
  /** What the shader keeps of each start, if the recipe has its own loops. */
  readonly stateBytes?: number;
}

/** A device, for as long as it is not lost. */
export interface Connection {
  readonly name: string;
  readonly isSoftware: boolean;
  isLost(): boolean;
  /** Equal code is compiled once. */
  compile(code: string, kernel: Kernel): Promise<(job: Job) => Promise<TileFates>>;
}

/** What differs between WebGPU, WebGL and gpu.js. */
export interface Driver {
  readonly backend: GpuName;
  readonly target: Target;
  /** How many tiles are worth having under way. */
  readonly concurrency: number;
  /** Unless it `resumes`, the code can do only one round. */
  emit(kernel: Kernel, resumes: boolean): string;
  /** Throws a `DeviceError` that says why there is none. With `hardwareOnly` it may give up early. */
  open(hardwareOnly: boolean): Promise<Connection>;
}

export interface Packed {
  readonly data: Float32Array<ArrayBuffer>;
  /** Where each table begins in `data`. */
  readonly at: { readonly roots: number; readonly quadrature: number };
}

export const startWords = ({ kernel }: Job, starts: Starts): Float64Array[] =>
  wordsOf(starts, FORMATS[kernel.precision]);

/** Joins some arrays and then the job's tables into one array. */
export function packData(job: Job, arrays: readonly ArrayLike<number>[]): Packed {
  const roots = job.roots.flat();
  const quadrature = job.quadrature.flat();
  const rootsAt = arrays.reduce((length, array) => length + array.length, 0);
  const quadratureAt = rootsAt + roots.length;
  const data = new Float32Array(quadratureAt + quadrature.length);
  let offset = 0;
  for (const part of [...arrays, roots, quadrature]) {
    data.set(part, offset);
    offset += part.length;
  }
  return { data, at: { roots: rootsAt, quadrature: quadratureAt } };
}
