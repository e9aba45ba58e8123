// `draw` for browsers. It is an entry point of its own, so that a page that only renders bundles no encoder.

import { drawFigure } from "./figure/draw.ts";
import type { Draw } from "./library.ts";
import { browserBackends } from "./platform/browser/backends.ts";
import { type AssetUrls, browserToolkit } from "./platform/browser/toolkit.ts";

export type { AssetUrls };

export function createDraw(assets: AssetUrls): Draw {
  const studio = { backends: browserBackends(), toolkit: browserToolkit(assets) };
  return (source, options) => drawFigure(studio, source, options);
}
