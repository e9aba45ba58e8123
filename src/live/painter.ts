import type { Fates } from "../backends/engine.ts";
import { type Coloring, shareColors } from "../figure/coloring.ts";
import { packedColors } from "../figure/paint.ts";
import type { Style } from "../figure/style.ts";
import type { Rgb } from "../formats/page.ts";
import type { Setup } from "../plane/setup.ts";
import { identityOf, type RootIdentity } from "../plane/source.ts";
import { labelledPlaces } from "../plane/study.ts";

/** Colours for a screen, the same as a figure of the scene has. */
export class Painter {
  readonly scale: { readonly range: Style["iterationRange"]; readonly colors: readonly Rgb[] } | undefined;
  private readonly coloring: Coloring;
  private readonly colorOf: (label: number, iterations: number) => number;

  constructor(setup: Setup, style: Style) {
    const { registry, scene } = setup;
    const { palette, iterationRange: range } = style;
    this.scale =
      palette.kind === "counts"
        ? { range, colors: Array.from({ length: 17 }, (_, k) => palette.at(k / 16)) }
        : undefined;
    [this.coloring] = shareColors([{ style, stableRoots: labelledPlaces(setup), tol: scene.tol }]);
    this.colorOf = packedColors(this.coloring, (label) => identityOf(registry, label));
  }

  ofRoot(root: RootIdentity): Rgb | undefined {
    return this.coloring.ofRoot(root);
  }

  /** From the top row down, as `ImageData` has them. */
  rgba({ label, iterations }: Fates, width: number): Uint8ClampedArray<ArrayBuffer> {
    const words = new Uint32Array(label.length);
    let [lastLabel, lastCount, word] = [0, -1, 0];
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
