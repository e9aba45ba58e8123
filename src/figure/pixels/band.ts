// A band says how some rows of a picture are made, as plain data. Whichever thread is given it makes them one row at a
// time, so that a row is still in the cache when it is compressed.

import type { PackedFates } from "../../kernel/backends/engine.ts";
import type { Runs } from "../formats/deflate/runs.ts";
import { type Radii, thickened } from "./dots.ts";
import type { Inks } from "./inks.ts";
import { composite, type RenderSvg } from "./marks.ts";
import { paintedRows, paintedRuns } from "./plane-painter.ts";
import { resampledRows, type Stretch } from "./resampling.ts";
import { type NextRow, rgbRows } from "./rows.ts";

export type Band = RgbBand | PlaneBand | DotsBand | ResampledBand | PageBand;

interface Extent {
  readonly width: number;
  readonly height: number;
}

/** Finished pixels, at three bytes each, in pieces of whole rows. */
interface RgbBand extends Extent {
  readonly kind: "rgb";
  readonly pieces: readonly Uint8Array[];
}

/** The pieces come from the top down. Within a piece the rows ascend. */
interface PlaneBand extends Extent {
  readonly kind: "plane";
  readonly pieces: readonly PackedFates[];
  readonly inks: Inks;
}

/** The fates include the rows above and below whose dots reach into the band. */
interface DotsBand extends Extent {
  readonly kind: "dots";
  readonly fates: PackedFates;
  readonly rowsAbove: number;
  readonly radii: Radii;
  readonly inks: Inks;
}

/** The rows of a resampled picture from `top` on. The source has just the rows of samples that they show. */
interface ResampledBand extends Extent {
  readonly kind: "resampled";
  readonly source: Band;
  readonly across: Stretch;
  readonly down: Stretch;
  readonly top: number;
}

/** A band with its corner in a larger one. */
export interface PlacedBand {
  readonly left: number;
  readonly top: number;
  readonly band: Band;
}

/** Pictures on white, and over them the marks, as an SVG of the band's size. */
interface PageBand extends Extent {
  readonly kind: "page";
  readonly pictures: readonly PlacedBand[];
  readonly marks: string | undefined;
}

export const hasMarks = (band: Band): boolean => band.kind === "page" && band.marks !== undefined;

/** Only a band that has marks needs the renderer. */
export function rowsOf(band: Band, renderSvg?: RenderSvg): NextRow {
  switch (band.kind) {
    case "rgb":
      return rgbRows(band.pieces, band.width);
    case "plane":
      return paintedRows(band.pieces, band.width, band.inks);
    case "dots":
      return dottedRows(band);
    case "resampled":
      return resampledRows(rowsOf(band.source), band.across, band.down, band.top);
    case "page":
      return pageRows(band, renderSvg);
  }
}

/** The function adds the band's next row to the runs. A plane's fates give them at once, with no pixels in between. */
export function runsOf(band: Band, runs: Runs, renderSvg?: RenderSvg): () => void {
  if (band.kind === "plane") {
    const nextRuns = paintedRuns(band.pieces, band.width, band.inks);
    return () => runs.addRuns(nextRuns());
  }
  const nextRow = rowsOf(band, renderSvg);
  return () => runs.addRow(nextRow());
}

function dottedRows({ fates, width, rowsAbove, radii, inks }: DotsBand): NextRow {
  const nextRow = paintedRows([thickened(fates, width, radii)], width, inks);
  for (let skipped = 0; skipped < rowsAbove; skipped++) nextRow();
  return nextRow;
}

const WHITE = 0xffffff;

function pageRows({ width, pictures, marks }: PageBand, renderSvg: RenderSvg | undefined): NextRow {
  const layers = pictures.map((picture) => ({ ...picture, nextRow: rowsOf(picture.band) }));
  const rgba = marks === undefined ? undefined : renderSvg?.(marks);
  const row = new Int32Array(width);
  let i = 0;
  return () => {
    row.fill(WHITE);
    for (const { left, top, band, nextRow } of layers) if (i >= top && i < top + band.height) row.set(nextRow(), left);
    if (rgba) composite(row, new Int32Array(rgba.buffer, rgba.byteOffset + i * row.byteLength, width));
    i++;
    return row;
  };
}
