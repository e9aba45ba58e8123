import type { Fates, TileFates } from "../backends/engine.ts";
import { addTotal, countTotals, type Totals } from "../backends/totals.ts";

/** Pixels are searched so many at a time, which bounds the lists that are made of them. */
const PIECE = 2 ** 18;

/** The fates of some starts as they come in, with their totals kept in step. */
export class Traced implements Fates {
  readonly label: Int32Array;
  readonly iterations: Int32Array;
  readonly totals: Totals = new Map();

  constructor(count: number) {
    this.label = new Int32Array(count);
    this.iterations = new Int32Array(count);
  }

  /** The tile's labels are rows of `table`, which gives the roots' own numbers. */
  store(tile: TileFates, first: number, table: readonly number[]): void {
    for (const [row, { pixels, iterations }] of tile.totals ?? countTotals(tile.label, tile.iterations)) {
      addTotal(this.totals, row < 0 ? row : table[row], pixels, iterations);
    }
    this.label.set(tile.label, first);
    this.iterations.set(tile.iterations, first);
    const isRenumbered = table.some((root, row) => root !== row);
    if (isRenumbered) relabel(this.label.subarray(first, first + tile.label.length), table);
  }

  replace(pixel: number, label: number, iterations: number): void {
    addTotal(this.totals, this.label[pixel], -1, -this.iterations[pixel]);
    addTotal(this.totals, label, 1, iterations);
    this.label[pixel] = label;
    this.iterations[pixel] = iterations;
  }

  /** Yields the pixels that have one of these labels, in lists of a bounded length. */
  *pixelsWith(labels: readonly number[]): Generator<number[]> {
    const present = labels.filter((label) => this.totals.get(label)?.pixels);
    let pixels: number[] = [];
    for (let start = 0; start < this.label.length; start += PIECE) {
      const piece = this.label.subarray(start, start + PIECE);
      for (const label of present) {
        for (let k = piece.indexOf(label); k >= 0; k = piece.indexOf(label, k + 1)) pixels.push(start + k);
      }
      if (pixels.length < PIECE) continue;
      yield pixels;
      pixels = [];
    }
    yield pixels;
  }
}

/** Replaces each label of a root by its entry in `numbers`, in place. */
export function relabel(label: Int32Array, numbers: ArrayLike<number>): void {
  for (let k = 0; k < label.length; k++) if (label[k] >= 0) label[k] = numbers[label[k]];
}
