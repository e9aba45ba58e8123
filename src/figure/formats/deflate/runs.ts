/** The bytes of a pixel, which are its red, its green and its blue. */
export const PIXEL_BYTES = 3;

/** A run of this colour is zeros, of any number. It takes in the 0 that a PNG puts before a row for "no filter". */
export const ZEROS = 0;

/** One row as runs, of which neighbours may have the same colour. */
export interface RowOfRuns {
  readonly colors: Int32Array;
  /** The pixel after each run. */
  readonly ends: Int32Array;
  readonly count: number;
}

/** The bytes of some rows, as runs of one colour. A plane has far fewer of those than pixels. */
export class Runs {
  /** Each run's colour, as 0xRRGGBB. */
  colors = new Int32Array(1024);
  /** The byte at which each run starts. One more entry tells where the last run ends. */
  starts = new Int32Array(1024);
  count = 0;

  get bytes(): number {
    return this.starts[this.count];
  }

  clear(): void {
    this.count = 0;
  }

  addZero(): void {
    this.reserve(1);
    const end = this.bytes + 1;
    if (this.lastColor !== ZEROS) this.colors[this.count++] = ZEROS;
    this.starts[this.count] = end;
  }

  addRuns({ colors: rowColors, ends, count: runsInRow }: RowOfRuns): void {
    this.reserve(runsInRow);
    const { colors, starts, bytes } = this;
    let { count, lastColor: color } = this;
    for (let run = 0; run < runsInRow; run++) {
      if (rowColors[run] !== color) {
        color = rowColors[run];
        colors[count++] = color;
      }
      starts[count] = bytes + PIXEL_BYTES * ends[run];
    }
    this.count = count;
  }

  addRow(row: Int32Array): void {
    this.reserve(row.length);
    const { colors, starts, bytes } = this;
    const { length } = row;
    let { count, lastColor: color } = this;
    for (let j = 0; j < length; j++) {
      if (row[j] === color) continue;
      color = row[j];
      colors[count] = color;
      starts[count] = bytes + PIXEL_BYTES * j;
      count++;
    }
    starts[count] = bytes + PIXEL_BYTES * length;
    this.count = count;
  }

  /** Before the first run it is no colour. */
  private get lastColor(): number {
    return this.count > 0 ? this.colors[this.count - 1] : -1;
  }

  private reserve(more: number): void {
    const needed = this.count + more + 1;
    if (needed > this.colors.length) this.grow(2 * needed);
  }

  private grow(length: number): void {
    const grown = (old: Int32Array): Int32Array<ArrayBuffer> => {
      const array = new Int32Array(length);
      array.set(old);
      return array;
    };
    this.colors = grown(this.colors);
    this.starts = grown(this.starts);
  }
}
