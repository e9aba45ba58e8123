// Takes a tile through a walk, on the thread that calls it.

import { OUTCOMES } from "../../../language/stop-rule.ts";
import { Recent } from "../../../recent.ts";
import type { MachineCode, PlainTile, Program, WasmModule } from "../cpu/program.ts";
import type { TileFates } from "../engine.ts";
import type { Library } from "../native/toolchain.ts";
import { countTotals } from "../totals.ts";
import { FIXED_OFFSET, PARAMETERS, VECTOR_BYTES } from "../wasm/layout.ts";
import { FIRST_RESULT, FIRST_STATE_INPUT, inputCount, STRETCHES } from "./layout.ts";

/** What a walk's tile has beyond any other. */
export interface Walk {
  readonly stateSize: number;
  readonly resultsPerPixel: number;
  /** In a grid, a stretch begins at each multiple of so many columns, whatever the tile. In a list each start is alone. */
  readonly stretch: number;
  /** Shared memory for the results, if they are for other threads. The tile then has an `into` that is shared too. */
  readonly room?: Float64Array;
}

type WalkedTile = PlainTile & { readonly walk: Walk };

export const isWalked = (tile: PlainTile): tile is WalkedTile => "walk" in tile;

export interface WalkedFates extends TileFates {
  /** Those of each pixel in turn. */
  readonly results: Float64Array;
  /** The pixels whose label is `singular`, by which a walk says that it cannot vouch for their results. */
  readonly unsure: Int32Array;
}

/** A kernel with its values and its memory. */
interface Walker {
  readonly columns: Float64Array;
  /** Takes the first so many stretches one pixel further. */
  advance(count: number): void;
}

export async function walkTile(code: MachineCode, program: Program, tile: WalkedTile): Promise<WalkedFates> {
  const { walk } = tile;
  const length = STRETCHES * (inputCount(walk) + FIRST_RESULT + walk.resultsPerPixel);
  const walker =
    code.backend === "wasm" ? wasmWalker(code, program, length) : await nativeWalker(code.library, program, length);
  const { label, iterations, results } = roomFor(tile);
  const stretches = new Stretches(tile, walk, walker);
  while (stretches.takeNext()) stretches.follow({ label, iterations, results });

  const totals = countTotals(label, iterations);
  const unsure = new Int32Array(totals.get(OUTCOMES.singular)?.pixels ?? 0);
  for (let k = 0; k < unsure.length; k++) unsure[k] = label.indexOf(OUTCOMES.singular, k > 0 ? unsure[k - 1] + 1 : 0);
  return { label, iterations, totals, results, unsure };
}

type Room = Pick<WalkedFates, "label" | "iterations" | "results">;

/** What has no place yet is all in one buffer, which a thread hands over without a copy. */
function roomFor({ count, into, walk }: WalkedTile): Room {
  if (into && walk.room) return { ...into, results: walk.room };
  const integerBytes = count * Int32Array.BYTES_PER_ELEMENT;
  const buffer = new ArrayBuffer(2 * integerBytes + count * walk.resultsPerPixel * Float64Array.BYTES_PER_ELEMENT);
  return {
    label: new Int32Array(buffer, 0, count),
    iterations: new Int32Array(buffer, integerBytes, count),
    results: new Float64Array(buffer, 2 * integerBytes),
  };
}

/** The stretches that are under way, which are a tile's next few. */
class Stretches {
  private readonly tile: PlainTile;
  private readonly walk: Walk;
  private readonly walker: Walker;
  private readonly longest: number;
  /** For each stretch: its first column, its length, and the place in the tile of its first pixel, which may be negative. */
  private readonly firstColumns = new Int32Array(STRETCHES);
  private readonly lengths = new Int32Array(STRETCHES);
  private readonly places = new Int32Array(STRETCHES);
  private count = 0;
  private nextPixel: number;

  constructor(tile: PlainTile, walk: Walk, walker: Walker) {
    this.tile = tile;
    this.walk = walk;
    this.walker = walker;
    this.longest = tile.isGrid ? walk.stretch : 1;
    this.nextPixel = tile.first - ((tile.first % tile.columns[0].length) % this.longest);
  }

