// `draw` for browsers. It is an entry point of its own, so that a page that only renders bundles no encoder.

import { browserBackends } from "./browser/backends.ts";
import { type AssetUrls, browserToolkit } from "./browser/toolkit.ts";
import type { Draw } from "./library.ts";
import { drawFigure } from "./publish/draw.ts";

export type { AssetUrls };

export function createDraw(assets: AssetUrls): Draw {
  const studio = { backends: browserBackends(), toolkit: browserToolkit(assets) };
  return (subject, options) => drawFigure(studio, subject, options);
}
