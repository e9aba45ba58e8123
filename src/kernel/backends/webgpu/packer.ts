import pack from "../../../../shaders/pack.wgsl?raw";
import type { TileFates } from "../engine.ts";
import { countBits } from "../gpu/fate-words.ts";
import type { Job } from "../gpu/job.ts";
import { LABELS_AT_ONCE, type Packing, packingOf, takePacked } from "../gpu/packing.ts";

/** So many orbits make a row of totals. Their sum of iterations fits a word, up to the highest limit that a scene can set. */
const STRETCH = 256;
const WORKGROUP_SIZE = 64;
const WORD_BYTES = 4;
const VECTOR_BYTES = 16;

export const packerWgsl = ({ bytes }: Packing): string =>
  `const IN_BYTES = ${bytes === 1};\nconst STRETCH = ${STRETCH}u;\n${pack}`;

/** Where shaders/pack.wgsl puts the parts of one tile, in bytes. The labels come first. */
export class PackedLayout {
  readonly packing: Packing;
  readonly workgroups: readonly [x: number, y: number];
  readonly length: number;
  private readonly job: Job;
  private readonly iterations: number;
  private readonly pixelTable: number;
  private readonly iterationTable: number;

  constructor(job: Job) {
    this.job = job;
    this.packing = packingOf(job);
    const { bytes, columns } = this.packing;
    const { count } = job.tile;
    this.workgroups = [Math.ceil(count / (STRETCH * WORKGROUP_SIZE)), columns / LABELS_AT_ONCE];
    const arrayBytes = VECTOR_BYTES * Math.ceil((bytes * count) / VECTOR_BYTES);
    const tableBytes = WORD_BYTES * columns * WORKGROUP_SIZE * this.workgroups[0];
    this.iterations = arrayBytes;
    this.pixelTable = 2 * arrayBytes;
    this.iterationTable = this.pixelTable + tableBytes;
    this.length = this.iterationTable + tableBytes;
  }

  /** The fields of the shader's `Layout`, in its order. */
  header(): Uint32Array<ArrayBuffer> {
    const fields = {
      count: this.job.tile.count,
      count_bits: countBits(this.job.maxIter),
      row_length: (WORD_BYTES * this.packing.columns) / VECTOR_BYTES,
      iterations: this.iterations / VECTOR_BYTES,
      pixel_table: this.pixelTable / VECTOR_BYTES,
      iteration_table: this.iterationTable / VECTOR_BYTES,
    };
    return Uint32Array.from(Object.values(fields));
  }

  /** The result is undefined if an orbit is still running. */
  take(mapped: ArrayBuffer): TileFates | undefined {
    const tableLength = (this.iterationTable - this.pixelTable) / WORD_BYTES;
    const packed = {
      label: new Uint8Array(mapped, 0, this.iterations),
      iterations: new Uint8Array(mapped, this.iterations, this.iterations),
      pixelTable: new Uint32Array(mapped, this.pixelTable, tableLength),
      iterationTable: new Uint32Array(mapped, this.iterationTable, tableLength),
    };
    return takePacked(packed, this.job, this.packing);
  }
}
