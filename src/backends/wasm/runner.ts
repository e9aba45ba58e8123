import { FLOAT64 } from "../../compile/evaluate.ts";
import type { Table } from "../../compile/inputs.ts";
import type { Word } from "../../compile/ir.ts";
import { Recent } from "../../recent.ts";
import { fatesFor, type Tile, type TileFates } from "../engine.ts";
import { addTotal, FIRST_LABEL, type Totals } from "../totals.ts";
import {
  FIXED_OFFSET,
  HOST_FUNCTIONS,
  MAX_INTERLEAVE,
  PARAMETERS,
  type Parameter,
  TOTAL_SHIFT,
  VECTOR_BYTES,
} from "./layout.ts";

/** A compiled kernel and its values, in a form that can be sent to another thread. */
export interface Program {
  /** Tells a thread whether it already has an instance of the module. */
  readonly moduleId: number;
  readonly module: WebAssembly.Module;
  readonly word: Word;
  readonly fixed: readonly number[];
  readonly roots: Table;
  readonly quadrature: Table;
  readonly maxIter: number;
  readonly withEnds: boolean;
  readonly words: number;
}

/** Likewise. */
export interface PlainTile extends Omit<Tile, "starts"> {
  readonly isGrid: boolean;
  /** The starts as `wordsOf` gives them, in pairs of an x and a y. */
  readonly columns: readonly Float64Array[];
}

/** Starts in one call. Engines switch to optimised code only between calls, and this much stays in the cache. */
const BATCH = 2048;
const PAGE_BYTES = 65536;
/** The most starts that a kernel takes together. */
const GROUP = 4 * MAX_INTERLEAVE;

type Exports = { memory: WebAssembly.Memory; run(...args: number[]): void };

/** Runs tiles on the thread that calls it. */
export class Runner {
  private readonly instances = new Recent<Exports>(4);
  private floats: Float32Array | Float64Array = new Float64Array();

  run(program: Program, tile: PlainTile): TileFates {
    const { columns, isGrid, first, count } = tile;
    const { memory, run } = this.instantiate(program);
    const Floats = program.word === "f32" ? Float32Array : Float64Array;
    const width = columns[0].length;
    const { at, constants, labels, bytes } = planMemory(program, width, isGrid ? 0 : width, columns.length / 2);
    memory.grow(Math.max(0, Math.ceil((bytes - memory.buffer.byteLength) / PAGE_BYTES)));

    this.floats = new Floats(memory.buffer);
    const lanes = VECTOR_BYTES / Floats.BYTES_PER_ELEMENT;
    for (const [k, value] of constants.entries()) this.floats.fill(value, k * lanes, (k + 1) * lanes);
    const [endX, endY] = [at.endX, at.endY].map((address) => new Floats(memory.buffer, address));
    const coordinates = Array.from({ length: columns.length / 2 }, (_, pair) => {
      const [xs, ys] = columns.slice(2 * pair);
      const [x, y] = [at.x, at.y].map((address) => new Floats(memory.buffer, address + pair * at.lowOffset));
      // The spare lanes of the last group repeat the last start, so that they end when it does.
      x.fill(xs[width - 1], width, width + GROUP).set(xs);
      if (!isGrid) y.fill(ys[width - 1], width, width + GROUP).set(ys);
      return { y, ys };
    });
    const [label, iterations] = [at.label, at.iterations].map((address) => new Int32Array(memory.buffer, address));
    const packed = new BigUint64Array(memory.buffer, at.totals + 8 * FIRST_LABEL, labels).fill(0n);

    const fates = fatesFor(tile, program.withEnds);
    const yStride = isGrid ? 0 : Floats.BYTES_PER_ELEMENT;
    const values = { ...at, count, yStride, maxIter: program.maxIter };
    const fixedArguments = PARAMETERS.slice(3).map((name) => values[name]);
    for (let done = 0; done < count; ) {
      const column = (first + done) % width;
      const size = Math.min(BATCH, count - done, width - column);
      if (isGrid) for (const { y, ys } of coordinates) y.fill(ys[Math.floor((first + done) / width)], 0, GROUP);
      run(size, at.x + column * Floats.BYTES_PER_ELEMENT, at.y + column * yStride, ...fixedArguments);
      fates.label.set(label.subarray(0, size), done);
      fates.iterations.set(iterations.subarray(0, size), done);
      for (let k = 0; fates.ends && k < size; k++) {
        fates.ends[2 * (done + k)] = endX[k];
        fates.ends[2 * (done + k) + 1] = endY[k];
      }
      done += size;
    }
    return { ...fates, totals: unpack(packed) };
  }

  private instantiate({ module, moduleId }: Program): Exports {
    const host = { call: (index: number, parts: number): void => this.callHost(index, parts) };
    return this.instances.get(String(moduleId), () => new WebAssembly.Instance(module, { host }).exports as Exports);
  }

  private callHost(index: number, parts: number): void {
    const { floats } = this;
    const lanes = VECTOR_BYTES / floats.BYTES_PER_ELEMENT;
    for (let lane = 0; lane < lanes; lane++) {
      const args = Array.from({ length: parts }, (_, k) => floats[k * lanes + lane]);
      [floats[lane], floats[lanes + lane]] = FLOAT64.call(HOST_FUNCTIONS[index], args);
    }
  }
}

interface MemoryPlan {
  readonly at: Record<Exclude<Parameter, "count" | "yStride" | "maxIter">, number>;
  readonly constants: readonly number[];
  readonly labels: number;
  readonly bytes: number;
}

/** `constants` fill one vector each, from address 0. Every other entry gets 8 bytes, whatever its type. */
function planMemory(program: Program, xs: number, ys: number, pairs: number): MemoryPlan {
  const constants: number[] = [...Array(FIXED_OFFSET / VECTOR_BYTES).fill(0), ...program.fixed];
  const table = (rows: Table): number[] => {
    const start = constants.length * VECTOR_BYTES;
    return [start, constants.push(...rows.flat()) * VECTOR_BYTES];
  };
  const [[quadrature, quadratureEnd], [rootsStart, rootsEnd]] = [table(program.quadrature), table(program.roots)];
  let bytes = rootsEnd;
  const reserve = (entries: number): number => {
    bytes += 8 * (entries + GROUP);
    return bytes - 8 * (entries + GROUP);
  };
  const [label, iterations, endX, endY] = [BATCH, BATCH, BATCH, BATCH].map(reserve);
  const [x, y] = [xs, ys].map(reserve);
  const lowOffset = bytes - x;
  bytes += (pairs - 1) * lowOffset;
  const labels = program.roots.length - FIRST_LABEL;
  const totals = reserve(labels) - 8 * FIRST_LABEL;
  const tables = { roots: rootsStart, rootsEnd, quadrature, quadratureEnd };
  return {
    at: { x, y, lowOffset, variedOffset: program.words * lowOffset, label, iterations, endX, endY, totals, ...tables },
    constants,
    labels,
    bytes,
  };
}

function unpack(packed: BigUint64Array): Totals {
  const totals: Totals = new Map();
  packed.forEach((word, k) => {
    if (word)
      addTotal(totals, k + FIRST_LABEL, Number(word >> BigInt(TOTAL_SHIFT)), Number(BigInt.asUintN(TOTAL_SHIFT, word)));
  });
  return totals;
}
