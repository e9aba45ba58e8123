// What WebGPU and WebGL2 have in common for a picture that stays on the device: fragment shaders over textures of words.

import type { Size } from "../../../scene/view.ts";
import type { Kernel } from "../../compile/kernel.ts";
import type { Area, Offset } from "../../tiles/area.ts";

/** The passes of shaders/sheet-chores.wgsl, by what each gives: a colour, a word of a sheet, or four words for the host. */
export const CHORES = {
  paint: "color",
  shift: "word",
  replace: "word",
  total: "answer",
  find: "answer",
  gather: "answer",
} as const;

export type Chore = keyof typeof CHORES;
export type Output = (typeof CHORES)[Chore];

/** What every device allows a texture each way. The shaders have it too. */
export const TABLE_WIDTH = 2048;

/** What a pass reads. */
export interface Inputs<Texture> {
  readonly header: Int32Array<ArrayBuffer>;
  readonly table?: Texture;
  readonly sheet?: Texture;
}

/** Commands are carried out in order, and only `ask` brings anything back to the host. */
export interface Passes<Texture = unknown, Program = unknown> {
  readonly largestSide: number;
  readonly chores: Readonly<Record<Chore, Program>>;
  isLost(): boolean;
  compile(kernel: Kernel): Promise<Program>;
  /** A texture of these words, or of zeros. */
  createTexture(size: Size, words?: Uint32Array<ArrayBuffer>): Texture;
  destroy(texture: Texture): void;
  draw(program: Program, inputs: Inputs<Texture>, target: Texture, area: Area): void;
  /** Draws on a canvas, and takes its picture off it. */
  present(program: Program, inputs: Inputs<Texture>, size: Size): ImageBitmap;
  /** Gives four words for each fragment, row by row. */
  ask(program: Program, inputs: Inputs<Texture>, size: Size): Promise<Uint32Array>;
  /** Resolves when all the commands so far have been carried out. */
  finished(): Promise<void>;
}

/** The fields of `Header` in shaders/sheet.wgsl. */
export interface Header {
  readonly maxIter: number;
  readonly countBits: number;
  readonly listed?: number;
  /** Where the roots begin and how many rows they have, and then the same of the quadrature. */
  readonly tables?: readonly number[];
  readonly offset?: Offset;
  readonly size?: Size;
  /** The origin, the steps and the kernel's uniforms. */
  readonly floats?: readonly number[];
}

const INTEGERS = 12;
/** A chore has room for the origin, the three steps and one vector of uniforms. */
const LEAST_FLOATS = 20;

export function packHeader(header: Header): Int32Array<ArrayBuffer> {
  const { maxIter, countBits, listed = 0, tables = [0, 0, 0, 0], offset = [0, 0], size = [0, 0], floats = [] } = header;
  const words = new Int32Array(INTEGERS + Math.max(LEAST_FLOATS, floats.length));
  words.set([0, maxIter, countBits, listed, ...tables, ...offset, ...size]);
  new Float32Array(words.buffer).set(floats, INTEGERS);
  return words;
}

/** Lays a list of words out in the rows of a texture. */
export function createTable<Texture>(passes: Passes<Texture>, words: ArrayLike<number>): Texture {
  const rows = Math.max(1, Math.ceil(words.length / TABLE_WIDTH));
  const padded = new Uint32Array(TABLE_WIDTH * rows);
  padded.set(words);
  return passes.createTexture([TABLE_WIDTH, rows], padded);
}

/** Makes a program for each chore. */
export async function compileChores<Program>(
  compile: (chore: Chore, output: Output) => Program | Promise<Program>,
): Promise<Record<Chore, Program>> {
  const names = Object.keys(CHORES) as Chore[];
  const entries = await Promise.all(names.map(async (chore) => [chore, await compile(chore, CHORES[chore])]));
  return Object.fromEntries(entries);
}
