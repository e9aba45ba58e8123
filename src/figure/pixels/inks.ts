// The colours of a plane as plain tables, which a thread can be sent.

import type { Rgb } from "../../color.ts";
import type { PackedFates } from "../../kernel/backends/engine.ts";
import { ABSENT } from "../../language/stop-rule.ts";
import type { Range } from "../../scene/view.ts";
import type { RowOfRuns } from "../formats/deflate/runs.ts";
import { packColor } from "./rows.ts";

/** The colour of a label, and whether it darkens with the count. */
export interface Ink {
  readonly color: Rgb;
  readonly isShaded: boolean;
}

/** Colours darken from the count `from` on, as if each iteration were `pace` of them. */
export interface Shading {
  readonly from: number;
  readonly pace: number;
}

/** Colours that are spread evenly over a range of counts. */
export interface CountScale {
  readonly range: Range;
  readonly colors: readonly Rgb[];
}

export interface Inks {
  /** For each label from `ABSENT` up, its red, green and blue, and then 1 if it is shaded. */
  readonly table: Float64Array;
  readonly shading: Shading;
  /** If there is a scale, it colours every label from 0 up. */
  readonly scale: CountScale | undefined;
}

const NUMBERS_PER_INK = 4;

export const inkTable = (inks: readonly Ink[]): Float64Array =>
  Float64Array.from(inks.flatMap(({ color, isShaded }) => [...color, Number(isShaded)]));

/** The share runs from 0 to 1. */
export const colorAtShare = (colors: readonly Rgb[], share: number): Rgb =>
  colors[Math.round((colors.length - 1) * Math.min(Math.max(share, 0), 1))];

export const colorOnScale = ({ range: [low, high], colors }: CountScale, iterations: number): Rgb =>
  colorAtShare(colors, (iterations - low) / (high - low));

/** Shading never reaches black, which is for no root. */
export function shade({ color, isShaded }: Ink, { from, pace }: Shading, iterations: number): Rgb {
  const light = isShaded ? 0.25 + 0.75 / (1 + Math.max(0, (iterations - from) * pace) / 10) : 1;
  return [Math.round(color[0] * light), Math.round(color[1] * light), Math.round(color[2] * light)];
}

function colorOfFate({ table, shading, scale }: Inks, label: number, iterations: number): Rgb {
  if (scale && label >= 0) return colorOnScale(scale, iterations);
  const at = NUMBERS_PER_INK * (label - ABSENT);
  const color: Rgb = [table[at], table[at + 1], table[at + 2]];
  return shade({ color, isShaded: table[at + 3] === 1 }, shading, iterations);
}

/** So many colours are remembered. The labels' slots lie so far apart that the usual counts do not meet. */
const SLOTS = 2 ** 12;
const SLOTS_PER_LABEL = 259;

const slotOf = (label: number, iterations: number): number => (label * SLOTS_PER_LABEL + iterations) & (SLOTS - 1);

/** Turns fates into colours, and remembers those that it has worked out. */
export class Brush {
  private readonly inks: Inks;
  private readonly labels = new Int32Array(SLOTS);
  private readonly counts = new Int32Array(SLOTS).fill(-1);
  private readonly colors = new Int32Array(SLOTS);

  constructor(inks: Inks) {
    this.inks = inks;
  }

  /** Writes the colour of each of a row's runs. The row begins at the fate `first`. */
  colorRuns({ label, iterations }: PackedFates, first: number, { colors, ends, count }: RowOfRuns): void {
    for (let run = 0; run < count; run++) {
      const at = first + ends[run] - 1;
      const slot = slotOf(label[at], iterations[at]);
      if (this.labels[slot] !== label[at] || this.counts[slot] !== iterations[at])
        this.remember(label[at], iterations[at]);
      colors[run] = this.colors[slot];
    }
  }

  /** The colour 0xRRGGBB of one fate. */
  colorOf(label: number, iterations: number): number {
    return packColor(colorOfFate(this.inks, label, iterations));
  }

  private remember(label: number, iterations: number): void {
    const slot = slotOf(label, iterations);
    this.labels[slot] = label;
    this.counts[slot] = iterations;
    this.colors[slot] = this.colorOf(label, iterations);
  }
}
