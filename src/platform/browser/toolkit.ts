import { Deflate } from "fflate";
import { adler32 } from "../../figure/formats/adler32.ts";
import { concat } from "../../figure/formats/bytes.ts";
import { type Assets, createToolkit, type Toolkit } from "../../figure/formats/toolkit.ts";
import type { CompressionLevel, Deflated } from "../../figure/formats/zlib-stream.ts";

/** Where a page serves the files that a figure with text needs. */
export type AssetUrls = Record<keyof Assets, string | URL>;

/** It uses fflate, since the browser's CompressionStream cannot end a piece without ending the stream. */
async function deflatePiece(bytes: Uint8Array, level: CompressionLevel): Promise<Deflated> {
  const parts: Uint8Array[] = [];
  const deflate = new Deflate({ level }, (part) => parts.push(part));
  deflate.push(bytes);
  deflate.flush(true);
  return { blocks: concat(parts), checksum: adler32(bytes) };
}

export function browserToolkit(urls: AssetUrls): Toolkit {
  const fetching = (name: keyof Assets) => async (): Promise<Uint8Array> => {
    const response = await fetch(urls[name]);
    if (!response.ok) throw new Error(`${urls[name]} did not load (status ${response.status})`);
    return new Uint8Array(await response.arrayBuffer());
  };
  const assets = { regularFont: fetching("regularFont"), italicFont: fetching("italicFont"), resvg: fetching("resvg") };
  return createToolkit(assets, { concurrency: 1, deflatePiece });
}
