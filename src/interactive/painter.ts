import type { Rgb } from "../color.ts";
import { shareColors } from "../figure/planes/coloring.ts";
import { thickened } from "../figure/planes/dots.ts";
import { packedColors } from "../figure/planes/paint.ts";
import { type Style, scaleOf } from "../figure/style.ts";
import type { PackedFates } from "../kernel/backends/engine.ts";
import type { Coloring } from "../plane/look.ts";
import { labelledPlaces, type PlanePlan } from "../plane/plan.ts";
import { identityOf } from "../plane/source.ts";
import type { Range } from "../scene/view.ts";

/** Dots are as large as if the shorter side were printed one column wide. */
const SCREEN_POINTS = 238;

/** A palette that shows counts, from one end of their range to the other. */
export interface ColorScale {
  readonly range: Range;
  readonly label: string;
  readonly colors: readonly Rgb[];
}

/** Colours for a screen, the same as a figure of the scene has. */
export class Painter {
  readonly scale: ColorScale | undefined;
  readonly coloring: Coloring;
  private readonly dotSize: number;
  private readonly colorOf: (label: number, iterations: number) => number;

  constructor(plan: PlanePlan, style: Style) {
    const { labels, rule } = plan.dynamics;
    const { palette } = style;
    const { range, label } = scaleOf(style);
    this.dotSize = style.dotSize;
    this.scale =
      palette.kind === "counts"
        ? { range, label, colors: Array.from({ length: 17 }, (_, k) => palette.at(k / 16)) }
        : undefined;
    [this.coloring] = shareColors([{ style, stableRoots: labelledPlaces(plan), tol: rule.tol }]);
    this.colorOf = packedColors(this.coloring, (label) => identityOf(labels, label));
  }

  /** The rows go from the top down, as `ImageData` has them. */
  rgba(fates: PackedFates, width: number): Uint8ClampedArray<ArrayBuffer> {
    const height = fates.label.length / width;
    const radius = (this.dotSize * Math.min(width, height)) / (2 * SCREEN_POINTS);
    const { label, iterations } = thickened(fates, [width, height], [radius, radius]);
    const words = new Uint32Array(label.length);
    // Neighbours mostly have the same colour, so the last one is kept.
    let lastLabel = 0;
    let lastCount = -1;
    let word = 0;
    for (let top = 0, bottom = label.length - width; bottom >= 0; top += width, bottom -= width) {
      for (let j = 0; j < width; j++) {
        if (label[bottom + j] !== lastLabel || iterations[bottom + j] !== lastCount) {
          lastLabel = label[bottom + j];
          lastCount = iterations[bottom + j];
          const color = this.colorOf(lastLabel, lastCount);
          word = 0xff000000 | ((color & 0xff) << 16) | (color & 0xff00) | (color >> 16);
        }
        words[top + j] = word;
      }
    }
    return new Uint8ClampedArray(words.buffer);
  }
}
