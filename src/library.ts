import type { DrawOptions } from "./figure/draw.ts";
import type { FillOptions } from "./interactive/diagram-explorer.ts";
import type { ExploreOptions, PixelFate } from "./interactive/explorer.ts";
import type { Orbit } from "./interactive/orbit.ts";
import type { Shown } from "./interactive/shown.ts";
import type { ShowOptions } from "./interactive/viewer.ts";
import type { Device } from "./kernel/backends/backends.ts";
import type { Plane } from "./plane/report.ts";
import type { RenderOptions } from "./progress.ts";
import type { Solution } from "./runs/solve.ts";
import type { QuantityPair, Scene } from "./scene/scene.ts";

/** The functions that need a device, which each entry point binds to its own. */
export interface Library {
  /** Computes a plane. Rejects with an `InputError` for a bad scene, and a `DeviceError` if a named back end cannot run. */
  render(scene: Scene, options?: RenderOptions): Promise<Plane>;
  /** Runs methods from single starts, on the reference. */
  solve(scene: Scene, options?: RenderOptions): Promise<Solution>;
  /** What can run here, and why not. */
  devices(): Promise<Device[]>;
  /** Follows one start on the reference, as a pixel of the scene. */
  orbit(scene: Scene, start: QuantityPair): Promise<Orbit>;
  /** For an interactive picture: one for each place on the screen, and one `show` at a time. */
  createViewer(): Viewer;
}

export interface Viewer {
  /** Draws a plane from coarse to fine, and resolves once the final patches cover it. */
  show(scene: Scene, options: ShowOptions): Promise<Shown>;
  /**
   * The same for a view that moves. It reuses the last picture, and keeps this one on the GPU where it can. A draft
   * resolves to undefined.
   */
  explore(scene: Scene, options: ExploreOptions): Promise<Shown | undefined>;
  /**
   * Goes on adding iterates to the attractor or bifurcation diagram that was last explored, and hands over whole pictures.
   * It resolves when more would not show, which for any other picture is at once.
   */
  fill(options: FillOptions): Promise<void>;
  /** The fate of a pixel of the plane that was last explored, if it has been computed. Rows count from the bottom. */
  read(column: number, row: number): Promise<PixelFate | undefined>;
}

/** The bytes of a figure's file. Given a plane from `render`, it colours that plane and computes nothing again. */
export type Draw = (source: Scene | Plane, options?: DrawOptions) => Promise<Uint8Array>;
