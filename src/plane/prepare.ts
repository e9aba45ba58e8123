import { analysisFor } from "../analysis/analyze-scene.ts";
import { asksForDigits, type Scene } from "../scene/scene.ts";
import { type ExactView, isNarrow, mapView, sizeOf } from "../scene/view.ts";
import { checkFamily } from "./family-checks.ts";
import { viewOf } from "./fit.ts";
import { loadSubject } from "./load-subject.ts";
import { OtherAttractors } from "./other-attractors.ts";
import { type Setup, sampled } from "./setup.ts";
import { studyOf } from "./study.ts";
import { quadratureWarnings } from "./warnings.ts";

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

function pin(scene: Scene, view: ExactView): Scene {
  const { center: _center, width: _width, sweep: _sweep, name: _name, ...rest } = scene;
  const keepsDigits = isNarrow(view) || asksForDigits(scene);
  const { x, y } = mapView(view, (end) => (keepsDigits ? end.toJSON() : end.toNumber()));
  return { version: 1, ...rest, x: scene.x ?? x, y: scene.y ?? y };
}
