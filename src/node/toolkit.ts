import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { promisify } from "node:util";
import { constants, deflateRaw } from "node:zlib";
import { createToolkit, type Toolkit } from "../formats/toolkit.ts";

const packageFile = (name: string) => (): Promise<Buffer> => readFile(createRequire(import.meta.url).resolve(name));

/** Arimo has Arial's widths, and an open licence that allows embedding. */
const arimo = (style: string) => packageFile(`@expo-google-fonts/arimo/${style}/Arimo_${style}.ttf`);

export const nodeToolkit: Toolkit = createToolkit(
  {
    regularFont: arimo("400Regular"),
    italicFont: arimo("400Regular_Italic"),
    resvg: packageFile("@resvg/resvg-wasm/index_bg.wasm"),
  },
  // zlib, on Node's own pool of threads.
  {
    concurrency: availableParallelism(),
    deflatePiece: (bytes) => promisify(deflateRaw)(bytes, { finishFlush: constants.Z_SYNC_FLUSH, chunkSize: 2 ** 18 }),
  },
);
