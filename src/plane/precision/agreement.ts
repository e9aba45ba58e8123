import type { Backends } from "../../kernel/backends/backends.ts";
import type { PackedFates } from "../../kernel/backends/engine.ts";
import { pickStarts } from "../../kernel/backends/starts.ts";
import { rootsOnly, shareEqual } from "../../kernel/tiles/sample.ts";
import type { Tracer } from "../pixels/tracer.ts";
import type { PixelPlan } from "../plan.ts";
import type { ChosenEngine } from "./choose-engine.ts";
import { REFERENCE } from "./precisions.ts";
import { meanIterations, type Trial } from "./trial.ts";

/** The reference is a thousand times slower than a kernel, so it checks only what it can in about this time. */
const CHECK_SECONDS = 0.002;
const CHECK_PIXELS = { least: 128, most: 1024 };

/** Checks a finished plane twice. The whole trial checks its precision, and the reference, on a part of it, the compiler. */
export class AgreementCheck {
  private readonly backends: Backends;
  private readonly plan: PixelPlan;
  private readonly chosen: ChosenEngine;
  private readonly tracer: Tracer;
  /** The labels that the trial's pixels have in the finished plane. */
  private readonly found: Int32Array;
  private onReference: Promise<Int32Array> | undefined;

  constructor(backends: Backends, plan: PixelPlan, chosen: ChosenEngine, tracer: Tracer) {
    this.backends = backends;
    this.plan = plan;
    this.chosen = chosen;
    this.tracer = tracer;
    this.found = new Int32Array(chosen.trial?.pixels.length ?? 0);
  }

  /** Lets the reference do its part while threads or a GPU do the plane. */
  beginEarly(): void {
    const { engine, trial } = this.chosen;
    if (engine.concurrency === 1 || !trial || trial.confirmed !== undefined) return;
    // Otherwise the two would find new roots in an order that depends on the clock.
    if (!this.plan.dynamics.labels.isComplete) return;
    this.onReference = this.referenceLabels(trial);
    // If the plane fails first, nobody is left to hear of this.
    this.onReference.catch(() => undefined);
  }

  /** Notes the labels of the trial's pixels in a band, which begins at the pixel `first`. */
  record({ label }: PackedFates, first: number): void {
    for (const [k, pixel] of (this.chosen.trial?.pixels ?? []).entries())
      if (pixel >= first && pixel < first + label.length) this.found[k] = label[pixel - first];
  }

  /** Notes the labels of all the trial's pixels at once, in the trial's order. */
  recordSample(labels: ArrayLike<number>): void {
    this.found.set(labels);
  }

  /** The lesser of the two shares that agree, once all bands are recorded. */
  async agreement(): Promise<number> {
    const { engine, trial } = this.chosen;
    if (!trial) return 1;
    const { truth, confirmed } = trial;
    if (confirmed !== undefined) return Math.min(confirmed, shareEqual(rootsOnly(truth.label), rootsOnly(this.found)));
    const expected = await (this.onReference ?? this.referenceLabels(trial));
    // A coarser plane misses some pixels anyway, and the larger sample measures that better.
    const compiled = engine.precision === "f64" ? this.found : truth.label;
    return Math.min(shareEqual(expected, compiled), shareEqual(truth.label, this.found));
  }

  private async referenceLabels(trial: Trial): Promise<Int32Array> {
    const { computation, labels } = this.plan.dynamics;
    const { inline: reference } = await computation.engines(this.backends, REFERENCE);
    const affordable = CHECK_SECONDS / (reference.secondsPerIteration(labels.stableCount) * meanIterations(trial));
    const pixels = trial.pixels.slice(0, Math.min(Math.max(affordable, CHECK_PIXELS.least), CHECK_PIXELS.most));
    const { label } = await this.tracer.trace(reference, pickStarts(this.plan.grid, pixels));
    return label;
  }
}
