// What can be made of a band. A thread and the calling thread use the same functions, and so give the same bytes.

import { type Deflated, Deflater } from "../formats/deflate/deflate.ts";
import { Runs } from "../formats/deflate/runs.ts";
import { pngChunk } from "../formats/figures/png-chunk.ts";
import { type Band, rowsOf } from "./band.ts";
import type { RenderSvg } from "./marks.ts";
import { type NextRow, rgbOf } from "./rows.ts";

export interface Products {
  /** Three bytes a pixel. */
  rgb: Uint8Array;
  /** The same bytes, compressed. */
  deflated: Deflated;
  /** A PNG's rows, compressed, with the blocks inside a chunk. */
  pngData: Deflated;
}

let tools: { readonly runs: Runs; readonly deflater: Deflater } | undefined;

function deflateRows(nextRow: NextRow, height: number, hasFilterBytes: boolean): Deflated {
  tools ??= { runs: new Runs(), deflater: new Deflater() };
  const { runs, deflater } = tools;
  runs.clear();
  for (let i = 0; i < height; i++) {
    if (hasFilterBytes) runs.addFilterByte();
    runs.addRow(nextRow());
  }
  return deflater.deflate(runs);
}

const MAKERS: { [Name in keyof Products]: (nextRow: NextRow, band: Band) => Products[Name] } = {
  rgb: (nextRow, { width, height }) => rgbOf(nextRow, width, height),
  deflated: (nextRow, { height }) => deflateRows(nextRow, height, false),
  // No row is filtered: a plane is runs of a few colours, which filters only break up.
  pngData(nextRow, { height }) {
    const deflated = deflateRows(nextRow, height, true);
    return { ...deflated, blocks: pngChunk("IDAT", deflated.blocks) };
  },
};

export function make<Name extends keyof Products>(product: Name, band: Band, renderSvg?: RenderSvg): Products[Name] {
  return MAKERS[product](rowsOf(band, renderSvg), band);
}
