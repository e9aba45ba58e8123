// After the orbits, the device turns their fate words into the arrays that a plane keeps, and counts each label. The host
// then only copies. See shaders/pack.wgsl and shaders/pack.glsl.

import { fatesFor, type TileFates } from "../engine.ts";
import { addTotal, FIRST_LABEL, type Totals } from "../totals.ts";
import type { Job } from "./job.ts";

/** One invocation counts so many labels, and a table of totals has a multiple of this many columns. */
export const LABELS_AT_ONCE = 8;

export interface Packing {
  /** The size of one label, and of one iteration count. */
  readonly bytes: 1 | 4;
  /** The columns of a table of totals, which stand for the labels from `FIRST_LABEL` on. */
  readonly columns: number;
}

/** What the device gives. A row of its two tables has the totals of one stretch of the tile. */
export interface PackedTile {
  readonly label: Uint8Array;
  readonly iterations: Uint8Array;
  readonly pixelTable: Uint32Array;
  readonly iterationTable: Uint32Array;
}

export function packingOf({ roots, maxIter }: Job): Packing {
  const fitsBytes = roots.length <= 2 ** 7 && maxIter < 2 ** 8;
  const columns = LABELS_AT_ONCE * Math.ceil((roots.length - FIRST_LABEL) / LABELS_AT_ONCE);
  return { bytes: fitsBytes ? 1 : 4, columns };
}

/** Copies a tile to its place. The result is undefined if an orbit has not ended, since the device counts no such orbit. */
export function takePacked(packed: PackedTile, { tile, withEnds }: Job, packing: Packing): TileFates | undefined {
  const totals = totalsOf(packed, packing.columns);
  const ended = [...totals.values()].reduce((sum, { pixels }) => sum + pixels, 0);
  if (ended !== tile.count) return undefined;

  const fates = fatesFor(tile, withEnds);
  const { label, iterations } = packed;
  const Labels = packing.bytes === 1 ? Int8Array : Int32Array;
  const Counts = packing.bytes === 1 ? Uint8Array : Int32Array;
  fates.label.set(new Labels(label.buffer as ArrayBuffer, label.byteOffset, tile.count));
  fates.iterations.set(new Counts(iterations.buffer as ArrayBuffer, iterations.byteOffset, tile.count));
  return { label: fates.label, iterations: fates.iterations, ends: fates.ends, totals };
}

function totalsOf({ pixelTable, iterationTable }: PackedTile, columns: number): Totals {
  const totals: Totals = new Map();
  for (let column = 0; column < columns; column++) {
    const pixels = columnSum(pixelTable, column, columns);
    if (pixels > 0) addTotal(totals, FIRST_LABEL + column, pixels, columnSum(iterationTable, column, columns));
  }
  return totals;
}

function columnSum(table: Uint32Array, column: number, columns: number): number {
  let sum = 0;
  for (let at = column; at < table.length; at += columns) sum += table[at];
  return sum;
}
