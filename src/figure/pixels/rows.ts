import type { Rgb } from "../../color.ts";

/** Gives the next row of pixels from the top, each as 0xRRGGBB. The row is good until the next call, and only to be read. */
export type NextRow = () => Int32Array;

export const packColor = ([red, green, blue]: Rgb): number => (red << 16) | (green << 8) | blue;

/** Reads rows of three bytes a pixel, which come in pieces of whole rows. */
export function rgbRows(pieces: readonly Uint8Array[], width: number): NextRow {
  const row = new Int32Array(width);
  let piece = 0;
  let first = 0;
  return () => {
    if (first === pieces[piece].length) {
      piece++;
      first = 0;
    }
    const rgb = pieces[piece];
    for (let j = 0, at = first; j < width; j++, at += 3) row[j] = (rgb[at] << 16) | (rgb[at + 1] << 8) | rgb[at + 2];
    first += 3 * width;
    return row;
  };
}

/** So many rows, at three bytes a pixel. */
export function rgbOf(nextRow: NextRow, width: number, height: number): Uint8Array {
  const rgb = new Uint8Array(3 * width * height);
  for (let i = 0, at = 0; i < height; i++) {
    const row = nextRow();
    for (let j = 0; j < width; j++, at += 3) {
      rgb[at] = row[j] >> 16;
      rgb[at + 1] = row[j] >> 8;
      rgb[at + 2] = row[j];
    }
  }
  return rgb;
}
