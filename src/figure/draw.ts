import { InputError } from "../language/input-error.ts";
import { type Plane, sizedSceneOf } from "../plane/report.ts";
import type { RenderOptions } from "../progress.ts";
import { compose, createLayer, isOfRuns } from "../scene/layers.ts";
import type { Scene } from "../scene/scene.ts";
import { checkNoSweep } from "../scene/sweep.ts";
import { collect } from "./formats/bytes.ts";
import { encodeFigure, FIGURE_FORMATS, type FigureFormat } from "./formats/figure-formats.ts";
import { withBranches } from "./planes/branches.ts";
import { createDrawing, type Studio } from "./planes/drawing.ts";

export interface DrawOptions extends RenderOptions {
  /** The default is `png`. */
  readonly format?: FigureFormat;
  /** Changes to the scene's `figure`. */
  readonly figure?: Scene["figure"];
}

export async function drawFigure(
  studio: Studio,
  subject: Scene | Plane,
  options: DrawOptions = {},
): Promise<Uint8Array> {
  if (typeof options === "string") throw new InputError(`the format is an option; write { format: "${options}" }`, []);
  const { format = "png", figure } = options;
  if (!FIGURE_FORMATS.includes(format))
    throw new InputError(`expected one of ${FIGURE_FORMATS.join(", ")}, but got "${format}"`, ["format"]);
  const earlier = (subject as Plane | null)?.label ? (subject as Plane) : undefined;
  const base = createLayer(earlier ? sizedSceneOf(earlier) : subject);
  const composition = await compose(base, figure ? [createLayer({ figure })] : []);
  if (isOfRuns(composition)) {
    const plot = await (await import("./runs/plots.ts")).createPlot(studio, composition, options);
    return collect(encodeFigure(plot.page, format, studio.toolkit));
  }
  checkNoSweep(base.scene);
  const { page } = await createDrawing(studio, await withBranches(composition, options.signal), {
    ...options,
    readings: 1,
    earlier,
  });
  return collect(encodeFigure(page, format, studio.toolkit));
}
