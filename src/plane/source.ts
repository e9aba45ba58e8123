import type { RootRegistry } from "../analysis/roots/root-registry.ts";
import type { Backends } from "../kernel/backends/backends.ts";
import type { PackedFates } from "../kernel/backends/engine.ts";
import { partOf } from "../kernel/tiles/packed.ts";
import type { RenderOptions } from "../progress.ts";
import type { RootIdentity } from "./look.ts";
import { pixelsOf } from "./packed-plane.ts";
import { BandWindow, type Loan } from "./pixels/band-window.ts";
import { StreamedMeter } from "./pixels/streamed-meter.ts";
import type { PixelPlan } from "./plan.ts";
import { Rendering } from "./render.ts";
import type { Plane, Report } from "./report.ts";

export function identityOf(labels: RootRegistry, label: number): RootIdentity {
  return { ...labels.groupOf(label), paletteIndex: label < labels.stableCount ? label : null };
}

/** One reading of a plane, from the top down. */
export interface PlaneReader {
  /** The rows from `from` up to `to`, counted from the top. Each call waits for the one before, and begins no higher. */
  borrow(from: number, to: number): Promise<Loan>;
}

/** A plane to be read some rows at a time, whether it is in memory or computed as it is read. */
export interface PlaneSource {
  readonly width: number;
  readonly height: number;
  /** The rows that have been read so far have fewer labels from 0 up than this. */
  readonly labelCount: number;
  read(): PlaneReader;
  rootOf(label: number): RootIdentity;
  report(): Promise<Report>;
}

export function storedSource(plane: Plane): PlaneSource {
  const { x, y, report } = plane;
  const pixels = pixelsOf(plane);
  const borrow = async (from: number, to: number): Promise<Loan> => ({
    pieces: [partOf(pixels, x.length * (y.length - to), x.length * (y.length - from))],
    giveBack: () => undefined,
  });
  return {
    width: x.length,
    height: y.length,
    labelCount: report.attractors.length,
    read: () => ({ borrow }),
    rootOf: (root) => report.attractors[root],
    report: async () => report,
  };
}

/** A source that holds only a few bands at a time. Each reading computes the plane again. */
export class StreamedSource implements PlaneSource {
  readonly width: number;
  readonly height: number;
  private readonly backends: Backends;
  private readonly plan: PixelPlan;
  private readonly optionsForPass: () => RenderOptions;
  /** Whether a reading makes the report in passing, which saves a pass if it is asked for later. */
  private readonly expectsReport: boolean;
  private finished: Report | undefined;

  constructor(backends: Backends, plan: PixelPlan, optionsForPass: () => RenderOptions, expectsReport: boolean) {
    this.backends = backends;
    this.plan = plan;
    this.optionsForPass = optionsForPass;
    this.expectsReport = expectsReport;
    this.width = plan.grid.x.length;
    this.height = plan.grid.y.length;
  }

  get labelCount(): number {
    return this.plan.dynamics.labels.roots.length;
  }

  read(): PlaneReader {
    return this.pass(this.expectsReport && !this.finished);
  }

  rootOf(label: number): RootIdentity {
    return identityOf(this.plan.dynamics.labels, label);
  }

  async report(): Promise<Report> {
    if (!this.finished) await this.pass(true).borrow(this.height, this.height);
    return this.finished as Report;
  }

  private pass(makesReport: boolean): Pass {
    const keep = (report: Report): void => {
      this.finished = report;
    };
    return new Pass(this.backends, this.plan, this.optionsForPass(), makesReport ? keep : undefined);
  }
}

/** The threads wait for each other at the end of a band, and several bands are in memory at once. */
const BAND_PIXELS = 2 ** 21;

/** Computes a plane band by band, as far as it has been read, and uses the memory of a band again once it is given back. */
class Pass implements PlaneReader {
  private readonly backends: Backends;
  private readonly plan: PixelPlan;
  private readonly options: RenderOptions;
  private readonly onReport: ((report: Report) => void) | undefined;
  private readonly window: BandWindow;
  private readonly meter: StreamedMeter | undefined;
  private rendering: Rendering | undefined;
  private coming: Promise<PackedFates> | undefined;

  constructor(backends: Backends, plan: PixelPlan, options: RenderOptions, onReport: Pass["onReport"]) {
    this.backends = backends;
    this.plan = plan;
    this.options = options;
    this.onReport = onReport;
    const grid = { width: plan.grid.x.length, height: plan.grid.y.length, boxSize: plan.scene.boxSize };
    this.window = new BandWindow(grid.width);
    this.meter = onReport && new StreamedMeter(backends.cpuThreads, grid);
  }

  async borrow(from: number, to: number): Promise<Loan> {
    const { window, meter } = this;
    while (window.bottom < to) {
      window.dropAbove(Math.min(from, meter?.firstNeeded ?? from));
      await this.takeBand();
    }
    return window.lend(from, to);
  }

  private async takeBand(): Promise<void> {
    const { window, meter } = this;
    this.rendering ??= await Rendering.begin(this.backends, this.plan, this.options, performance.now());
    window.add(await (this.coming ?? this.nextBand(this.rendering)));
    const isLast = window.bottom === this.plan.grid.y.length;
    // The next band is computed while this one is painted. If the reader stops, its failure has no one to tell.
    this.coming = isLast ? undefined : this.nextBand(this.rendering);
    this.coming?.catch(() => undefined);
    await meter?.advance(window);
    if (isLast && meter) this.onReport?.({ ...(await this.rendering.report()), ...(await meter.measures()) });
  }

  private nextBand(rendering: Rendering): Promise<PackedFates> {
    const { x, y } = this.plan.grid;
    const top = y.length - this.window.bottom;
    return rendering.rows(Math.max(0, top - Math.ceil(BAND_PIXELS / x.length)), top);
  }
}
