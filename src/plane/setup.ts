import type { Starts } from "../backends/starts.ts";
import { norm } from "../numbers/point.ts";
import { asksForDigits, type Scene, type SceneWithDefaults } from "../scene/scene.ts";
import { type ExactView, isNarrow, mapView, type Size, sizeOf } from "../scene/view.ts";
import { analysisFor } from "./analyze.ts";
import { checkFamily } from "./family-checks.ts";
import { viewOf } from "./fit.ts";
import { cellsOf, gridOf, type Resolution, resolutionOf } from "./grid.ts";
import { OtherAttractors } from "./other-attractors.ts";
import { isDeep } from "./precisions.ts";
import { type Study, studyOf } from "./study.ts";
import { centralRoots, loadSubject } from "./subject.ts";
import { quadratureWarnings } from "./warnings.ts";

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

export async function setUp(checked: Scene, signal?: AbortSignal): Promise<Setup> {
  const study = await studyOf(await loadSubject(checked), signal);
  const { scene } = study;
  const view = await viewOf(study);
  const setup = sampled({ ...study, pinned: pin(checked, view) }, view, sizeOf(scene), scene.grid);
  const labelsOthers = scene.kind === "basins" && scene.attractors === "all";
  const others = labelsOthers ? new OtherAttractors(study, await analysisFor(study, view, signal)) : undefined;
  const warnings = [
    ...setup.warnings,
    ...checkFamily(setup),
    ...(others?.warnings ?? []),
    ...(await quadratureWarnings(setup)),
  ];
  return { ...setup, others, warnings };
}

function sampled(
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

function pin(scene: Scene, view: ExactView): Scene {
  const { center: _center, width: _width, sweep: _sweep, name: _name, ...rest } = scene;
  const keepsDigits = isNarrow(view) || asksForDigits(scene);
  const { x, y } = mapView(view, (end) => (keepsDigits ? end.toJSON() : end.toNumber()));
  return { version: 1, ...rest, x: scene.x ?? x, y: scene.y ?? y };
}

/** The same view with other samples. */
export const resized = (setup: Setup, size: Size): Setup => sampled(setup, setup.view, size, setup.scene.grid);

/** With samples that are spread evenly over the area of the pixels, be they more or fewer. */
export function spread(setup: Setup, size: Size): Setup {
  return sampled(setup, cellsOf(setup.view, sizeOf(setup.scene), setup.scene.grid), size, "centers");
}
