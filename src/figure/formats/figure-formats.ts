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
  switch (format) {
    case "png":
      return yield* encodePng(rasterize(page, toolkit), page, toolkit.workshop);
    case "tiff":
    case "tif":
      return yield* encodeTiff(rasterize(page, toolkit), page, toolkit.workshop);
    case "pdf": {
      const { encodePdf } = await import("./figures/pdf.ts");
      return yield* encodePdf(page, toolkit);
    }
    case "eps":
      return yield* encodeEps(page, toolkit);
    case "svg":
      return yield* encodeSvg(page, toolkit);
  }
}
