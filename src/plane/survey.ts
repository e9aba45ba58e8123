import type { Backends } from "../kernel/backends/backends.ts";
import type { Engine, Fates } from "../kernel/backends/engine.ts";
import { countOf, pickStarts, type Starts, sliceStarts } from "../kernel/backends/starts.ts";
import { rootsOnly, samplePixels, shareEqual } from "../kernel/tiles/sample.ts";
import type { Traced } from "../kernel/tiles/traced.ts";
import { type RenderOptions, secondsSince } from "../progress.ts";
import { enginesFor } from "./engines.ts";
import { labelOthers } from "./label-others.ts";
import { Mirrored } from "./mirrored.ts";
import { BREAKDOWNS, chooseEngine, type Plan } from "./precision/choose-engine.ts";
import { meanIterations, type Trial } from "./precision/trial.ts";
import { type BoundaryMeasures, framing, NO_TIME, type Report } from "./report.ts";
import { rootWarnings } from "./root-warnings.ts";
import type { Setup } from "./setup.ts";
import { Tally } from "./tally.ts";
import { Tracer } from "./tracer.ts";
import { blackWarnings, precisionWarnings } from "./warnings.ts";

export interface SurveyOptions extends RenderOptions {
  /** Tries a GPU for small planes too, and even a software one. */
  readonly favoursGpu?: boolean;
}

/** The reference is a thousand times slower than a kernel, so it checks only what it can in about this time. */
const CHECK_SECONDS = 0.002;
const CHECK_PIXELS = { least: 128, most: 1024, ofSteps: 400 };

/** The computation of one plane, in bands of rows, and the account of it. Labels are the registry's numbers. */
export class Survey {
  readonly setup: Setup;
  readonly tally: Tally;
  private readonly backends: Backends;
  private readonly plan: Plan;
  private readonly tracer: Tracer;
  private readonly options: RenderOptions;
  /** The labels that the trial's pixels have in the finished plane. */
  private readonly sampled: Int32Array;
  private readonly seconds = { ...NO_TIME };
  private expected: Promise<Int32Array> | undefined;
  private done = 0;
  private rechecked = 0;

  /** `began` is when the scene was first looked at, by `performance.now()`. */
  static async prepare(backends: Backends, setup: Setup, options: SurveyOptions, began: number): Promise<Survey> {
    options.signal?.throwIfAborted();
    const tracer = new Tracer(setup.registry, setup.task.rule, options.signal);
    const survey = new Survey(
      backends,
      setup,
      await chooseEngine(backends, setup, tracer, options.favoursGpu),
      tracer,
      options,
    );
    survey.seconds.compile = secondsSince(began);
    return survey;
  }

  private constructor(backends: Backends, setup: Setup, plan: Plan, tracer: Tracer, options: RenderOptions) {
    [this.backends, this.setup, this.plan, this.tracer, this.options] = [backends, setup, plan, tracer, options];
    this.tally = new Tally(setup.registry);
    this.sampled = new Int32Array(plan.trial?.pixels.length ?? 0);
  }

  get engine(): Engine {
    return this.plan.engine;
  }

  /** Rows `from` up to `to`. Each row is to be asked for once. */
  async rows(from: number, to: number): Promise<Fates> {
    const began = performance.now();
    const { grid } = this.setup;
    const band = sliceStarts(grid, from, to);
    const mirrored = Mirrored.of(this.setup, this.plan.engine, band);
    const starts = mirrored?.starts ?? band;
    const before = this.done;
    let computed = 0;
    this.done += countOf(band);
    const onDone = (count: number): void => {
      computed += count;
      this.options.onProgress?.((before + countOf(band) * (computed / countOf(starts))) / countOf(grid));
    };
    const fates = await this.tracer.trace(this.plan.engine, starts, onDone, mirrored);
    await this.rescue(band, fates);
    this.plan.trial?.pixels.forEach((pixel, k) => {
      this.sampled[k] = fates.label[pixel - from * grid.x.length] ?? this.sampled[k];
    });
    await labelOthers(this.backends, this.setup, this.plan.engine, {
      starts: band,
      fates,
      signal: this.options.signal,
    });
    this.tally.add(fates.totals);
    this.seconds.compute += secondsSince(began);
    return fates;
  }

