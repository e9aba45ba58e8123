import { centralRoots } from "../analysis/planar-method.ts";
import { cellsOf } from "../kernel/tiles/grid.ts";
import type { Point } from "../numbers/point.ts";
import { asksForDigits, type Scene } from "../scene/scene.ts";
import { type ExactView, isNarrow, mapView, type Size, sizeOf } from "../scene/view.ts";
import type { Dynamics, PixelOrbits, ViewFindings } from "./kinds/kind.ts";
import { type Sampling, sample } from "./sampling.ts";

/** All that follows from a scene before any device is involved. */
export interface PlanePlan extends Sampling, ViewFindings {
  readonly dynamics: Dynamics;
  /** The scene as given, with the version and the view written out, so that neither a size nor a release can move it. */
  readonly pinned: Scene;
}

/** The plan of a kind that follows orbits for each pixel, as opposed to a diagram. */
export interface PixelPlan extends PlanePlan {
  readonly dynamics: Dynamics & { readonly computation: PixelOrbits };
}

export const isPixelPlan = (plan: PlanePlan): plan is PixelPlan => plan.dynamics.computation.type === "pixels";

export function withViewWrittenOut(scene: Scene, view: ExactView): Scene {
  const { center: _center, width: _width, sweep: _sweep, name: _name, ...rest } = scene;
  const keepsDigits = isNarrow(view) || asksForDigits(scene);
  const { x, y } = mapView(view, (end) => (keepsDigits ? end.toJSON() : end.toNumber()));
  return { version: 1, ...rest, x: scene.x ?? x, y: scene.y ?? y };
}

/** The same view with another number of samples. */
export function resized<Plan extends PlanePlan>(plan: Plan, size: Size): Plan {
  const { scene, dynamics, view } = plan;
  return { ...plan, ...sample(scene, centralRoots(dynamics.labels), view, size, scene.grid) };
}

/** The same picture with samples that are spread evenly over the area of its pixels, be they more or fewer. */
export function spread<Plan extends PlanePlan>(plan: Plan, size: Size): Plan {
  const { scene, dynamics, view } = plan;
  const area = cellsOf(view, sizeOf(scene), scene.grid);
  return { ...plan, ...sample(scene, centralRoots(dynamics.labels), area, size, "centers") };
}

/** Where the labels that are the same in every view lie, if they are places in the dynamical plane. */
export function labelledPlaces({ dynamics: { labels, roots } }: PlanePlan): Point[] {
  return labels === roots ? labels.stablePoints : [];
}
