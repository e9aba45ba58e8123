import type { RootRegistry } from "../analysis/roots/root-registry.ts";
import type { Backends } from "../kernel/backends/backends.ts";
import type { Fates } from "../kernel/backends/engine.ts";
import type { RenderOptions } from "../progress.ts";
import { BoundaryMeter } from "./boundaries.ts";
import type { Attractor, Plane, Report } from "./report.ts";
import type { Setup } from "./setup.ts";
import { Survey } from "./survey.ts";

export type RootIdentity = Pick<Attractor, "type" | "points" | "paletteIndex">;

export function identityOf(registry: RootRegistry, label: number): RootIdentity {
  return { ...registry.groupOf(label), paletteIndex: label < registry.stableCount ? label : null };
}

/** A plane to be read a band at a time, whether it is in memory or computed as it is read. */
export interface PlaneSource {
  readonly width: number;
  readonly height: number;
  /** From the top band down. Within a band the rows ascend. */
  bands(): Iterable<Fates> | AsyncIterable<Fates>;
  /** For a label that has come in a band. */
  rootOf(label: number): RootIdentity;
  report(): Promise<Report>;
}

export function storedSource({ label, iterations, x, y, report }: Plane): PlaneSource {
  return {
    width: x.length,
    height: y.length,
    bands: () => [{ label, iterations }],
    rootOf: (root) => report.attractors[root],
    report: async () => report,
  };
}

const BAND_PIXELS = 2 ** 20;

/** Holds two bands at a time. Each reading computes the plane again. */
export class StreamedSource implements PlaneSource {
  readonly width: number;
  readonly height: number;
  private readonly backends: Backends;
  private readonly setup: Setup;
  private readonly optionsForPass: () => RenderOptions;
  private finished: Report | undefined;

  constructor(backends: Backends, setup: Setup, optionsForPass: () => RenderOptions) {
    [this.backends, this.setup, this.optionsForPass] = [backends, setup, optionsForPass];
    [this.width, this.height] = [setup.grid.x.length, setup.grid.y.length];
  }

  async *bands(): AsyncGenerator<Fates> {
    const survey = await Survey.prepare(this.backends, this.setup, this.optionsForPass(), performance.now());
    const meter = this.finished ? undefined : new BoundaryMeter(this.width, this.height, this.setup.scene.boxSize);
    const rows = Math.ceil(BAND_PIXELS / this.width);
    const below = (top: number): Promise<Fates> => survey.rows(Math.max(0, top - rows), top);
    for (let top = this.height, coming = below(top); top > 0; top -= rows) {
      const band = await coming;
      // The next band is computed while this one is painted. If the reader stops, its failure has no one to tell.
      if (top > rows) coming = below(top - rows);
      coming.catch(() => undefined);
      meter?.addRows(band.label);
      yield band;
    }
    if (meter) this.finished = { ...(await survey.report()), ...meter.measures() };
  }

  rootOf(label: number): RootIdentity {
    return identityOf(this.setup.registry, label);
  }

  async report(): Promise<Report> {
    if (!this.finished) for await (const _ of this.bands());
    return this.finished as Report;
  }
}
