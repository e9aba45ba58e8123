import { type Page, type Picture, pixelsOf, type Raster, type Rect } from "./page.ts";

/** A band is large enough to compress well, and small enough to compress on several cores at once. */
export const rowsPerBand = (width: number): number => Math.ceil(2 ** 19 / width);

export async function* rowsOf({ width, bands }: Raster): AsyncGenerator<Uint8Array> {
  for await (const band of bands) {
    for (let at = 0; at < band.length; at += 3 * width) yield band.subarray(at, at + 3 * width);
  }
}

/** Along one axis, pixel k shows the samples from `first[k]` up to `end[k]`. */
interface Spans {
  readonly first: Int32Array;
  readonly end: Int32Array;
}

/** A pixel shows all the samples that fall into it, or the nearest one if there are fewer samples than pixels. */
function spansOf(samples: number, pixels: number, isInclusive: boolean): Spans {
  // Storing a position as an integer rounds it down.
  const tabulate = (position: (pixel: number) => number): Int32Array =>
    Int32Array.from({ length: pixels }, (_, pixel) => position(pixel));
  if (samples > pixels) {
    return { first: tabulate((k) => (k * samples) / pixels), end: tabulate((k) => ((k + 1) * samples) / pixels) };
  }
  const first = isInclusive
    ? tabulate((k) => ((k + 0.5) * (samples - 1)) / pixels + 0.5)
    : tabulate((k) => ((k + 0.5) * samples) / pixels);
  return { first, end: first.map((sample) => sample + 1) };
}

// Light adds linearly and sRGB's numbers do not; averaging those would darken every boundary.

/** Linear light is counted in whole steps from 0 to this. */
const FULL_LIGHT = 65535;

/** The light of a byte, by the transfer function of sRGB. */
function lightOf(byte: number): number {
  const value = byte / 255;
  const linear = value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
  return Math.round(FULL_LIGHT * linear);
}

const LIGHT_OF_BYTE = Uint16Array.from({ length: 256 }, (_, byte) => lightOf(byte));
const BYTE_OF_LIGHT = new Uint8Array(FULL_LIGHT + 1);
for (let byte = 1; byte < 256; byte++) BYTE_OF_LIGHT.fill(byte, lightOf(byte - 0.5));

/** Enlarges by repeating samples, and reduces by averaging them. It never interpolates. */
export function resample(source: Raster, width: number, height: number, isInclusive = false): Raster {
  if (width === source.width && height === source.height) return source;
  const across = spansOf(source.width, width, isInclusive);
  const down = spansOf(source.height, height, isInclusive);
  return { width, height, bands: resampledBands(source, across, down) };
}

async function* resampledBands(source: Raster, across: Spans, down: Spans): AsyncGenerator<Uint8Array> {
  const width = across.first.length;
  const height = down.first.length;
  const light = new Float64Array(3 * width);
  const line = new Uint8Array(3 * width);
  let band = new Uint8Array();
  let filled = 0;
  let sourceRow = -1;
  let targetRow = 0;
  for await (const samples of rowsOf(source)) {
    sourceRow++;
    if (targetRow === height || sourceRow < down.first[targetRow]) continue;
    addLight(samples, across, light);
    if (sourceRow + 1 < down.end[targetRow]) continue;
    averageLight(light, across, down.end[targetRow] - down.first[targetRow], line);
    light.fill(0);
    // In an enlargement, several rows of pixels show this line.
    for (; down.end[targetRow] === sourceRow + 1; targetRow++) {
      if (filled === 0) band = new Uint8Array(line.length * Math.min(rowsPerBand(width), height - targetRow));
      band.set(line, filled);
      filled += line.length;
      if (filled < band.length) continue;
      yield band;
      filled = 0;
    }
  }
}

/** Adds one row of samples to the light of a row of pixels. */
function addLight(samples: Uint8Array, { first, end }: Spans, light: Float64Array): void {
  for (let j = 0; j < first.length; j++) {
    for (let at = 3 * first[j]; at < 3 * end[j]; at += 3) {
      light[3 * j] += LIGHT_OF_BYTE[samples[at]];
      light[3 * j + 1] += LIGHT_OF_BYTE[samples[at + 1]];
      light[3 * j + 2] += LIGHT_OF_BYTE[samples[at + 2]];
    }
  }
}

/** Writes into `line` the mean of the light that so many rows of samples have added. */
function averageLight(light: Float64Array, { first, end }: Spans, rows: number, line: Uint8Array): void {
  for (let j = 0; j < first.length; j++) {
    const share = 1 / (rows * (end[j] - first[j]));
    for (let at = 3 * j; at < 3 * j + 3; at++) line[at] = BYTE_OF_LIGHT[(light[at] * share + 0.5) | 0];
  }
}

/**
 * A picture for a vector format: every sample is kept, and `area` is to be clipped to the frame. Viewers smooth an image
 * whatever it asks of them, so each sample is repeated until the pixels are as fine as the page's.
 */
export function placeLosslessly(page: Page, picture: Picture): { raster: Raster; area: Rect } {
  const { frame } = picture;
  const source = picture.raster();
  const repeated = (samples: number, length: number): number =>
    samples * Math.max(1, Math.ceil(pixelsOf(page, length) / samples));
  // Where the outer samples lie on the edge, half of each is outside the frame.
  const overhang = (samples: number, length: number): number =>
    picture.isInclusive && samples > 1 ? length / (samples - 1) / 2 : 0;
  const dx = overhang(source.width, frame.width);
  const dy = overhang(source.height, frame.height);
  return {
    raster: resample(source, repeated(source.width, frame.width), repeated(source.height, frame.height)),
    area: { x: frame.x - dx, y: frame.y - dy, width: frame.width + 2 * dx, height: frame.height + 2 * dy },
  };
}
