// Enlarges by repeating samples, and reduces by averaging them. It never interpolates.

import type { NextRow } from "./rows.ts";

/** One axis of a picture, before and after. */
export interface Stretch {
  readonly samples: number;
  readonly pixels: number;
  /** Whether the outer samples lie on the edge, so that only half of each shows. */
  readonly isInclusive: boolean;
}

// A pixel shows all the samples that fall into it, or the nearest one if there are fewer samples than pixels.

export function firstSampleOf({ samples, pixels, isInclusive }: Stretch, pixel: number): number {
  if (samples > pixels) return Math.floor((pixel * samples) / pixels);
  return Math.floor(isInclusive ? ((pixel + 0.5) * (samples - 1)) / pixels + 0.5 : ((pixel + 0.5) * samples) / pixels);
}

export function endOfSamples(stretch: Stretch, pixel: number): number {
  return stretch.samples > stretch.pixels ? firstSampleOf(stretch, pixel + 1) : firstSampleOf(stretch, pixel) + 1;
}

/** Pixel k shows the samples from `first[k]` up to `end[k]`. */
interface Spans {
  readonly first: Int32Array;
  readonly end: Int32Array;
}

function spansOf(stretch: Stretch): Spans {
  const first = new Int32Array(stretch.pixels);
  const end = new Int32Array(stretch.pixels);
  for (let pixel = 0; pixel < stretch.pixels; pixel++) {
    first[pixel] = firstSampleOf(stretch, pixel);
    end[pixel] = endOfSamples(stretch, pixel);
  }
  return { first, end };
}

/** The rows of pixels from `top` on. `nextSamples` begins with the first row that they show. */
export function resampledRows(nextSamples: NextRow, across: Stretch, down: Stretch, top: number): NextRow {
  const spans = spansOf(across);
  const isAveraged = across.samples > across.pixels || down.samples > down.pixels;
  const light = new Float64Array(isAveraged ? 3 * across.pixels : 0);
  const line = new Int32Array(across.pixels);
  let row = top;
  let taken = firstSampleOf(down, top);
  return () => {
    const end = endOfSamples(down, row++);
    const rows = end - taken;
    taken = end;
    // In an enlargement, several rows of pixels show the same line.
    if (rows === 0) return line;
    if (isAveraged) {
      light.fill(0);
      for (let k = 0; k < rows; k++) addLight(nextSamples(), spans, light);
      averageLight(light, spans, rows, line);
    } else {
      repeatSamples(nextSamples(), spans, line);
    }
    return line;
  };
}

function repeatSamples(samples: Int32Array, { first }: Spans, line: Int32Array): void {
  for (let j = 0; j < line.length; j++) line[j] = samples[first[j]];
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

/** Adds one row of samples to the light of a row of pixels. */
function addLight(samples: Int32Array, { first, end }: Spans, light: Float64Array): void {
  for (let j = 0; j < first.length; j++) {
    let red = 0;
    let green = 0;
    let blue = 0;
    for (let at = first[j]; at < end[j]; at++) {
      const color = samples[at];
      red += LIGHT_OF_BYTE[color >> 16];
      green += LIGHT_OF_BYTE[(color >> 8) & 0xff];
      blue += LIGHT_OF_BYTE[color & 0xff];
    }
    light[3 * j] += red;
    light[3 * j + 1] += green;
    light[3 * j + 2] += blue;
  }
}

/** Writes into `line` the mean of the light that so many rows of samples have added. */
function averageLight(light: Float64Array, { first, end }: Spans, rows: number, line: Int32Array): void {
  for (let j = 0; j < first.length; j++) {
    const share = 1 / (rows * (end[j] - first[j]));
    const red = BYTE_OF_LIGHT[(light[3 * j] * share + 0.5) | 0];
    const green = BYTE_OF_LIGHT[(light[3 * j + 1] * share + 0.5) | 0];
    const blue = BYTE_OF_LIGHT[(light[3 * j + 2] * share + 0.5) | 0];
    line[j] = (red << 16) | (green << 8) | blue;
  }
}
