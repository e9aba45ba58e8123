import type { Backends } from "../backends/backends.ts";
import { countOf } from "../backends/starts.ts";
import type { Coloring } from "../figure/coloring.ts";
import type { PanelContent } from "../figure/layout.ts";
import { paintPlane } from "../figure/paint.ts";
import type { Style } from "../figure/style.ts";
import type { Raster } from "../formats/page.ts";
import { resample } from "../formats/resample.ts";
import { checkFitsMemory, computePlane } from "../plane/render.ts";
import type { Plane } from "../plane/report.ts";
import { resized, type Setup, spread } from "../plane/setup.ts";
import { type PlaneSource, StreamedSource, storedSource } from "../plane/source.ts";
import { type Scene, sceneJson } from "../scene/scene.ts";
import { type Size, sizeOf } from "../scene/view.ts";
import { overlayPoints } from "./overlay-points.ts";
import type { Progress } from "./progress.ts";

export interface PanelPlan {
  readonly setup: Setup;
  readonly style: Style;
  readonly coloring: Coloring;
  /** Otherwise the plane is computed as it is written, once for each reading. */
  readonly isKept: boolean;
  /** How many times the picture will be read. */
  readonly readings: number;
  /** A plane that may be the same one. */
  readonly earlier: Plane | undefined;
}

/** What decides a plane's labels and report, as opposed to how it is shown. */
const planeKey = (scene: Scene, size: Size): string => sceneJson({ ...scene, size, figure: undefined });

/** One plane of a figure: where its samples come from, and what is drawn of them. */
export class Panel {
  readonly plan: PanelPlan;
  /** If it is kept, once it is computed. */
  plane: Plane | undefined;
  source: PlaneSource;
  private readonly backends: Backends;
  private readonly progress: Progress;
  private readonly fine: PlaneSource | undefined;

  constructor(backends: Backends, plan: PanelPlan, progress: Progress) {
    [this.backends, this.plan, this.progress] = [backends, plan, progress];
    const { setup, style, isKept, readings, earlier } = plan;
    if (isKept) checkFitsMemory(setup.scene);
    const isSame =
      earlier && planeKey(earlier.scene, earlier.report.size) === planeKey(setup.pinned, sizeOf(setup.scene));
    this.plane = isSame ? { ...earlier, scene: setup.pinned } : undefined;
    const streamed = (what: Setup): PlaneSource =>
      new StreamedSource(backends, what, () => progress.pass(countOf(what.grid)));
    this.source = this.plane ? storedSource(this.plane) : streamed(setup);
    const [columns, rows] = sizeOf(setup.scene).map((side) => side * style.supersample);
    this.fine = style.supersample > 1 ? streamed(spread(setup, [columns, rows])) : undefined;

    const streamedPasses = this.fine ? 1 : Math.max(1, readings + Number(this.needsReport));
    progress.expect(
      countOf(setup.grid) *
        ((this.plane ? 0 : isKept ? 1 : streamedPasses) + (this.fine ? readings * style.supersample ** 2 : 0)),
    );
  }

  /** Whether something has to be drawn that only the whole plane tells. */
  private get needsReport(): boolean {
    const { style, setup } = this.plan;
    return style.legend || (!setup.registry.isComplete && style.markers.length + style.orbits.length > 0);
  }

  async compute(): Promise<PanelContent> {
    const { setup, style, coloring, isKept } = this.plan;
    if (isKept && !this.plane) {
      this.plane = await computePlane(this.backends, setup, this.progress.pass(countOf(setup.grid)));
      this.source = storedSource(this.plane);
    }
    const report = this.needsReport ? await this.source.report() : undefined;
    const { width, height } = this.source;
    return {
      isInclusive: setup.scene.grid === "inclusive",
      overlays: await overlayPoints(
        style,
        setup,
        report?.attractors.map(({ points }) => points[0]) ?? setup.registry.points,
      ),
      legend:
        style.legend && report
          ? { report, coloring, isSystem: setup.task.iteration.isSystem, hasListedRoots: setup.scene.roots !== "auto" }
          : undefined,
      raster: () => resample(paintPlane(this.fine ?? this.source, coloring), width, height),
    };
  }

  /** The bare plane, at most `side` pixels each way. */
  async thumbnail(side: number): Promise<Raster> {
    const { setup, coloring } = this.plan;
    const scale = side / Math.max(this.source.width, this.source.height);
    const [width, height] = [this.source.width, this.source.height].map((length) =>
      Math.max(1, Math.round(length * scale)),
    );
    const plane = this.plane ?? (await computePlane(this.backends, resized(setup, [2 * width, 2 * height]), {}));
    return resample(paintPlane(storedSource(plane), coloring), width, height);
  }
}
