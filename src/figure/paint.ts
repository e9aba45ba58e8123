import type { Raster } from "../formats/png.ts";
import type { Plane } from "../plane/report.ts";
import { attractorColor, brightness } from "./colors.ts";

const BAND_PIXELS = 2 ** 18;

/** One pixel a sample, with y upwards. */
export function paintPlane({ label, iterations, x, y, report }: Plane): Raster {
  const [width, height] = [x.length, y.length];
  const colors = Float64Array.from(report.attractors.flatMap(attractorColor));
  function* bands(): Generator<Uint8Array> {
    const rowsPerBand = Math.ceil(BAND_PIXELS / width);
    for (let top = height; top > 0; top -= rowsPerBand) {
      const rgb = new Uint8Array(3 * width * Math.min(rowsPerBand, top));
      for (let row = top - 1, at = 0; at < rgb.length; row--) {
        for (let k = row * width; k < (row + 1) * width; k++, at += 3) {
          if (label[k] < 0) continue;
          const light = brightness(iterations[k]);
          for (let channel = 0; channel < 3; channel++)
            rgb[at + channel] = colors[3 * label[k] + channel] * light + 0.5;
        }
      }
      yield rgb;
    }
  }
  return { width, height, bands: bands() };
}
