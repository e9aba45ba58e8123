import type { RootRegistry } from "../analysis/roots/root-registry.ts";
import type { Backends } from "../kernel/backends/backends.ts";
import type { PackedFates } from "../kernel/backends/engine.ts";
import type { RenderOptions } from "../progress.ts";
import type { RootIdentity } from "./look.ts";
import { pixelsOf } from "./packed-plane.ts";
import { BoundaryMeter } from "./pixels/boundaries.ts";
import type { PixelPlan } from "./plan.ts";
import { Rendering } from "./render.ts";
import type { Plane, Report } from "./report.ts";

export function identityOf(labels: RootRegistry, label: number): RootIdentity {
  return { ...labels.groupOf(label), paletteIndex: label < labels.stableCount ? label : null };
}

/** A plane to be read a band at a time, whether it is in memory or computed as it is read. */
export interface PlaneSource {
  readonly width: number;
  readonly height: number;
  /** The bands come from the top down. Within a band the rows ascend. */
  bands(): Iterable<PackedFates> | AsyncIterable<PackedFates>;
  /** What a label stands for, once it has come in a band. */
  rootOf(label: number): RootIdentity;
  report(): Promise<Report>;
}

export function storedSource(plane: Plane, pixels = pixelsOf(plane)): PlaneSource {
  const { x, y, report } = plane;
  return {
    width: x.length,
    height: y.length,
    bands: () => [pixels],
    rootOf: (root) => report.attractors[root],
    report: async () => report,
  };
}

const BAND_PIXELS = 2 ** 20;

/** A source that holds two bands at a time. Each reading computes the plane again. */
export class StreamedSource implements PlaneSource {
  readonly width: number;
  readonly height: number;
  private readonly backends: Backends;
  private readonly plan: PixelPlan;
  private readonly optionsForPass: () => RenderOptions;
  private finished: Report | undefined;

  constructor(backends: Backends, plan: PixelPlan, optionsForPass: () => RenderOptions) {
    this.backends = backends;
    this.plan = plan;
    this.optionsForPass = optionsForPass;
    this.width = plan.grid.x.length;
    this.height = plan.grid.y.length;
  }

  async *bands(): AsyncGenerator<PackedFates> {
    const rendering = await Rendering.begin(this.backends, this.plan, this.optionsForPass(), performance.now());
    const meter = this.finished ? undefined : new BoundaryMeter(this.width, this.height, this.plan.scene.boxSize);
    const rows = Math.ceil(BAND_PIXELS / this.width);
    const bandBelow = (top: number): Promise<PackedFates> => rendering.rows(Math.max(0, top - rows), top);
    let coming = bandBelow(this.height);
    for (let top = this.height; top > 0; top -= rows) {
      const band = await coming;
      // The next band is computed while this one is painted. If the reader stops, its failure has no one to tell.
      if (top > rows) coming = bandBelow(top - rows);
      coming.catch(() => undefined);
      meter?.addRows(band.label);
      yield band;
    }
    if (meter) this.finished = { ...(await rendering.report()), ...meter.measures() };
  }

  rootOf(label: number): RootIdentity {
    return identityOf(this.plan.dynamics.labels, label);
  }

  async report(): Promise<Report> {
    if (!this.finished) for await (const _ of this.bands());
    return this.finished as Report;
  }
}
