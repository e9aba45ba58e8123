import type { Backends } from "../../kernel/backends/backends.ts";
import { countOf } from "../../kernel/backends/starts.ts";
import { computePlane } from "../../plane/render.ts";
import type { Plane, Report } from "../../plane/report.ts";
import { resized, type Setup, spread } from "../../plane/setup.ts";
import { type PlaneSource, StreamedSource, storedSource } from "../../plane/source.ts";
import { checkFitsMemory } from "../../plane/whole-plane.ts";
import { kindOf } from "../../scene/kinds.ts";
import { type Scene, sceneJson } from "../../scene/scene.ts";
import { type Size, sizeOf } from "../../scene/view.ts";
import type { Raster } from "../formats/page.ts";
import { resample } from "../formats/resample.ts";
import type { PanelContent } from "../page/layout.ts";
import type { Style } from "../style.ts";
import type { Coloring } from "./coloring.ts";
import { placeCurves } from "./curves.ts";
import { thickened } from "./dots.ts";
import { legendEntries } from "./legend-entries.ts";
import { overlayPoints } from "./overlay-points.ts";
import { paintPlane } from "./paint.ts";
import type { Progress } from "./progress.ts";

export interface PanelPlan {
  readonly setup: Setup;
  readonly style: Style;
  readonly coloring: Coloring;
  /** Otherwise the plane is computed as it is written, once for each reading. */
  readonly isKept: boolean;
  /** How many times the picture will be read. */
  readonly readings: number;
  /** The width and the height of its frame, in points. */
  readonly printed: Size;
  /** Infinite for a bare plane. */
  readonly dpi: number;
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
  /** About what is drawn over the plane. */
  warnings: readonly string[] = [];
  private readonly backends: Backends;
  private readonly progress: Progress;
  private readonly fine: PlaneSource | undefined;

  constructor(backends: Backends, plan: PanelPlan, progress: Progress) {
    [this.backends, this.plan, this.progress] = [backends, plan, progress];
    const { setup, style, isKept, readings, earlier } = plan;
    if (isKept) checkFitsMemory(setup.scene);
    // A diagram that was read from a file has lost its table and its curves.
    const isSame =
      earlier &&
      (earlier.table || !kindOf(setup.scene).shows) &&
      planeKey(earlier.scene, earlier.report.size) === planeKey(setup.pinned, sizeOf(setup.scene));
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
    const reached = report?.attractors.flatMap(({ type, points }) => (type === "root" ? points : []));
    const roots = setup.registry.isComplete || !reached ? setup.roots.points : reached;
    const { warnings, ...marks } = await overlayPoints(style, setup, roots, this.progress.signal);
    const curves = this.plane ? placeCurves(this.plane, style) : [];
    this.warnings = warnings;
    return {
      isInclusive: setup.scene.grid === "inclusive",
      overlays: { ...marks, curves },
      legend: style.legend && report ? legendEntries(setup.scene, report, coloring, curves) : undefined,
      raster: () => resample(paintPlane(this.fine ?? this.withDots(this.plane), coloring), width, height),
    };
  }

  async report(): Promise<Report> {
    const report = await this.source.report();
    return this.warnings.length > 0 ? { ...report, warnings: [...report.warnings, ...this.warnings] } : report;
  }

  /** The bare plane, at most `side` pixels each way. */
  async thumbnail(side: number): Promise<Raster> {
    const { setup, coloring, printed } = this.plan;
    const shape = kindOf(setup.scene).aspect ? printed : [this.source.width, this.source.height];
    const [width, height] = shape.map((length) => Math.max(1, Math.round((length * side) / Math.max(...shape))));
    const plane = this.plane ?? (await computePlane(this.backends, resized(setup, [2 * width, 2 * height]), {}));
    return resample(paintPlane(this.withDots(plane), coloring), width, height);
  }

  private withDots(plane: Plane | undefined): PlaneSource {
    if (!plane) return this.source;
    const { style, printed, dpi } = this.plan;
    const { size } = plane.report;
    const [across, up] = size.map((samples, axis) => {
      // Where samples are averaged into pixels, a dot has to fill one, or lines would fade in stretches.
      const least = style.dotSize > 0 ? Math.ceil((72 * samples) / (dpi * printed[axis]) - 1e-6) - 1 : 0;
      return Math.max(least, (samples * style.dotSize) / (2 * printed[axis]));
    });
    return storedSource({ ...plane, ...thickened(plane, size, [across, up]) });
  }
}
