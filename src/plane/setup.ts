import type { Starts } from "../kernel/backends/starts.ts";
import { cellsOf, gridOf, type Resolution, resolutionOf } from "../kernel/tiles/grid.ts";
import { norm } from "../numbers/point.ts";
import type { SceneWithDefaults } from "../scene/defaults.ts";
import { asksForDigits, type Scene } from "../scene/scene.ts";
import { type ExactView, type Size, sizeOf } from "../scene/view.ts";
import type { OtherAttractors } from "./other-attractors.ts";
import { isDeep } from "./precision/precisions.ts";
import type { Study } from "./study.ts";
import { centralRoots } from "./subject.ts";

/** All that follows from a scene before any device is involved. */
export interface Setup extends Study {
  /** The scene as given, with the version and the view written out, so that neither a size nor a release can move it. */
  readonly pinned: Scene;
  readonly view: ExactView;
  readonly grid: Starts;
  readonly resolution: Resolution;
  /** If they are to have labels. */
  readonly others?: OtherAttractors;
}

/** What dd holds. */
const LEAST_DIGITS = 34;

export function sampled(
  setup: Omit<Setup, "view" | "grid" | "resolution"> & Partial<Setup>,
  region: ExactView,
  [columns, rows]: Size,
  kind: SceneWithDefaults["grid"],
): Setup {
  const { scene, registry, view = region } = setup;
  const size: Size = [columns, scene.kind === "parameter-line" ? 1 : rows];
  const resolution = resolutionOf(region, size, Math.max(0, ...centralRoots(registry).map(norm)) || 1);
  const digits = isDeep(resolution) || asksForDigits(scene) ? Math.max(LEAST_DIGITS, scene.digits ?? 0) : undefined;
  return { ...setup, scene: { ...scene, size }, view, resolution, grid: gridOf(region, size, kind, digits) };
}

/** The same view with other samples. */
export const resized = (setup: Setup, size: Size): Setup => sampled(setup, setup.view, size, setup.scene.grid);

/** With samples that are spread evenly over the area of the pixels, be they more or fewer. */
export function spread(setup: Setup, size: Size): Setup {
  return sampled(setup, cellsOf(setup.view, sizeOf(setup.scene), setup.scene.grid), size, "centers");
}
