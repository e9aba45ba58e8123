import { type Page, type Picture, pixelsOf, type Raster, type Rect } from "./page.ts";

/** Large enough to compress well, small enough to compress on several cores at once. */
export const rowsPerBand = (width: number): number => Math.ceil(2 ** 19 / width);

export async function* rowsOf({ width, bands }: Raster): AsyncGenerator<Uint8Array> {
  for await (const band of bands)
    for (let at = 0; at < band.length; at += 3 * width) yield band.subarray(at, at + 3 * width);
}

/** For each output pixel, the samples from `first` up to `end`: the nearest one, or all that fall into it. */
function spans(samples: number, pixels: number, isInclusive: boolean): { first: Int32Array; end: Int32Array } {
  const table = (at: (pixel: number) => number): Int32Array =>
    Int32Array.from({ length: pixels }, (_, pixel) => at(pixel));
  if (samples > pixels)
    return { first: table((k) => (k * samples) / pixels), end: table((k) => ((k + 1) * samples) / pixels) };
  const first = table((k) =>
    isInclusive ? ((k + 0.5) * (samples - 1)) / pixels + 0.5 : ((k + 0.5) * samples) / pixels,
  );
  return { first, end: first.map((sample) => sample + 1) };
}

// Light adds linearly and sRGB's numbers do not; averaging those would darken every boundary.
const STEPS = 65535;
const toLinear = (value: number): number => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
const LINEAR = Uint16Array.from({ length: 256 }, (_, byte) => Math.round(STEPS * toLinear(byte / 255)));
const ENCODED = new Uint8Array(STEPS + 1);
for (let byte = 1; byte < 256; byte++) ENCODED.fill(byte, Math.round(STEPS * toLinear((byte - 0.5) / 255)));

/** Enlarges by repeating samples, and reduces by averaging them. It never interpolates. */
export function resample(source: Raster, width: number, height: number, isInclusive = false): Raster {
  if (width === source.width && height === source.height) return source;
  const [across, down] = [spans(source.width, width, isInclusive), spans(source.height, height, isInclusive)];

  const accumulate = (row: Uint8Array, sums: Float64Array): void => {
    for (let j = 0; j < width; j++) {
      for (let at = 3 * across.first[j]; at < 3 * across.end[j]; at += 3) {
        sums[3 * j] += LINEAR[row[at]];
        sums[3 * j + 1] += LINEAR[row[at + 1]];
        sums[3 * j + 2] += LINEAR[row[at + 2]];
      }
    }
  };
  const average = (sums: Float64Array, rows: number, line: Uint8Array): void => {
    for (let j = 0; j < width; j++) {
      const share = 1 / (rows * (across.end[j] - across.first[j]));
      for (let at = 3 * j; at < 3 * j + 3; at++) line[at] = ENCODED[(sums[at] * share + 0.5) | 0];
    }
  };

  async function* bands(): AsyncGenerator<Uint8Array> {
    const [sums, line] = [new Float64Array(3 * width), new Uint8Array(3 * width)];
    let [band, filled, next, index] = [new Uint8Array(), 0, 0, -1];
    for await (const row of rowsOf(source)) {
      index++;
      if (next === height || index < down.first[next]) continue;
      accumulate(row, sums);
      if (index + 1 < down.end[next]) continue;
      average(sums, down.end[next] - down.first[next], line);
      sums.fill(0);
      for (; down.end[next] === index + 1; next++) {
        if (filled === 0) band = new Uint8Array(line.length * Math.min(rowsPerBand(width), height - next));
        band.set(line, filled);
        filled = (filled + line.length) % band.length;
        if (filled === 0) yield band;
      }
    }
  }
  return { width, height, bands: bands() };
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
  const overhang = (samples: number, length: number): number =>
    picture.isInclusive && samples > 1 ? length / (samples - 1) / 2 : 0;
  const [dx, dy] = [overhang(source.width, frame.width), overhang(source.height, frame.height)];
  return {
    raster: resample(source, repeated(source.width, frame.width), repeated(source.height, frame.height)),
    area: { x: frame.x - dx, y: frame.y - dy, width: frame.width + 2 * dx, height: frame.height + 2 * dy },
  };
}
