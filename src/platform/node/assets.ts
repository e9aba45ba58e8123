import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import type { Assets } from "../../figure/formats/toolkit.ts";

const packageFile = (name: string) => (): Promise<Buffer> => readFile(createRequire(import.meta.url).resolve(name));

/** Arimo has Arial's widths, and an open licence that allows embedding. */
const arimo = (style: string) => packageFile(`@expo-google-fonts/arimo/${style}/Arimo_${style}.ttf`);

export const nodeAssets: Assets = {
  regularFont: arimo("400Regular"),
  italicFont: arimo("400Regular_Italic"),
  resvg: packageFile("@resvg/resvg-wasm/index_bg.wasm"),
};
