import { Recent } from "../../../recent.ts";
import { answerHostCall, MAX_HOST_ARGUMENTS } from "../cpu/host-calls.ts";
import { type Floats, floatsOf, type PlainTile, type Program } from "../cpu/program.ts";
import { firstRoundLength } from "../cpu/round-lengths.ts";
import { fatesFor, onlyMarks, type TileFates } from "../engine.ts";
import { addTotal, FIRST_LABEL, type Totals } from "../totals.ts";
import { MAX_LANES, SIZES, type SizeName } from "./layout.ts";
import type { Library } from "./toolchain.ts";

/** The little that is used of the package koffi, which is optional and so cannot lend its types. */
interface Koffi {
  load(path: string): KoffiLibrary;
  proto(result: string, parameters: readonly string[]): unknown;
  pointer(type: unknown): unknown;
}

interface KoffiLibrary {
  func(name: string, result: string, parameters: readonly unknown[]): (...args: unknown[]) => number;
  unload(): void;
}

const KEPT_LIBRARIES = 32;

/** Even a repeated import takes as long as a small tile. */
const loaders = new Map<string, Koffi>();

/** A built kernel, loaded on this thread. */
export class NativeKernel {
  private static readonly loaded = new Recent<NativeKernel>(KEPT_LIBRARIES, (kernel) => kernel.library.unload());
  private readonly library: KoffiLibrary;
  private readonly call: (...args: unknown[]) => void;
  private readonly memory: Uint8Array;
  private marks = new Int32Array();

  /** Runs a tile on the calling thread. Throws if the library cannot be loaded. */
  static async run({ path, loader }: Library, program: Program, tile: PlainTile): Promise<TileFates> {
    const koffi = loaders.get(loader) ?? ((await import(/* @vite-ignore */ loader)).default as Koffi);
    loaders.set(loader, koffi);
    return NativeKernel.loaded.get(path, () => new NativeKernel(koffi, path)).run(program, tile);
  }

  private constructor(koffi: Koffi, path: string) {
    const hostCall = koffi.pointer(koffi.proto("void", ["int", "int", "int"]));
    this.library = koffi.load(path);
    this.call = this.library.func("run", "void", [...Array(9).fill("void *"), hostCall]);
    this.memory = new Uint8Array(this.library.func("work_bytes", "int", [])());
  }

  private run(program: Program, tile: PlainTile): TileFates {
    const { word, fixed, roots, quadrature } = program;
    const { markedIterations } = program;
    const fates = markedIterations
      ? this.roomForMarks(tile.count * markedIterations)
      : fatesFor(tile, program.withEnds);
    const sizes = sizesOf(program, tile, fates);
    const values = floatsOf(word, [fixed, roots.flat(), quadrature.flat()]);
    const totals = new BigInt64Array(2 * (roots.length + 1 - FIRST_LABEL));
    const exchange: Floats = floatsOf(word, [new Float64Array(MAX_HOST_ARGUMENTS * MAX_LANES)]);
    const host = (index: number, parts: number, lanes: number): void => answerHostCall(exchange, index, parts, lanes);
    const { label, iterations, ends = null } = fates;
    const columns = floatsOf(word, tile.columns);
    this.call(sizes, values, columns, label, iterations, ends, totals, this.memory, exchange, host);
    if (markedIterations) return onlyMarks(this.marks.slice(0, Number(totals[0])));
    return { ...fates, totals: totalsOf(totals) };
  }

  /** The kernel lists its marks in the place of the labels. Few are used as a rule, so the room is kept for the next tile. */
  private roomForMarks(most: number): TileFates {
    if (this.marks.length < most) this.marks = new Int32Array(most);
    return { label: this.marks, iterations: new Int32Array() };
  }
}

function sizesOf(program: Program, tile: PlainTile, { label, iterations }: TileFates): Int32Array {
  const [x, y] = tile.columns;
  const sizes: Record<SizeName, number> = {
    FIRST: tile.first,
    COUNT: tile.count,
    WIDTH: x.length,
    HEIGHT: y.length,
    IS_GRID: tile.isGrid ? 1 : 0,
    FIXED: program.fixed.length,
    ROOTS: program.roots.length,
    QUADRATURE: program.quadrature.length,
    MAX_ITER: program.maxIter,
    FIRST_ROUND: firstRoundLength(program.maxIter),
    LABEL_BYTES: label.BYTES_PER_ELEMENT,
    COUNT_BYTES: iterations.BYTES_PER_ELEMENT,
    MARKED: program.markedIterations ?? 0,
  };
  return Int32Array.from(SIZES, (name) => sizes[name]);
}

/** The kernel keeps two numbers for each label: its starts, and the sum of their iterations. */
function totalsOf(pairs: BigInt64Array): Totals {
  const totals: Totals = new Map();
  for (let k = 0; k < pairs.length; k += 2)
    if (pairs[k] > 0) addTotal(totals, FIRST_LABEL + k / 2, Number(pairs[k]), Number(pairs[k + 1]));
  return totals;
}
