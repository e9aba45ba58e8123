import type { Table } from "../../compile/inputs.ts";
import { FORMATS } from "../../compile/ir.ts";
import type { Kernel, Target } from "../../compile/kernel.ts";
import type { Tile, TileFates } from "../engine.ts";
import { type Starts, wordsOf } from "../starts.ts";

/** A tile, with all that a shader needs for it. */
export interface Job {
  readonly kernel: Kernel;
  readonly tile: Tile;
  /** Padded to whole vectors. */
  readonly uniforms: Float32Array<ArrayBuffer>;
  readonly roots: Table;
  readonly quadrature: Table;
  readonly maxIter: number;
  readonly withEnds: boolean;
  /** The most iterations that one invocation may do. */
  readonly round: number;
  /** For each start, if the shader is a recipe's. */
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
  readonly backend: "webgpu" | "webgl" | "gpujs";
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
  /** Where each part lies. The numbers that `packData` is given come first. */
  readonly at: { readonly roots: number; readonly quadrature: number };
}

export const startWords = ({ kernel }: Job, starts: Starts): Float64Array[] =>
  wordsOf(starts, FORMATS[kernel.precision]);

/** Some numbers and the job's tables, in one array. */
export function packData({ roots, quadrature }: Job, first: readonly ArrayLike<number>[]): Packed {
  const parts = [...first, roots.flat(), quadrature.flat()];
  const offsets = [0];
  for (const part of parts) offsets.push(offsets[offsets.length - 1] + part.length);
  const data = new Float32Array(offsets[parts.length]);
  for (const [k, part] of parts.entries()) data.set(part, offsets[k]);
  return { data, at: { roots: offsets[first.length], quadrature: offsets[first.length + 1] } };
}
