import type { Chunk } from "./bytes.ts";
import { encodeEps } from "./eps.ts";
import type { Page } from "./page.ts";
import { encodePng } from "./png.ts";
import { rasterize } from "./rasterize.ts";
import { encodeSvg } from "./svg.ts";
import { encodeTiff } from "./tiff.ts";
import type { Toolkit } from "./toolkit.ts";

export const FIGURE_FORMATS = ["png", "tiff", "tif", "pdf", "eps", "svg"] as const;
export type FigureFormat = (typeof FIGURE_FORMATS)[number];

export async function* encodeFigure(page: Page, format: FigureFormat, toolkit: Toolkit): AsyncGenerator<Chunk> {
  if (format === "pdf") yield* (await import("./pdf.ts")).encodePdf(page, toolkit);
  else if (format === "eps") yield* encodeEps(page, toolkit);
  else if (format === "svg") yield* encodeSvg(page, toolkit);
  else yield* (format === "png" ? encodePng : encodeTiff)(rasterize(page, toolkit), page, toolkit.compressor);
}
