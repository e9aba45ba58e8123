import { type Mark, type Page, pixelsOf, type Raster } from "../page.ts";
import { resample, rowsOf, rowsPerBand } from "../resample.ts";
import type { Toolkit } from "../toolkit.ts";
import { outlinedText, ROUND_STROKES, shapeElement } from "./svg-marks.ts";

/** The page as pixels, a band at a time, so that it is never in memory whole. */
export function rasterize(page: Page, toolkit: Toolkit): Raster {
  const [width, height] = page.pixels;
  const placed = page.pictures.map(({ frame, isInclusive, raster }) => {
    const [left, top, across, down] = [frame.x, frame.y, frame.width, frame.height].map((length) =>
      pixelsOf(page, length),
    );
    return { left, top, raster: resample(raster(), across, down, isInclusive) };
  });
  const [{ raster: first }] = placed.length > 0 ? placed : [{ raster: undefined }];
  if (page.marks.length === 0 && first?.width === width && first.height === height) return first;

  async function* bands(): AsyncGenerator<Uint8Array> {
    const pictures = placed.map((picture) => ({ ...picture, rows: rowsOf(picture.raster) }));
    const marks = await Promise.all(page.marks.map((mark) => prepare(mark, toolkit)));
    const pixel = page.width / width;
    for (let from = 0; from < height; from += rowsPerBand(width)) {
      const to = Math.min(from + rowsPerBand(width), height);
      const band = new Uint8Array(3 * width * (to - from)).fill(255);
      for (const { left, top, raster, rows } of pictures) {
        for (let i = Math.max(from, top); i < Math.min(to, top + raster.height); i++) {
          band.set((await rows.next()).value, 3 * ((i - from) * width + left));
          // Lets the source run to its end, where a streamed plane completes its report.
          if (i === top + raster.height - 1) await rows.next();
        }
      }
      const inside = marks
        .filter(({ low, high }) => high >= from * pixel && low <= to * pixel)
        .map((mark) => mark.element);
      const layer = `<g transform="translate(0 ${-from}) scale(${1 / pixel})" ${ROUND_STROKES}>${inside.join("")}</g>`;
      const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${to - from}">${layer}</svg>`;
      if (inside.length > 0) composite(band, await toolkit.renderSvg(svg));
      yield band;
    }
  }
  return { width, height, bands: bands() };
}

/** A mark as SVG, and bounds on the heights that it touches. */
async function prepare(mark: Mark, toolkit: Toolkit): Promise<{ element: string; low: number; high: number }> {
  if (mark.kind === "shape") {
    const heights = mark.lines.flatMap((line) => line.map(([, y]) => y)).sort((a, b) => a - b);
    const margin = mark.stroke?.width ?? 0;
    return { element: shapeElement(mark), low: heights[0] - margin, high: heights[heights.length - 1] + margin };
  }
  const size = Math.max(...mark.runs.map((run) => run.size));
  const reach = mark.readsUpwards ? Math.max(...mark.runs.map((run) => run.dx + run.size * run.text.length)) : 0;
  return { element: outlinedText(mark, await toolkit.fonts()), low: mark.y - reach - 2 * size, high: mark.y + size };
}

function composite(rgb: Uint8Array, rgba: Uint8Array): void {
  for (let from = 0, to = 0; to < rgb.length; from += 4, to += 3) {
    if (rgba[from + 3] === 0) continue;
    const through = 1 - rgba[from + 3] / 255;
    for (let k = 0; k < 3; k++) rgb[to + k] = Math.min(255, rgba[from + k] + rgb[to + k] * through + 0.5);
  }
}
