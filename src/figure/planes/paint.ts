import type { Counts, Labels } from "../../kernel/backends/engine.ts";
import { ABSENT } from "../../language/stop-rule.ts";
import type { Coloring } from "../../plane/look.ts";
import type { PlaneSource } from "../../plane/source.ts";
import type { Raster } from "../formats/page.ts";
import { rowsPerBand } from "../formats/resample.ts";

/** A pixel's colour as 0xRRGGBB. */
export function packedColors(
  coloring: Coloring,
  rootOf: PlaneSource["rootOf"],
): (label: number, iterations: number) => number {
  const known: number[][] = [];
  return (label, iterations) => {
    known[label - ABSENT] ??= [];
    const byCount = known[label - ABSENT];
    byCount[iterations] ??= (
      label < 0 ? coloring.ofOutcome(label, iterations) : coloring.ofPixel(rootOf(label), iterations)
    ).reduce((word, part) => (word << 8) | part);
    return byCount[iterations];
  };
}

/** Paints in runs of one colour, with one store a pixel. Each spills a byte into the next, so `rgb` needs one to spare. */
function paintRow(
  label: Labels,
  iterations: Counts,
  colorOf: ReturnType<typeof packedColors>,
  rgb: DataView,
  first: number,
): void {
  const { length } = label;
  for (let j = 0, at = first; j < length; ) {
    const current = label[j];
    const count = iterations[j];
    const color = colorOf(current, count) << 8;
    do {
      rgb.setInt32(at, color);
      at += 3;
    } while (++j < length && iterations[j] === count && label[j] === current);
  }
}

/** The raster has one pixel a sample, with y upwards. */
export function paintPlane(source: PlaneSource, coloring: Coloring): Raster {
  const { width, height } = source;
  const colorOf = packedColors(coloring, (label) => source.rootOf(label));

  async function* bands(): AsyncGenerator<Uint8Array> {
    for await (const { label, iterations } of source.bands()) {
      for (let end = label.length; end > 0; ) {
        const bytes = 3 * Math.min(width * rowsPerBand(width), end);
        const rgb = new DataView(new ArrayBuffer(bytes + 1));
        for (let at = 0; at < bytes; at += 3 * width, end -= width)
          paintRow(label.subarray(end - width, end), iterations.subarray(end - width, end), colorOf, rgb, at);
        yield new Uint8Array(rgb.buffer, 0, bytes);
      }
    }
  }
  return { width, height, bands: bands() };
}
