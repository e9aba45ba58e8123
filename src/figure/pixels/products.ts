// What can be made of a band. A thread and the calling thread use the same functions, and so give the same bytes.

import { type Deflated, deflate } from "../formats/deflate/deflate.ts";
import { Runs } from "../formats/deflate/runs.ts";
import { pngChunk } from "../formats/figures/png-chunk.ts";
import { type Band, rowsOf, runsOf } from "./band.ts";
import type { RenderSvg } from "./marks.ts";
import { rgbOf } from "./rows.ts";

export interface Products {
  /** Three bytes a pixel. */
  rgb: Uint8Array;
  /** The same bytes, compressed. */
  deflated: Deflated;
  /** A PNG's rows, compressed, with the blocks inside a chunk. */
  pngData: Deflated;
}

/** Its memory is kept from one band to the next. */
const runs = new Runs();

function deflateBand(band: Band, hasFilterBytes: boolean, renderSvg: RenderSvg | undefined): Deflated {
  const addRow = runsOf(band, runs, renderSvg);
  runs.clear();
  for (let i = 0; i < band.height; i++) {
    if (hasFilterBytes) runs.addZero();
    addRow();
  }
  return deflate(runs);
}

export const MAKERS: { [Name in keyof Products]: (band: Band, renderSvg?: RenderSvg) => Products[Name] } = {
  rgb: (band, renderSvg) => rgbOf(rowsOf(band, renderSvg), band.width, band.height),
  deflated: (band, renderSvg) => deflateBand(band, false, renderSvg),
  // No row is filtered: a plane is runs of a few colours, which filters only break up.
  pngData(band, renderSvg) {
    const deflated = deflateBand(band, true, renderSvg);
    return { ...deflated, blocks: pngChunk("IDAT", deflated.blocks) };
  },
};
