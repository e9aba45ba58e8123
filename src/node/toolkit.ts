import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { promisify } from "node:util";
import { constants, deflateRaw } from "node:zlib";
import type { Font } from "fontkit";
import { type Fonts, Typeface } from "../formats/fonts.ts";
import type { Toolkit } from "../formats/toolkit.ts";

const readPackageFile = (name: string): Promise<Buffer> => readFile(createRequire(import.meta.url).resolve(name));

/** Arimo has Arial's widths, and an open licence that allows embedding. */
async function loadFonts(): Promise<Fonts> {
  const { create } = await import("fontkit");
  const load = async (style: string): Promise<Typeface> => {
    const bytes = await readPackageFile(`@expo-google-fonts/arimo/${style}/Arimo_${style}.ttf`);
    return new Typeface(bytes, create(bytes) as Font);
  };
  return { regular: await load("400Regular"), italic: await load("400Regular_Italic") };
}

async function loadResvg(): Promise<typeof import("@resvg/resvg-wasm")> {
  const resvg = await import("@resvg/resvg-wasm");
  await resvg.initWasm(await readPackageFile("@resvg/resvg-wasm/index_bg.wasm"));
  return resvg;
}

let fonts: Promise<Fonts> | undefined;
let resvg: ReturnType<typeof loadResvg> | undefined;

export const nodeToolkit: Toolkit = {
  // zlib, on Node's own pool of threads.
  compressor: {
    concurrency: availableParallelism(),
    deflatePiece: (bytes) => promisify(deflateRaw)(bytes, { finishFlush: constants.Z_SYNC_FLUSH, chunkSize: 2 ** 18 }),
  },

  fonts() {
    fonts ??= loadFonts();
    return fonts;
  },

  async renderSvg(svg) {
    resvg ??= loadResvg();
    const renderer = new (await resvg).Resvg(svg, { font: { fontBuffers: [] } });
    const image = renderer.render();
    try {
      return image.pixels;
    } finally {
      image.free();
      renderer.free();
    }
  },
};
