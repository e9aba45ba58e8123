import type { Chunk } from "./bytes.ts";
import { encodeEps } from "./figures/eps.ts";
import { encodePng } from "./figures/png.ts";
import { rasterize } from "./figures/rasterize.ts";
import { encodeSvg } from "./figures/svg.ts";
import { encodeTiff } from "./figures/tiff.ts";
import type { Page } from "./page.ts";
import type { Toolkit } from "./toolkit.ts";

export const FIGURE_FORMATS = ["png", "tiff", "tif", "pdf", "eps", "svg"] as const;
export type FigureFormat = (typeof FIGURE_FORMATS)[number];

export async function* encodeFigure(page: Page, format: FigureFormat, toolkit: Toolkit): AsyncGenerator<Chunk> {
  if (format === "pdf") yield* (await import("./figures/pdf.ts")).encodePdf(page, toolkit);
  else if (format === "eps") yield* encodeEps(page, toolkit);
  else if (format === "svg") yield* encodeSvg(page, toolkit);
  else yield* (format === "png" ? encodePng : encodeTiff)(rasterize(page, toolkit), page, toolkit.compressor);
}