  /** Returns whether there were any left. */
  takeNext(): boolean {
    const { first, count, isGrid } = this.tile;
    const [x, y] = this.tile.columns;
    const { columns } = this.walker;
    for (this.count = 0; this.count < STRETCHES && this.nextPixel < first + count; this.count++) {
      const column = this.nextPixel % x.length;
      const length = Math.min(this.longest, x.length - column, first + count - this.nextPixel);
      this.firstColumns[this.count] = column;
      this.lengths[this.count] = length;
      this.places[this.count] = this.nextPixel - first;
      columns[STRETCHES + this.count] = y[isGrid ? Math.floor(this.nextPixel / x.length) : column];
      this.nextPixel += length;
    }
    columns.fill(Number.NaN, FIRST_STATE_INPUT * STRETCHES, inputCount(this.walk) * STRETCHES);
    return this.count > 0;
  }

  follow({ label, iterations, results }: Room): void {
    const { firstColumns, lengths, places, count } = this;
    const { columns } = this.walker;
    const { resultsPerPixel } = this.walk;
    const [x] = this.tile.columns;
    const labelsAt = inputCount(this.walk) * STRETCHES;
    const resultsAt = labelsAt + FIRST_RESULT * STRETCHES;
    for (let along = 0; along < this.longest; along++) {
      // A short stretch waits at its last pixel.
      for (let k = 0; k < count; k++) columns[k] = x[firstColumns[k] + Math.min(along, lengths[k] - 1)];
      this.walker.advance(count);
      for (let k = 0; k < count; k++) {
        const place = places[k] + along;
        if (place < 0 || along >= lengths[k]) continue;
        label[place] = columns[labelsAt + k];
        iterations[place] = columns[labelsAt + STRETCHES + k];
        for (let j = 0; j < resultsPerPixel; j++)
          results[place * resultsPerPixel + j] = columns[resultsAt + j * STRETCHES + k];
      }
    }
  }
}

const KEPT_WALKS = 8;
const PAGE_BYTES = 65536;

type Exports = { memory: WebAssembly.Memory; run(...args: number[]): void };

const instances = new Recent<Exports>(KEPT_WALKS);

function wasmWalker({ module, moduleId }: WasmModule, { fixed }: Program, length: number): Walker {
  // Every module imports this function, though no walk calls it.
  const imports = { host: { call: () => undefined } };
  const instantiate = (): Exports => new WebAssembly.Instance(module, imports).exports as Exports;
  const { memory, run } = instances.get(String(moduleId), instantiate);
  const columnsAt = FIXED_OFFSET + fixed.length * VECTOR_BYTES;
  const missing = columnsAt + length * Float64Array.BYTES_PER_ELEMENT - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
  // Each value fills a vector.
  new Float64Array(memory.buffer, FIXED_OFFSET).set(fixed.flatMap((value) => [value, value]));
  const args = PARAMETERS.map((name): number => (name === "states" ? columnsAt : 0));
  return {
    columns: new Float64Array(memory.buffer, columnsAt, length),
    advance(count) {
      args[PARAMETERS.indexOf("count")] = count;
      run(...args);
    },
  };
}

interface Loaded {
  walk(fixed: Float64Array, columns: Float64Array, count: number): void;
  unload(): void;
}

const libraries = new Recent<Loaded>(KEPT_WALKS, (library) => library.unload());

/** Throws if the library cannot be loaded. */
async function nativeWalker({ path, loader }: Library, program: Program, length: number): Promise<Walker> {
  const koffi = (await import(/* @vite-ignore */ loader)).default;
  const load = (): Loaded => {
    const library = koffi.load(path);
    return { walk: library.func("walk", "void", ["void *", "void *", "int"]), unload: () => library.unload() };
  };
  const fixed = Float64Array.from(program.fixed);
  const columns = new Float64Array(length);
  return { columns, advance: (count) => libraries.get(path, load).walk(fixed, columns, count) };
}
