import { createLibrary } from "./library.ts";
import { studio } from "./node/studio.ts";
import type { Plane } from "./plane/report.ts";
import { type DrawOptions, drawFigure } from "./publish/draw.ts";
import type { Scene } from "./scene/scene.ts";

export * from "./api.ts";
export type { DrawOptions };
export const { render, devices } = createLibrary(studio.backends);

/** The bytes of a figure's file. Given a plane from `render`, it colours that plane and computes nothing again. */
export function draw(subject: Scene | Plane, options?: DrawOptions): Promise<Uint8Array> {
  return drawFigure(studio, subject, options);
}
