import type { Starts } from "../kernel/backends/starts.ts";
import { gridOf, type Resolution, resolutionOf } from "../kernel/tiles/grid.ts";
import { norm, type Point } from "../numbers/point.ts";
import type { SceneWithDefaults } from "../scene/defaults.ts";
import { kindOf } from "../scene/kinds.ts";
import { asksForDigits } from "../scene/scene.ts";
import type { ExactView, Size } from "../scene/view.ts";
import { isDeep } from "./precision/precisions.ts";

/** The view of a plane, and the points at which it is sampled. */
export interface Sampling {
  /** The scene, whose `size` is that of the grid. */
  readonly scene: SceneWithDefaults;
  readonly view: ExactView;
  readonly grid: Starts;
  readonly resolution: Resolution;
}

/** Double words of float64 hold this many digits. */
const LEAST_DIGITS = 34;

/** Lays a grid over a region. `roots` set the scale of the numbers that orbits will meet. */
export function sample(
  scene: SceneWithDefaults,
  roots: readonly Point[],
  region: ExactView,
  [columns, rows]: Size,
  placing: SceneWithDefaults["grid"],
): Omit<Sampling, "view"> {
  const size: Size = [columns, kindOf(scene).isStrip ? 1 : rows];
  const scale = Math.max(0, ...roots.map(norm)) || 1;
  const resolution = resolutionOf(region, size, scale);
  const needsDigits = isDeep(resolution) || asksForDigits(scene);
  const digits = needsDigits ? Math.max(LEAST_DIGITS, scene.digits ?? 0) : undefined;
  return { scene: { ...scene, size }, resolution, grid: gridOf(region, size, placing, digits) };
}
