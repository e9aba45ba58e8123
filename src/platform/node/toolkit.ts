import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { constants, createDeflate } from "node:zlib";
import { createToolkit, type Toolkit } from "../../figure/formats/toolkit.ts";
import type { Deflated } from "../../figure/formats/zlib-stream.ts";

const packageFile = (name: string) => (): Promise<Buffer> => readFile(createRequire(import.meta.url).resolve(name));

/** Arimo has Arial's widths, and an open licence that allows embedding. */
const arimo = (style: string) => packageFile(`@expo-google-fonts/arimo/${style}/Arimo_${style}.ttf`);

// A zlib stream that is flushed and then ended has these parts around its blocks.
const HEADER_BYTES = 2;
const FINAL_BLOCK_BYTES = 2;
const CHECKSUM_BYTES = 4;

/** It runs on Node's own pool of threads, and takes the checksum that zlib computes in passing. */
function deflatePiece(bytes: Uint8Array, level: number): Promise<Deflated> {
  return new Promise((resolve, reject) => {
    const parts: Buffer[] = [];
    const stream = createDeflate({ level, flush: constants.Z_SYNC_FLUSH, chunkSize: 2 ** 18 });
    stream.on("data", (part) => parts.push(part)).on("error", reject);
    stream.on("end", () => {
      const whole = Buffer.concat(parts);
      const checksumStart = whole.length - CHECKSUM_BYTES;
      const blocks = whole.subarray(HEADER_BYTES, checksumStart - FINAL_BLOCK_BYTES);
      resolve({ blocks, checksum: whole.readUInt32BE(checksumStart) });
    });
    stream.write(bytes, () => stream.end());
  });
}

export const nodeToolkit: Toolkit = createToolkit(
  {
    regularFont: arimo("400Regular"),
    italicFont: arimo("400Regular_Italic"),
    resvg: packageFile("@resvg/resvg-wasm/index_bg.wasm"),
  },
  { concurrency: availableParallelism(), deflatePiece },
);
