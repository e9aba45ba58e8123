import type { Group } from "../analysis/roots/root-registry.ts";
import type { Rgb } from "../color.ts";
import { curveEntries, type PlacedCurve, placeCurves } from "../figure/planes/curves.ts";
import { styleOf } from "../figure/planes/shading.ts";
import type { Backends } from "../kernel/backends/backends.ts";
import { type AnyPrecision, type BackendName, DeviceError } from "../kernel/backends/engine.ts";
import { takeoverWarning } from "../kernel/backends/fallback.ts";
import type { Point } from "../numbers/point.ts";
import type { LegendEntry } from "../plane/look.ts";
import type { PlanePlan } from "../plane/plan.ts";
import { planPlane } from "../plane/render.ts";
import type { PlaneFacts } from "../plane/report.ts";
import { checkPlaneScene } from "../scene/checked.ts";
import { type Scene, sceneJson } from "../scene/scene.ts";
import type { Size } from "../scene/view.ts";
import { type ColorScale, Painter } from "./painter.ts";
import { type Band, type Refined, refine } from "./refinement.ts";
import { Sketcher } from "./sketch.ts";

/** Some rows of a picture of the whole view. The arrays are the receiver's to keep. */
export interface Patch {
  /** The size of that picture. It is smaller than the scene's size while the picture is coarse. */
  readonly size: Size;
  /** The first of its rows, counted from the bottom. */
  readonly row: number;
  /** The labels are as in a plane, except that a label of 0 or more is an index into `roots`. */
  readonly label: Int32Array;
  readonly iterations: Int32Array;
  readonly roots: readonly Point[];
  /** What each of those stands for. Of anything but one root, `roots` has only a first point, or 0. */
  readonly groups: readonly Group[];
  /** The colours, from the top row down, as `ImageData` has them. */
  readonly rgba: Uint8ClampedArray<ArrayBuffer>;
  /** Whether it is part of the plane itself, in the precision that passed the trial. */
  readonly isFinal: boolean;
  readonly backend: BackendName;
  readonly precision: AnyPrecision;
  readonly digits?: number;
}

export interface ShowOptions {
  readonly onPatch: (patch: Patch) => void;
  readonly signal?: AbortSignal;
}

export interface Shown {
  /** The report of `render`, without the measures of the boundaries. */
  readonly report: PlaneFacts;
  /** The unshaded colours of the report's attractors. There are none if the palette shows iteration counts. */
  readonly colors: readonly (Rgb | undefined)[];
  /** In that case, the palette from one end of the range of counts to the other. */
  readonly scale?: ColorScale;
  /** The legend that a figure of the scene has. */
  readonly legend: readonly LegendEntry[];
  /** The curves to draw over the picture. */
  readonly curves: readonly PlacedCurve[];
}

/** Draws one scene after another from coarse to fine. What it learns of each makes the next one's first picture prompt. */
export class Viewer {
  private readonly backends: Backends;
  private readonly sketcher: Sketcher;
  private last: (Refined & { readonly key: string; readonly plan: PlanePlan }) | undefined;

  constructor(backends: Backends) {
    this.backends = backends;
    this.sketcher = new Sketcher(backends);
  }

  /** Resolves once the final patches cover the plane. A scene that differs from the last only in its colours computes nothing. */
  async show(scene: Scene, { onPatch, signal }: ShowOptions): Promise<Shown> {
    const checked = checkPlaneScene(scene);
    const key = sceneJson({ ...checked.given, figure: undefined });
    const earlier = this.last?.key === key ? this.last : undefined;
    const plan = earlier?.plan ?? (await planPlane(checked, { signal, forSliders: true }));
    const style = await styleOf(this.backends, scene, plan, false, signal);
    const painter = new Painter(plan, style);
    const onBand = (band: Band): void => onPatch(patchOf(band, plan, painter));

    earlier?.bands.forEach(onBand);
    const means = { backends: this.backends, sketcher: this.sketcher, signal, onBand };
    const refined = earlier ?? (await refine(plan, means).catch((error) => refine(onCpu(plan, error), means)));
    this.last = { ...refined, key, plan };

    const { report, diagram } = refined;
    const curves = diagram ? placeCurves(diagram, style) : [];
    return {
      report,
      colors: report.attractors.map((root) => painter.coloring.ofRoot(root)),
      scale: painter.scale,
      legend: plan.dynamics.look.legend(report, painter.coloring, curveEntries(curves)),
      curves,
    };
  }
}

function patchOf(band: Band, { dynamics: { labels } }: PlanePlan, painter: Painter): Patch {
  const { size, row, isFinal } = band;
  const { backend, precision, digits } = band.engine;
  return {
    label: new Int32Array(band.label),
    iterations: new Int32Array(band.iterations),
    size,
    row,
    isFinal,
    roots: labels.roots.map(({ point }) => point),
    groups: labels.roots.map((_, k) => labels.groupOf(k)),
    rgba: painter.rgba(band, size[0]),
    backend,
    precision,
    digits,
  };
}

/** The plan for a second try after a GPU has failed. There is none if the scene has named that GPU. */
function onCpu(plan: PlanePlan, error: unknown): PlanePlan {
  if (!(error instanceof DeviceError) || plan.scene.backend !== "auto") throw error;
  const warnings = [...plan.warnings, takeoverWarning(error)];
  return { ...plan, warnings, scene: { ...plan.scene, backend: "wasm" } };
}
