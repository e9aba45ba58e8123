import { applyHostCall } from "../../compile/evaluate.ts";
import type { Precision } from "../../compile/ir.ts";
import type { Point } from "../../numbers/point.ts";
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
  readonly precision: Precision;
  readonly fixed: readonly number[];
  readonly quadrature: readonly Point[];
  readonly maxIter: number;
  readonly withEnds: boolean;
}

/** Starts in one call. Engines switch to optimised code only between calls, and this much stays in the cache. */
const BATCH = 2048;
const PAGE_BYTES = 65536;
/** The most starts that a kernel takes together. */
const GROUP = 4 * MAX_INTERLEAVE;

/** Runs tiles on the thread that calls it. */
export class Runner {
  private moduleId = -1;
  private exports: { memory: WebAssembly.Memory; run(...args: number[]): void } | undefined;
  private floats: Float32Array | Float64Array = new Float64Array();

  run(program: Program, tile: Tile): TileFates {
    const { starts, first, count, roots } = tile;
    const { memory, run } = this.instantiate(program);
    const Floats = program.precision === "f32" ? Float32Array : Float64Array;
    const width = starts.x.length;
    const { at, constants, labels, bytes } = planMemory(program, roots, width, starts.isGrid ? 0 : width);
    memory.grow(Math.max(0, Math.ceil((bytes - memory.buffer.byteLength) / PAGE_BYTES)));

    this.floats = new Floats(memory.buffer);
    const lanes = VECTOR_BYTES / Floats.BYTES_PER_ELEMENT;
    for (const [k, value] of constants.entries()) this.floats.fill(value, k * lanes, (k + 1) * lanes);
    const [x, y, endX, endY] = [at.x, at.y, at.endX, at.endY].map((address) => new Floats(memory.buffer, address));
    const [label, iterations] = [at.label, at.iterations].map((address) => new Int32Array(memory.buffer, address));
    const packed = new BigUint64Array(memory.buffer, at.totals + 8 * FIRST_LABEL, labels).fill(0n);
    // The spare lanes of the last group repeat the last start, so that they end when it does.
    x.fill(starts.x[width - 1], width, width + GROUP).set(starts.x);
    if (!starts.isGrid) y.fill(starts.y[width - 1], width, width + GROUP).set(starts.y);

    const fates = fatesFor(tile, program.withEnds);
    const yStride = starts.isGrid ? 0 : Floats.BYTES_PER_ELEMENT;
    const values = { ...at, count, yStride, maxIter: program.maxIter };
    const fixedArguments = PARAMETERS.slice(3).map((name) => values[name]);
    for (let done = 0; done < count; ) {
      const column = (first + done) % width;
      const size = Math.min(BATCH, count - done, width - column);
      if (starts.isGrid) y.fill(starts.y[Math.floor((first + done) / width)], 0, GROUP);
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

  private instantiate({ module, moduleId }: Program): NonNullable<Runner["exports"]> {
    if (!this.exports || moduleId !== this.moduleId) {
      const host = { call: (index: number, parts: number): void => this.callHost(index, parts) };
      this.exports = new WebAssembly.Instance(module, { host }).exports as NonNullable<Runner["exports"]>;
      this.moduleId = moduleId;
    }
    return this.exports;
  }

  private callHost(index: number, parts: number): void {
    const { floats } = this;
    const lanes = VECTOR_BYTES / floats.BYTES_PER_ELEMENT;
    for (let lane = 0; lane < lanes; lane++) {
      const args = Array.from({ length: parts }, (_, k) => floats[k * lanes + lane]);
      [floats[lane], floats[lanes + lane]] = applyHostCall(HOST_FUNCTIONS[index], args);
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
function planMemory(program: Program, roots: readonly Point[], xs: number, ys: number): MemoryPlan {
  const constants: number[] = [...Array(FIXED_OFFSET / VECTOR_BYTES).fill(0), ...program.fixed];
  const table = (rows: readonly Point[]): number[] => {
    const start = constants.length * VECTOR_BYTES;
    return [start, constants.push(...rows.flatMap((row, index) => [...row, index])) * VECTOR_BYTES];
  };
  const [[quadrature, quadratureEnd], [rootsStart, rootsEnd]] = [table(program.quadrature), table(roots)];
  let bytes = rootsEnd;
  const reserve = (entries: number): number => {
    bytes += 8 * (entries + GROUP);
    return bytes - 8 * (entries + GROUP);
  };
  const [label, iterations, endX, endY, x, y] = [BATCH, BATCH, BATCH, BATCH, xs, ys].map(reserve);
  const labels = roots.length - FIRST_LABEL;
  const totals = reserve(labels) - 8 * FIRST_LABEL;
  const at = { x, y, label, iterations, endX, endY, totals, roots: rootsStart, rootsEnd, quadrature, quadratureEnd };
  return { at, constants, labels, bytes };
}

function unpack(packed: BigUint64Array): Totals {
  const totals: Totals = new Map();
  packed.forEach((word, k) => {
    if (word)
      addTotal(totals, k + FIRST_LABEL, Number(word >> BigInt(TOTAL_SHIFT)), Number(BigInt.asUintN(TOTAL_SHIFT, word)));
  });
  return totals;
}
