import { InputError } from "../language/input-error.ts";
import { type Plane, sizedSceneOf } from "../plane/report.ts";
import type { RenderOptions } from "../progress.ts";
import { checkNoSweep } from "../scene/checked.ts";
import { compose, createLayer } from "../scene/layers.ts";
import type { Scene } from "../scene/scene.ts";
import { checkFormat } from "./check-format.ts";
import { createFigure } from "./figure.ts";
import { collect } from "./formats/bytes.ts";
import { encodeFigure, FIGURE_FORMATS, type FigureFormat } from "./formats/figure-formats.ts";
import type { Studio } from "./studio.ts";

export interface DrawOptions extends RenderOptions {
  /** The default is `png`. */
  readonly format?: FigureFormat;
  /** Changes to the scene's `figure`. */
  readonly figure?: Scene["figure"];
}

export async function drawFigure(
  studio: Studio,
  source: Scene | Plane,
  options: DrawOptions = {},
): Promise<Uint8Array> {
  if (typeof options === "string") throw new InputError(`the format is an option; write { format: "${options}" }`, []);
  const { format = "png", figure } = options;
  checkFormat(format, FIGURE_FORMATS);
  const earlier = isPlane(source) ? source : undefined;
  const base = createLayer(earlier ? sizedSceneOf(earlier) : source);
  const composition = await compose(base, figure ? [createLayer({ figure })] : []);
  // The sweep of a plot gives its lines, but that of a plane would give many figures.
  if (composition.type === "plane") checkNoSweep(base.scene);
  const { signal, onProgress } = options;
  const { page } = await createFigure(studio, composition, { signal, onProgress, readings: 1, earlier });
  return collect(encodeFigure(page, format, studio.toolkit));
}

/** A program may pass anything here, null included. Reading a plane's `label` would unpack it. */
const isPlane = (given: Scene | Plane): given is Plane =>
  Object(given) === given && "report" in given && "label" in given;
