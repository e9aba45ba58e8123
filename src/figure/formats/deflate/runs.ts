/** The bytes of a pixel, which are its red, its green and its blue. */
export const PIXEL_BYTES = 3;

/** A run of this colour is zeros, of any number. It takes in the 0 that a PNG puts before a row for "no filter". */
export const ZEROS = 0;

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
    this.addBytes(ZEROS, 1);
  }

  add(color: number, pixels: number): void {
    this.addBytes(color, PIXEL_BYTES * pixels);
  }

  addRow(row: Int32Array): void {
    this.reserve(row.length);
    const { colors, starts, bytes } = this;
    const { length } = row;
    let { count } = this;
    let color = count > 0 ? colors[count - 1] : -1;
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

  private addBytes(color: number, bytes: number): void {
    const end = this.bytes + bytes;
    if (this.count === 0 || this.colors[this.count - 1] !== color) {
      this.reserve(1);
      this.colors[this.count++] = color;
    }
    this.starts[this.count] = end;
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
