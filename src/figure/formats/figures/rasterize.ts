import { type Mark, type Page, type Picture, pixelsOf, type Raster } from "../page.ts";
import { resample, rowsOf, rowsPerBand } from "../resample.ts";
import type { Toolkit } from "../toolkit.ts";
import { outlinedText, ROUND_STROKES, shapeElement } from "./svg-marks.ts";

/** A picture at the page's resolution. Its corner is in pixels. */
interface PlacedPicture {
  readonly left: number;
  readonly top: number;
  readonly raster: Raster;
}

/** A mark as SVG, with bounds on the heights that it touches, in points. */
interface BoundedMark {
  readonly element: string;
  readonly top: number;
  readonly bottom: number;
}

/** The page as pixels, a band at a time, so that it is never in memory whole. */
export function rasterize(page: Page, toolkit: Toolkit): Raster {
  const [width, height] = page.pixels;
  const pictures = page.pictures.map((picture) => place(page, picture));
  const first = pictures.at(0)?.raster;
  const isBarePicture = page.marks.length === 0 && first?.width === width && first.height === height;
  return isBarePicture ? first : { width, height, bands: bandsOf(page, pictures, toolkit) };
}

function place(page: Page, { frame, isInclusive, raster }: Picture): PlacedPicture {
  return {
    left: pixelsOf(page, frame.x),
    top: pixelsOf(page, frame.y),
    raster: resample(raster(), pixelsOf(page, frame.width), pixelsOf(page, frame.height), isInclusive),
  };
}

async function* bandsOf(page: Page, placed: readonly PlacedPicture[], toolkit: Toolkit): AsyncGenerator<Uint8Array> {
  const [width, height] = page.pixels;
  const pictures = placed.map((picture) => ({ ...picture, rows: rowsOf(picture.raster) }));
  const marks = await Promise.all(page.marks.map((mark) => withBounds(mark, toolkit)));
  for (let from = 0; from < height; from += rowsPerBand(width)) {
    const to = Math.min(from + rowsPerBand(width), height);
    const band = new Uint8Array(3 * width * (to - from)).fill(255);
    for (const { left, top, raster, rows } of pictures) {
      const bottom = top + raster.height;
      for (let i = Math.max(from, top); i < Math.min(to, bottom); i++) {
        const row = await rows.next();
        band.set(row.value, 3 * ((i - from) * width + left));
        // The source must run to its end, since a streamed plane completes its report there.
        if (i === bottom - 1) await rows.next();
      }
    }
    const svg = marksInRows(page, marks, from, to);
    if (svg) composite(band, await toolkit.renderSvg(svg));
    yield band;
  }
}

/** An SVG of these rows of pixels, unless no mark touches them. */
function marksInRows(page: Page, marks: readonly BoundedMark[], from: number, to: number): string | undefined {
  const [width] = page.pixels;
  const pointsPerPixel = page.width / width;
  const inside = marks.filter(({ top, bottom }) => bottom >= from * pointsPerPixel && top <= to * pointsPerPixel);
  if (inside.length === 0) return undefined;
  const elements = inside.map((mark) => mark.element).join("");
  const layer = `<g transform="translate(0 ${-from}) scale(${1 / pointsPerPixel})" ${ROUND_STROKES}>${elements}</g>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${to - from}">${layer}</svg>`;
}

async function withBounds(mark: Mark, toolkit: Toolkit): Promise<BoundedMark> {
  if (mark.kind === "shape") {
    const heights = mark.lines.flatMap((line) => line.map(([, y]) => y)).sort((a, b) => a - b);
    const margin = mark.stroke?.width ?? 0;
    return { element: shapeElement(mark), top: heights[0] - margin, bottom: heights[heights.length - 1] + margin };
  }
  const size = Math.max(...mark.runs.map((run) => run.size));
  const reach = mark.readsUpwards ? Math.max(...mark.runs.map((run) => run.dx + run.size * run.text.length)) : 0;
  return { element: outlinedText(mark, await toolkit.fonts()), top: mark.y - reach - 2 * size, bottom: mark.y + size };
}

/** Lays premultiplied RGBA over RGB, in place: result = source + (1 - alpha) backdrop. */
function composite(rgb: Uint8Array, rgba: Uint8Array): void {
  for (let from = 0, to = 0; to < rgb.length; from += 4, to += 3) {
    const alpha = rgba[from + 3];
    if (alpha === 0) continue;
    const through = 1 - alpha / 255;
    for (let k = 0; k < 3; k++) rgb[to + k] = Math.min(255, rgba[from + k] + rgb[to + k] * through + 0.5);
  }
}
