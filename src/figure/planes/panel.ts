import type { Backends } from "../../kernel/backends/backends.ts";
import { countOf } from "../../kernel/backends/starts.ts";
import type { Point } from "../../numbers/point.ts";
import { planeWith } from "../../plane/packed-plane.ts";
import { measureAhead } from "../../plane/pixels/lazy-measures.ts";
import { isPixelPlan, type PixelPlan, type PlanePlan, resized, spread } from "../../plane/plan.ts";
import { computePlane } from "../../plane/render.ts";
import type { Plane, Report } from "../../plane/report.ts";
import { checkFitsMemory } from "../../plane/results.ts";
import { type PlaneSource, StreamedSource, storedSource } from "../../plane/source.ts";
import { kindOf } from "../../scene/kinds.ts";
import { type Scene, sceneJson } from "../../scene/scene.ts";
import { type Size, sizeOf } from "../../scene/view.ts";
import type { PanelContent } from "../page/layout.ts";
import { type Raster, resample } from "../pixels/raster.ts";
import type { Style } from "../style.ts";
import type { PlaneColors } from "./coloring.ts";
import { curveEntries, placeCurves } from "./curves.ts";
import { overlayPoints } from "./overlay-points.ts";
import { paintPlane } from "./paint.ts";
import type { Progress } from "./progress.ts";

export interface PanelSettings {
  readonly style: Style;
  readonly coloring: PlaneColors;
  /** Whether the plane is too large to keep. It is then computed as it is written, once for each reading. */
  readonly isLarge: boolean;
  /** How many times the picture will be read. */
  readonly readings: number;
  /** The width and the height of its frame, in points. */
  readonly printed: Size;
  /** It is infinite for a bare plane. */
  readonly dpi: number;
  /** A plane that may be the same one. */
  readonly earlier: Plane | undefined;
}

/** One plane of a figure: where its samples come from, and what is drawn of them. */
export class Panel {
  readonly plan: PlanePlan;
  /** The plane, if it is kept, once it is computed. */
  plane: Plane | undefined;
  private readonly backends: Backends;
  private readonly settings: PanelSettings;
  private readonly progress: Progress;
  private readonly streamed: PlaneSource | undefined;
  /** The picture comes from these finer samples, and the report from the plane itself. */
  private readonly supersampled: PlaneSource | undefined;
  private overlayWarnings: readonly string[] = [];

  constructor(backends: Backends, plan: PlanePlan, settings: PanelSettings, progress: Progress) {
    this.backends = backends;
    this.plan = plan;
    this.settings = settings;
    this.progress = progress;
    const { earlier, isLarge, style } = settings;
    const canStream = isLarge && isPixelPlan(plan);
    if (!canStream) checkFitsMemory(plan.scene);
    if (earlier && isPlaneOf(earlier, plan)) this.plane = planeWith(earlier, { scene: plan.pinned });
    else if (canStream) this.streamed = this.stream(plan, true);
    if (style.supersample > 1 && isPixelPlan(plan)) {
      const [columns, rows] = sizeOf(plan.scene);
      this.supersampled = this.stream(spread(plan, [columns * style.supersample, rows * style.supersample]), false);
    }
    progress.expect(countOf(plan.grid) * this.passes());
  }

  async compute(): Promise<PanelContent> {
    const { plan } = this;
    const { style, coloring } = this.settings;
    if (!this.plane && !this.streamed)
      this.plane = await computePlane(this.backends, plan, this.progress.pass(countOf(plan.grid)));
    const { source } = this;
    const report = this.needsReport ? await source.report() : undefined;
    const { warnings, ...marks } = await overlayPoints(style, plan, this.rootsToMark(report), this.progress.signal);
    this.overlayWarnings = warnings;
    const curves = this.plane ? placeCurves(this.plane, style) : [];
    return {
      isInclusive: plan.scene.grid === "inclusive",
      overlays: { ...marks, curves },
      legend: style.legend && report ? plan.dynamics.look.legend(report, coloring, curveEntries(curves)) : undefined,
      raster: () => resample(this.paint(), source.width, source.height),
    };
  }

  async report(): Promise<Report> {
    const report = await this.source.report();
    await measureAhead(report, this.backends.cpuThreads);
    return { ...report, warnings: [...report.warnings, ...this.overlayWarnings] };
  }

  /** The bare plane, at most `side` pixels each way. */
  async thumbnail(side: number): Promise<Raster> {
    const { plan } = this;
    const { printed } = this.settings;
    const shape = kindOf(plan.scene).aspect ? printed : [this.source.width, this.source.height];
    const [width, height] = shape.map((length) => Math.max(1, Math.round((length * side) / Math.max(...shape))));
    const plane = this.plane ?? (await computePlane(this.backends, resized(plan, [2 * width, 2 * height]), {}));
    return resample(this.paintWithDots(plane), width, height);
  }

  /** The plane's own samples. They are there once `compute` has been called. */
  private get source(): PlaneSource {
    return this.streamed ?? storedSource(this.plane as Plane);
  }

  private stream(plan: PixelPlan, expectsReport: boolean): PlaneSource {
    return new StreamedSource(this.backends, plan, () => this.progress.pass(countOf(plan.grid)), expectsReport);
  }

  /** How many times as many pixels as the plane has will be computed. */
  private passes(): number {
    const { readings, style } = this.settings;
    const own = this.plane ? 0 : 1;
    if (this.supersampled) return own + readings * style.supersample ** 2;
    if (!this.streamed) return own;
    return Math.max(1, this.needsReport ? readings + 1 : readings);
  }

  /** Whether something has to be drawn that only the whole plane tells. */
  private get needsReport(): boolean {
    const { legend, markers, orbits } = this.settings.style;
    return legend || (!this.plan.dynamics.labels.isComplete && markers.length + orbits.length > 0);
  }

  /** Of infinitely many roots, those are marked that the plane reaches. */
  private rootsToMark(report: Report | undefined): readonly Point[] {
    const { labels, roots } = this.plan.dynamics;
    if (labels.isComplete || !report) return roots.points;
    return report.attractors.flatMap(({ type, points }) => (type === "root" ? points : []));
  }

  private paint(): Raster {
    if (this.plane && !this.supersampled) return this.paintWithDots(this.plane);
    return paintPlane(this.supersampled ?? this.source, this.settings.coloring);
  }

  private paintWithDots(plane: Plane): Raster {
    const { style, coloring, printed, dpi } = this.settings;
    const { size } = plane.report;
    const [across, up] = size.map((samples, axis) => {
      // Where samples are averaged into pixels, a dot has to fill one, or lines would fade in stretches.
      const least = style.dotSize > 0 ? Math.ceil((72 * samples) / (dpi * printed[axis]) - 1e-6) - 1 : 0;
      return Math.max(least, (samples * style.dotSize) / (2 * printed[axis]));
    });
    return paintPlane(storedSource(plane), coloring, [across, up]);
  }
}

/** What decides a plane's labels and report, as opposed to how it is shown. */
const planeKey = (scene: Scene, size: Size): string => sceneJson({ ...scene, size, figure: undefined });

function isPlaneOf(plane: Plane, plan: PlanePlan): boolean {
  // A diagram that was read from a file has lost its table and its curves.
  if (!isPixelPlan(plan) && !plane.table) return false;
  return planeKey(plane.scene, plane.report.size) === planeKey(plan.pinned, sizeOf(plan.scene));
}
