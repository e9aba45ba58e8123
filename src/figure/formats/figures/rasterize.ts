import { once } from "../../../once.ts";
import type { Band, PlacedBand } from "../../pixels/band.ts";
import { type BandMaker, type Raster, type RowRange, resample } from "../../pixels/raster.ts";
import { type Mark, type Page, type Picture, pixelsOf } from "../page.ts";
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
  if (isBarePicture) return first;

  const boundedMarks = once(() => Promise.all(page.marks.map((mark) => withBounds(mark, toolkit))));
  async function band([from, to]: RowRange, maker: BandMaker): Promise<Band> {
    const marks = marksInRows(page, await boundedMarks(), from, to);
    return { kind: "page", width, height: to - from, pictures: await picturesInRows(pictures, from, to, maker), marks };
  }
  return { width, height, band };
}

function place(page: Page, { frame, isInclusive, raster }: Picture): PlacedPicture {
  return {
    left: pixelsOf(page, frame.x),
    top: pixelsOf(page, frame.y),
    raster: resample(raster(), pixelsOf(page, frame.width), pixelsOf(page, frame.height), isInclusive),
  };
}

async function picturesInRows(
  pictures: readonly PlacedPicture[],
  from: number,
  to: number,
  maker: BandMaker,
): Promise<PlacedBand[]> {
  const placed: PlacedBand[] = [];
  for (const { left, top, raster } of pictures) {
    const first = Math.max(from, top);
    const end = Math.min(to, top + raster.height);
    if (first < end) placed.push({ left, top: first - from, band: await raster.band([first - top, end - top], maker) });
  }
  return placed;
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
