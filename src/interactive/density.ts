// Shades a picture of iterates by how many each pixel holds.

import type { Rgb } from "../color.ts";
import type { Size } from "../scene/view.ts";

/** A thin picture is smoothed over the first of these widths at which few iterates lie in nearly empty cells. */
const SMOOTHING = { widths: [1, 3, 5, 7, 11, 17, 27, 41, 61], nearlyEmpty: 8, share: 0.1 };
/** The tone runs from 0 to 1, and is a half at the median density. The dots' own colour is at `full`, and then it darkens. */
const TONE = { least: 0.06, full: 0.7, darkest: 0.25, steps: 256 };
const MEDIAN_SAMPLES = 20_000;

export interface Density {
  readonly counts: Int32Array;
  readonly size: Size;
  /** Whether each column has orbits of its own, which are not to be mixed with its neighbours'. */
  readonly keepsColumns: boolean;
}

/** Paints over those pixels of `rgba` that have the background's colour. Its rows go from the top down. */
export function shadeByDensity(rgba: Uint8ClampedArray, density: Density, ink: Rgb, background: Rgb): void {
  const [width, height] = density.size;
  const values = smoothed(density);
  const median = medianOfPositive(values);
  const ramp = Int32Array.from({ length: TONE.steps + 1 }, (_, k) => wordOf(toned(k / TONE.steps, ink, background)));
  const words = new Int32Array(rgba.buffer, rgba.byteOffset, width * height);
  const empty = wordOf(background);
  for (let row = 0; row < height; row++) {
    const top = (height - 1 - row) * width;
    for (let column = 0; column < width; column++) {
      const value = values[row * width + column];
      if (value > 0 && words[top + column] === empty)
        words[top + column] = ramp[Math.floor((TONE.steps * value) / (value + median))];
    }
  }
}

const wordOf = ([red, green, blue]: Rgb): number => 0xff000000 | (blue << 16) | (green << 8) | red;

/** Even the rarest iterate leaves a trace. */
function toned(tone: number, ink: Rgb, background: Rgb): Rgb {
  const cover = Math.min(1, Math.max(tone, TONE.least) / TONE.full);
  const light = 1 - ((1 - TONE.darkest) * Math.max(0, tone - TONE.full)) / (1 - TONE.full);
  const channel = (k: number): number => Math.round(light * (background[k] + cover * (ink[k] - background[k])));
  return [channel(0), channel(1), channel(2)];
}

/** Two passes of a box each way are nearly a bell. The values are sums and not means, since only their ratios matter. */
function smoothed(density: Density): Float64Array {
  const { counts, size, keepsColumns } = density;
  const [width, height] = size;
  const span = SMOOTHING.widths.find((cell) => isSmoothAt(density, cell)) ?? Math.max(...SMOOTHING.widths);
  const values = new Float64Array(counts);
  for (let pass = 0; span > 1 && pass < 2; pass++) {
    for (let column = 0; column < width; column++) sumAlong(values, column, width, height, span);
    for (let row = 0; !keepsColumns && row < height; row++) sumAlong(values, row * width, 1, width, span);
  }
  return values;
}

function isSmoothAt({ counts, size: [width, height], keepsColumns }: Density, cell: number): boolean {
  const cellWidth = keepsColumns ? 1 : cell;
  const across = Math.ceil(width / cellWidth);
  const cells = new Float64Array(across * Math.ceil(height / cell));
  for (let row = 0; row < height; row++) {
    const first = across * Math.floor(row / cell);
    for (let column = 0; column < width; column++) {
      const count = counts[row * width + column];
      if (count > 0) cells[first + Math.floor(column / cellWidth)] += count;
    }
  }
  let all = 0;
  let inNearlyEmpty = 0;
  for (let k = 0; k < cells.length; k++) {
    all += cells[k];
    if (cells[k] <= SMOOTHING.nearlyEmpty) inNearlyEmpty += cells[k];
  }
  return inNearlyEmpty <= SMOOTHING.share * all;
}

/** Replaces each value of one row or column by the sum of the `span` around it. Beyond its ends the line is mirrored. */
function sumAlong(values: Float64Array, first: number, stride: number, length: number, span: number): void {
  const reach = Math.min(span >> 1, length);
  const line = new Float64Array(length + 2 * reach + 1);
  for (let k = 0; k < length; k++) line[reach + k] = values[first + k * stride];
  for (let k = 0; k < reach; k++) {
    line[reach - 1 - k] = line[reach + k];
    line[reach + length + k] = line[reach + length - 1 - k];
  }
  let sum = 0;
  for (let k = 0; k <= 2 * reach; k++) sum += line[k];
  for (let k = 0; k < length; k++) {
    values[first + k * stride] = sum;
    sum += line[k + 2 * reach + 1] - line[k];
  }
}

function medianOfPositive(values: Float64Array): number {
  let positive = 0;
  for (let k = 0; k < values.length; k++) if (values[k] > 0) positive++;
  const stride = Math.ceil(positive / MEDIAN_SAMPLES);
  const sample: number[] = [];
  for (let k = 0, seen = 0; k < values.length; k++) if (values[k] > 0 && seen++ % stride === 0) sample.push(values[k]);
  return Float64Array.from(sample).sort()[sample.length >> 1] ?? 1;
}
