import type { Raster } from "../formats/page.ts";
import { rowsPerBand } from "../formats/resample.ts";
import { ABSENT } from "../language/stop-rule.ts";
import type { PlaneSource } from "../plane/source.ts";
import type { Coloring } from "./coloring.ts";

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

/** One pixel a sample, with y upwards. */
export function paintPlane(source: PlaneSource, coloring: Coloring): Raster {
  const { width, height } = source;
  const packedColor = packedColors(coloring, (label) => source.rootOf(label));

  function paintRow(label: Int32Array, iterations: Int32Array, rgb: Uint8Array): void {
    let [lastLabel, lastCount, color] = [0, -1, 0];
    for (let j = 0; j < label.length; j++) {
      if (label[j] !== lastLabel || iterations[j] !== lastCount) {
        lastLabel = label[j];
        lastCount = iterations[j];
        color = packedColor(lastLabel, lastCount);
      }
      rgb[3 * j] = color >> 16;
      rgb[3 * j + 1] = color >> 8;
      rgb[3 * j + 2] = color;
    }
  }

  async function* bands(): AsyncGenerator<Uint8Array> {
    for await (const { label, iterations } of source.bands()) {
      for (let end = label.length; end > 0; ) {
        const rgb = new Uint8Array(3 * Math.min(width * rowsPerBand(width), end));
        for (let at = 0; at < rgb.length; at += 3 * width, end -= width) {
          paintRow(label.subarray(end - width, end), iterations.subarray(end - width, end), rgb.subarray(at));
        }
        yield rgb;
      }
    }
  }
  return { width, height, bands: bands() };
}
