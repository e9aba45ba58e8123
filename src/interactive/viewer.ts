import type { Group } from "../analysis/roots/root-registry.ts";
import type { Rgb } from "../figure/formats/page.ts";
import { type PlacedCurve, placeCurves } from "../figure/planes/curves.ts";
import { type LegendEntry, legendEntries } from "../figure/planes/legend-entries.ts";
import { styleOf } from "../figure/planes/shading.ts";
import type { Backends } from "../kernel/backends/backends.ts";
import { type AnyPrecision, type BackendName, DeviceError } from "../kernel/backends/engine.ts";
import { takeoverWarning } from "../kernel/backends/fallback.ts";
import type { Point } from "../numbers/point.ts";
import { setUp } from "../plane/prepare.ts";
import type { Setup } from "../plane/setup.ts";
import { checkOnePlane } from "../plane/subject.ts";
import { kindOf } from "../scene/kinds.ts";
import { type Scene, sceneJson } from "../scene/scene.ts";
import type { Size } from "../scene/view.ts";
import { Painter } from "./painter.ts";
import { type Band, type Refined, refine, refineDiagram } from "./refinement.ts";
import { Sketcher, steadied } from "./sketch.ts";

/** Some rows of a picture of the whole view. The arrays are the receiver's to keep. */
export interface Patch {
  /** Of that picture. It is smaller than the scene's size while the picture is coarse. */
  readonly size: Size;
  /** The first of its rows, counted from the bottom. */
  readonly row: number;
  /** As in a plane, except that a label of 0 or more is an index into `roots`. */
  readonly label: Int32Array;
  readonly iterations: Int32Array;
  readonly roots: readonly Point[];
  /** What each of those stands for. Of anything but one root, `roots` has only a first point, or 0. */
  readonly groups: readonly Group[];
  /** From the top row down, as `ImageData` has them. */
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
  readonly report: Refined["report"];
  /** Of the report's attractors, unshaded. None if the palette shows iteration counts. */
  readonly colors: readonly (Rgb | undefined)[];
  /** In that case, the palette from one end of the range of counts to the other. */
  readonly scale?: Painter["scale"];
  /** As a figure of the scene has it. */
  readonly legend: readonly LegendEntry[];
  /** To be drawn over the picture. */
  readonly curves: readonly PlacedCurve[];
}

/** Draws one scene after another from coarse to fine. What it learns of each makes the next one's first picture prompt. */
export class Viewer {
  private readonly backends: Backends;
  private readonly sketcher: Sketcher;
  private last: (Refined & { readonly key: string; readonly setup: Setup }) | undefined;

  constructor(backends: Backends) {
    this.backends = backends;
    this.sketcher = new Sketcher(backends);
  }

  /** Resolves once the final patches cover the plane. A scene that differs from the last only in its colours computes nothing. */
  async show(scene: Scene, { onPatch, signal }: ShowOptions): Promise<Shown> {
    const key = sceneJson({ ...checkOnePlane(scene), figure: undefined });
    const earlier = this.last?.key === key ? this.last : undefined;
    const setup = earlier?.setup ?? steadied(await setUp(scene, signal));
    const style = await styleOf(this.backends, scene, setup, false, signal);
    const painter = new Painter(setup, style);
    const { registry } = setup;
    const onBand = ({ engine: { backend, precision, digits }, ...band }: Band): void =>
      onPatch({
        ...{ ...band, label: band.label.slice(), iterations: band.iterations.slice() },
        ...{
          roots: registry.roots.map(({ point }) => point),
          groups: registry.roots.map((_, k) => registry.groupOf(k)),
        },
        ...{ rgba: painter.rgba(band, band.size[0]), backend, precision, digits },
      });

    earlier?.bands.forEach(onBand);
    const means = { backends: this.backends, sketcher: this.sketcher, signal, onBand };
    const compute = kindOf(scene).shows ? refineDiagram : refine;
    const refined = earlier ?? (await compute(setup, means).catch((error) => compute(onCpu(setup, error), means)));
    this.last = { ...refined, key, setup };
    const { report, diagram } = refined;
    const curves = diagram ? placeCurves(diagram, style) : [];
    const legend = legendEntries(setup.scene, report, painter.coloring, curves);
    return {
      report,
      colors: report.attractors.map((root) => painter.coloring.ofRoot(root)),
      scale: painter.scale,
      legend,
      curves,
    };
  }
}

/** After a GPU has failed, unless the scene has named it. */
function onCpu(setup: Setup, error: unknown): Setup {
  if (!(error instanceof DeviceError) || setup.scene.backend !== "auto") throw error;
  const warnings = [...setup.warnings, takeoverWarning(error)];
  return { ...setup, warnings, scene: { ...setup.scene, backend: "wasm" } };
}