  /** Lets the reference do its part of the check while threads or a GPU do the plane. */
  checkMeanwhile(): void {
    const { engine, trial } = this.plan;
    // Otherwise the two would find new roots in an order that depends on the clock.
    if (engine.concurrency === 1 || !trial || trial.confirmed !== undefined || !this.setup.registry.isComplete) return;
    this.expected = this.referenceLabels(trial);
    // If the plane fails first, nobody is left to hear of this.
    this.expected.catch(() => undefined);
  }

  /** Once all rows are done. */
  async report(): Promise<Omit<Report, keyof BoundaryMeasures>> {
    const began = performance.now();
    const { scene, task, registry, grid, flow } = this.setup;
    const { backend, device, precision, digits, skipped } = this.plan.engine;
    const agreement = await this.agreement();
    const summary = this.tally.summary();
    const roots = this.tally
      .reportedRoots()
      .flatMap((root) => (registry.roots[root].group ? [] : registry.roots[root]));
    const warnings = [
      ...this.setup.warnings,
      ...(this.engine.warning ? [this.engine.warning] : []),
      ...rootWarnings(task, roots, this.engine),
      ...precisionWarnings(this.plan, this.setup, agreement),
      ...(flow
        ? await flow.doubts(
            this.backends,
            pickStarts(grid, samplePixels(grid, CHECK_PIXELS.ofSteps)),
            summary.outcomes,
            this.options.signal,
          )
        : blackWarnings(registry, scene.roots !== "auto", { ...summary, branches: this.setup.family?.points.most })),
    ];
    const seconds = { ...this.seconds, check: secondsSince(began) };
    const rechecked = this.rechecked / countOf(grid);
    return {
      backend,
      device,
      precision,
      ...(digits && { digits }),
      ...(skipped && { skipped }),
      ...framing(this.setup),
      ...summary,
      meanIterationsAll: summary.converged * (summary.meanIterations ?? 0) + (1 - summary.converged) * scene.maxIter,
      agreement,
      rechecked,
      seconds,
      warnings,
    };
  }

  /** The lesser of two: the whole trial checks the precision, and the reference, on its first pixels, the compiler. */
  private async agreement(): Promise<number> {
    const { engine, trial } = this.plan;
    if (!trial) return 1;
    const { truth, confirmed } = trial;
    if (confirmed !== undefined)
      return Math.min(confirmed, shareEqual(rootsOnly(truth.label), rootsOnly(this.sampled)));
    const label = await (this.expected ?? this.referenceLabels(trial));
    // A coarser plane misses some pixels anyway, and the larger sample measures that better.
    const direct = shareEqual(label, engine.precision === "f64" ? this.sampled : truth.label);
    return Math.min(direct, shareEqual(truth.label, this.sampled));
  }

  private async referenceLabels(trial: Trial): Promise<Int32Array> {
    const { registry, grid } = this.setup;
    const reference = (await enginesFor(this.backends, this.setup, { backend: "reference", precision: "f64" })).inline;
    const affordable = CHECK_SECONDS / (reference.secondsPerIteration(registry.stableCount) * meanIterations(trial));
    const pixels = trial.pixels.slice(0, Math.min(Math.max(affordable, CHECK_PIXELS.least), CHECK_PIXELS.most));
    return (await this.tracer.trace(reference, pickStarts(grid, pixels))).label;
  }

  private async rescue(band: Starts, fates: Traced): Promise<void> {
    const { rescuer } = this.plan;
    if (!rescuer) return;
    for (const pixels of fates.pixelsWith(BREAKDOWNS)) {
      const redone = await this.tracer.trace(rescuer, pickStarts(band, pixels));
      for (const [k, pixel] of pixels.entries()) fates.replace(pixel, redone.label[k], redone.iterations[k]);
      this.rechecked += pixels.length;
    }
  }
}
