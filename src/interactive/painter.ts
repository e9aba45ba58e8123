import type { Rgb } from "../color.ts";
import { thickened } from "../figure/pixels/dots.ts";
import { Brush, type Inks } from "../figure/pixels/inks.ts";
import { paintedRows } from "../figure/pixels/plane-painter.ts";
import { inkSupply, shareColors } from "../figure/planes/coloring.ts";
import { type Style, scaleOf } from "../figure/style.ts";
import type { PackedFates } from "../kernel/backends/engine.ts";
import { FIRST_LABEL } from "../kernel/backends/totals.ts";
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
  private readonly plan: PlanePlan;
  private readonly dotSize: number;
  private readonly inks: () => Inks;
  private colors: Uint32Array | undefined;

  constructor(plan: PlanePlan, style: Style) {
    const { labels, rule } = plan.dynamics;
    const { palette } = style;
    const { range, label } = scaleOf(style);
    this.plan = plan;
    this.dotSize = style.dotSize;
    this.scale =
      palette.kind === "counts"
        ? { range, label, colors: Array.from({ length: 17 }, (_, k) => palette.at(k / 16)) }
        : undefined;
    const [colors] = shareColors([{ style, stableRoots: labelledPlaces(plan), tol: rule.tol }]);
    const inksFor = inkSupply(colors, (root) => identityOf(labels, root));
    this.coloring = colors;
    this.inks = () => inksFor(labels.roots.length);
  }

  /** The colour 0xRRGGBB of each count up to the limit, label by label from the lowest, for a shader to look up. */
  table(): Uint32Array {
    if (this.colors) return this.colors;
    const { labels, rule } = this.plan.dynamics;
    const counts = rule.maxIter + 1;
    const brush = new Brush(this.inks());
    this.colors = Uint32Array.from({ length: (labels.roots.length - FIRST_LABEL) * counts }, (_, k) =>
      brush.colorOf(Math.floor(k / counts) + FIRST_LABEL, k % counts),
    );
    return this.colors;
  }

  /** The rows go from the top down, as `ImageData` has them. */
  rgba(fates: PackedFates, width: number): Uint8ClampedArray<ArrayBuffer> {
    const height = fates.label.length / width;
    const radius = (this.dotSize * Math.min(width, height)) / (2 * SCREEN_POINTS);
    const nextRow = paintedRows([thickened(fates, width, [radius, radius])], width, this.inks());
    const words = new Int32Array(fates.label.length);
    for (let first = 0; first < words.length; first += width) {
      const row = nextRow();
      for (let j = 0; j < width; j++)
        words[first + j] = 0xff000000 | ((row[j] & 0xff) << 16) | (row[j] & 0xff00) | (row[j] >> 16);
    }
    return new Uint8ClampedArray(words.buffer);
  }
}
