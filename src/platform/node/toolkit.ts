import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { constants, createDeflate } from "node:zlib";
import { createToolkit, type Toolkit } from "../../figure/formats/toolkit.ts";
import type { Deflated } from "../../figure/formats/zlib-stream.ts";

const packageFile = (name: string) => (): Promise<Buffer> => readFile(createRequire(import.meta.url).resolve(name));

/** Arimo has Arial's widths, and an open licence that allows embedding. */
const arimo = (style: string) => packageFile(`@expo-google-fonts/arimo/${style}/Arimo_${style}.ttf`);

/**
 * On Node's own pool of threads. A stream that is flushed and then ended has its blocks between two bytes of header and
 * an empty final block of two, and then the checksum, which zlib computes in passing.
 */
function deflatePiece(bytes: Uint8Array, level: number): Promise<Deflated> {
  return new Promise((resolve, reject) => {
    const parts: Buffer[] = [];
    const stream = createDeflate({ level, flush: constants.Z_SYNC_FLUSH, chunkSize: 2 ** 18 });
    stream.on("data", (part) => parts.push(part)).on("error", reject);
    stream.on("end", () => {
      const whole = Buffer.concat(parts);
      resolve({ blocks: whole.subarray(2, -6), checksum: whole.readUInt32BE(whole.length - 4) });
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
