// The page of a plane that has no axes or layout: one pixel a sample, with markers and orbits on top.

import type { PlanePlan } from "../../plane/plan.ts";
import { kindOf } from "../../scene/kinds.ts";
import { figureKeys } from "../../scene/scene.ts";
import { type Size, sizeOf } from "../../scene/view.ts";
import type { Page } from "../formats/page.ts";
import type { PanelContent } from "../page/layout.ts";
import { drawOverlays } from "../page/overlays.ts";
import type { PageStyle } from "../style.ts";

/** A strip has one row of samples, but gets some height. */
function barePixels({ scene, pinned }: PlanePlan): Size {
  const [columns, rows] = sizeOf(scene);
  if (!kindOf(scene).isStrip) return [columns, rows];
  return [columns, typeof pinned.size === "object" ? pinned.size[1] : Math.ceil(columns / 10)];
}

/** The size in points. Without a dpi, the vector formats make the plane one column wide. */
export function bareSize(style: PageStyle, plan: PlanePlan): Size {
  const [columns, rows] = barePixels(plan);
  const { dpi } = figureKeys(plan.scene);
  const width = dpi ? (columns * 72) / dpi : style.width;
  return [width, (width * rows) / columns];
}

export function barePage(style: PageStyle, plan: PlanePlan, { raster, overlays }: PanelContent): Page {
  const pixels = barePixels(plan);
  const [width, height] = bareSize(style, plan);
  const { dpi } = figureKeys(plan.scene);
  const frame = { x: 0, y: 0, width, height };
  // On an inclusive grid the view ends in the middle of the outer pixels.
  const inset = plan.scene.grid === "inclusive" ? width / pixels[0] : 0;
  const viewFrame = { x: inset / 2, y: inset / 2, width: width - inset, height: height - inset };
  const marks = drawOverlays(overlays, viewFrame, (style.fontSize * width) / style.width);
  return { width, height, pixels, dpi, pictures: [{ frame, isInclusive: false, raster }], marks };
}
