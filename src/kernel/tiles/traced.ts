import type { CpuThreads } from "../backends/cpu/threads.ts";
import type { Fates, PackedFates, TileFates } from "../backends/engine.ts";
import { addTotal, countTotals, type Totals } from "../backends/totals.ts";
import { CHORE_PIXELS, inParts } from "./chores.ts";

/** The fates of some starts as they come in, with their totals kept in step. */
export class Traced<Room extends PackedFates = PackedFates> {
  readonly label: Room["label"];
  readonly iterations: Room["iterations"];
  readonly totals: Totals = new Map();
  private readonly threads: CpuThreads;

  constructor(threads: CpuThreads, { label, iterations }: Room) {
    this.threads = threads;
    this.label = label;
    this.iterations = iterations;
  }

  /** Room for a sample, whose labels and counts are compared and mapped as plain numbers. */
  static wide(threads: CpuThreads, count: number): Traced<Fates> {
    return new Traced(threads, { label: new Int32Array(count), iterations: new Int32Array(count) });
  }

  /** Takes a tile's result, unless the engine has written it in place. Its labels are rows of `table`. */
  store(tile: TileFates, first: number, table: readonly number[]): void {
    for (const [row, { pixels, iterations }] of tile.totals ?? countTotals(tile.label, tile.iterations))
      addTotal(this.totals, row < 0 ? row : table[row], pixels, iterations);
    if (tile.label.buffer === this.label.buffer) return;
    this.label.set(tile.label, first);
    this.iterations.set(tile.iterations, first);
  }

  /** Gives each label of a root its entry in `numbers`. The totals are left as they are. */
  async relabel(numbers: readonly number[]): Promise<void> {
    if (numbers.every((number, label) => number === label)) return;
    await inParts(this.label.length, CHORE_PIXELS, (from, to) =>
      this.threads.chore("relabel", this.label, this.label.subarray(from, to), numbers),
    );
  }

  replace(pixel: number, label: number, iterations: number): void {
    addTotal(this.totals, this.label[pixel], -1, -this.iterations[pixel]);
    addTotal(this.totals, label, 1, iterations);
    this.label[pixel] = label;
    this.iterations[pixel] = iterations;
  }

  /** Gives some pixels the fates of a second run. With a `table`, its labels are rows of that. */
  replaceAll(pixels: ArrayLike<number>, redone: TileFates, table?: readonly number[]): void {
    const numberOf = (row: number): number => (row < 0 || !table ? row : table[row]);
    const earlier = { label: new Int32Array(pixels.length), iterations: new Int32Array(pixels.length) };
    for (let k = 0; k < pixels.length; k++) {
      const pixel = pixels[k];
      earlier.label[k] = this.label[pixel];
      earlier.iterations[k] = this.iterations[pixel];
      this.label[pixel] = numberOf(redone.label[k]);
      this.iterations[pixel] = redone.iterations[k];
    }
    for (const [label, total] of countTotals(earlier.label, earlier.iterations))
      addTotal(this.totals, label, -total.pixels, -total.iterations);
    for (const [row, total] of redone.totals ?? countTotals(redone.label, redone.iterations))
      addTotal(this.totals, numberOf(row), total.pixels, total.iterations);
  }

  /** Yields the pixels that have one of these outcomes, in lists of a bounded length. */
  async *pixelsWith(outcomes: readonly number[]): AsyncGenerator<Int32Array> {
    const count = outcomes.reduce((sum, label) => sum + (this.totals.get(label)?.pixels ?? 0), 0);
    if (count === 0) return;
    // A few are listed all at once, so that there is enough of them to keep the threads busy.
    const stretch = count <= CHORE_PIXELS ? this.label.length : CHORE_PIXELS;
    for (let first = 0; first < this.label.length; first += stretch) {
      const labels = this.label.subarray(first, first + stretch);
      const lists = await inParts(labels.length, CHORE_PIXELS, (from, to) =>
        this.threads.chore("findOutcomes", labels, labels.subarray(from, to), outcomes, first + from),
      );
      const pixels = joined(lists);
      if (pixels.length > 0) yield pixels;
    }
  }
}

function joined(lists: readonly Int32Array[]): Int32Array {
  const whole = new Int32Array(lists.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const list of lists) {
    whole.set(list, at);
    at += list.length;
  }
  return whole;
}
