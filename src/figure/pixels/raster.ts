import type { Counts, Labels } from "../../kernel/backends/engine.ts";
import type { Band } from "./band.ts";
import { endOfSamples, firstSampleOf, type Stretch } from "./resampling.ts";

/** Rows from the top: the first, and the one after the last. */
export type RowRange = readonly [from: number, to: number];

/** What a raster may ask of whoever makes its bands into pixels. */
export interface BandMaker {
  /** `release` is called when the band has been made, and its memory is free for other use. */
  afterwards(release: () => void): void;
  /** The array as the band should hold it, which may be a copy. */
  handOver<Values extends Labels | Counts>(array: Values): Values;
  /** Makes some rows beforehand, at three bytes a pixel. */
  prepare(raster: Raster, ranges: readonly RowRange[]): Promise<Uint8Array[]>;
}

/** A picture that is read once, from the top down, so that it need never be in memory whole. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  /** Says how to make some rows. Each call waits for the one before, and begins no higher than it. */
  band(rows: RowRange, maker: BandMaker): Promise<Band>;
}

/** A band is large enough to compress well, and small enough to compress on several cores at once. */
export const rowsPerBand = (width: number): number => Math.ceil(2 ** 19 / width);

export function cutRows([from, to]: RowRange, step: number): RowRange[] {
  const ranges: RowRange[] = [];
  for (let top = from; top < to; top += step) ranges.push([top, Math.min(to, top + step)]);
  return ranges;
}

/** Finished pixels, at three bytes each. They are asked for whenever a band needs them. */
export function rgbRaster(width: number, height: number, rgb: () => Uint8Array): Raster {
  const band = async ([from, to]: RowRange, maker: BandMaker): Promise<Band> => {
    const piece = maker.handOver(rgb().subarray(3 * width * from, 3 * width * to));
    return { kind: "rgb", width, height: to - from, pieces: [piece] };
  };
  return { width, height, band };
}

/** A band of a reduced picture that shows more samples than this is made in parts, which bounds its memory and its time. */
export const SAMPLES_PER_PART = 2 ** 20;

export function resample(source: Raster, width: number, height: number, isInclusive = false): Raster {
  if (width === source.width && height === source.height) return source;
  const across: Stretch = { samples: source.width, pixels: width, isInclusive };
  const down: Stretch = { samples: source.height, pixels: height, isInclusive };
  const rowsPerPart = Math.ceil((SAMPLES_PER_PART * height) / (source.width * source.height));

  async function band([from, to]: RowRange, maker: BandMaker): Promise<Band> {
    const extent = { width, height: to - from };
    if (extent.height > rowsPerPart) {
      const pieces = await maker.prepare(raster, cutRows([from, to], rowsPerPart));
      return { kind: "rgb", ...extent, pieces };
    }
    const samples = await source.band([firstSampleOf(down, from), endOfSamples(down, to - 1)], maker);
    return { kind: "resampled", ...extent, source: samples, across, down, top: from };
  }
  const raster = { width, height, band };
  return raster;
}
