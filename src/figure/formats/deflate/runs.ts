/** The bytes of a pixel, which are its red, its green and its blue. */
export const PIXEL_BYTES = 3;

/** In the place of a colour, this stands for the single 0 that a PNG puts before an unfiltered row. */
export const FILTER_BYTE = -1;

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

  addFilterByte(): void {
    this.reserve(1);
    this.colors[this.count] = FILTER_BYTE;
    this.starts[this.count + 1] = this.bytes + 1;
    this.count++;
  }

  addRow(row: Int32Array): void {
    this.reserve(row.length);
    const { colors, starts, bytes } = this;
    const { length } = row;
    let { count } = this;
    let color = count > 0 ? colors[count - 1] : FILTER_BYTE;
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

  private reserve(more: number): void {
    const needed = this.count + more + 1;
    if (needed <= this.colors.length) return;
    const grown = (old: Int32Array): Int32Array<ArrayBuffer> => {
      const array = new Int32Array(2 * needed);
      array.set(old);
      return array;
    };
    this.colors = grown(this.colors);
    this.starts = grown(this.starts);
  }
}
