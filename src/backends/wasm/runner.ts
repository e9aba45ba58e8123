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
const BATCH = 512;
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
    const lanes = VECTOR_BYTES / Floats.BYTES_PER_ELEMENT;
    const rows = (table: readonly Point[]): number[] => table.flatMap((row, index) => [...row, index]);
    const repeated = [
      ...Array(FIXED_OFFSET / VECTOR_BYTES).fill(0),
      ...program.fixed,
      ...rows(program.quadrature),
      ...rows(roots),
    ];

    const labels = roots.length - FIRST_LABEL;
    const rootsEnd = repeated.length * VECTOR_BYTES;
    const quadratureEnd = rootsEnd - rows(roots).length * VECTOR_BYTES;
    const array = (k: number): number => rootsEnd + k * (BATCH + GROUP) * 8;
    const args: Record<Parameter, number> = {
      count: 0,
      totals: array(6) - 8 * FIRST_LABEL,
      maxIter: program.maxIter,
      ...{ x: array(0), y: array(1), endX: array(2), endY: array(3), label: array(4), iterations: array(5) },
      ...{ quadrature: quadratureEnd - rows(program.quadrature).length * VECTOR_BYTES, quadratureEnd },
      ...{ roots: quadratureEnd, rootsEnd },
    };
    memory.grow(Math.max(0, Math.ceil((array(6) + 8 * labels - memory.buffer.byteLength) / PAGE_BYTES)));
    this.floats = new Floats(memory.buffer);
    repeated.forEach((value, k) => void this.floats.fill(value, k * lanes, (k + 1) * lanes));

    const [x, y, endX, endY] = [args.x, args.y, args.endX, args.endY].map(
      (at) => new Floats(memory.buffer, at, BATCH + GROUP),
    );
    const [label, iterations] = [args.label, args.iterations].map((at) => new Int32Array(memory.buffer, at, BATCH));
    const packed = new BigUint64Array(memory.buffer, array(6), labels).fill(0n);
    const addresses = PARAMETERS.slice(1).map((name) => args[name]);
    const fates = fatesFor(tile, program.withEnds);
    const { ends } = fates;
    const width = starts.x.length;
    for (let done = 0; done < count; ) {
      const column = (first + done) % width;
      const size = Math.min(BATCH, count - done, width - column);
      x.set(starts.x.subarray(column, column + size));
      if (starts.isGrid) y.fill(starts.y[Math.floor((first + done) / width)], 0, size);
      else y.set(starts.y.subarray(column, column + size));
      // The spare lanes of the last group repeat the last start, so that they end when it does.
      for (const axis of [x, y]) axis.fill(axis[size - 1], size, size + GROUP);
      run(size, ...addresses);
      fates.label.set(label.subarray(0, size), done);
      fates.iterations.set(iterations.subarray(0, size), done);
      for (let k = 0; ends && k < size; k++) {
        ends[2 * (done + k)] = endX[k];
        ends[2 * (done + k) + 1] = endY[k];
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

function unpack(packed: BigUint64Array): Totals {
  const totals: Totals = new Map();
  packed.forEach((word, k) => {
    if (word)
      addTotal(totals, k + FIRST_LABEL, Number(word >> BigInt(TOTAL_SHIFT)), Number(BigInt.asUintN(TOTAL_SHIFT, word)));
  });
  return totals;
}
