// What can be made of a band. A thread and the calling thread use the same functions, and so give the same bytes.

import { type Deflated, Deflater } from "../formats/deflate/deflate.ts";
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

let tools: { readonly runs: Runs; readonly deflater: Deflater } | undefined;

function deflateBand(band: Band, hasFilterBytes: boolean, renderSvg: RenderSvg | undefined): Deflated {
  tools ??= { runs: new Runs(), deflater: new Deflater() };
  const { runs, deflater } = tools;
  const addRow = runsOf(band, runs, renderSvg);
  runs.clear();
  for (let i = 0; i < band.height; i++) {
    if (hasFilterBytes) runs.addZero();
    addRow();
  }
  return deflater.deflate(runs);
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
