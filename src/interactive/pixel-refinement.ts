import type { Backends } from "../kernel/backends/backends.ts";
import type { Engine } from "../kernel/backends/engine.ts";
import { countOf, type Starts } from "../kernel/backends/starts.ts";
import { type Area, pixelsIn } from "../kernel/tiles/area.ts";
import { OUTCOMES } from "../language/stop-rule.ts";
import type { Point } from "../numbers/point.ts";
import { type Pause, pausing } from "../pause.ts";
import { Tracer } from "../plane/pixels/tracer.ts";
import type { PixelPlan } from "../plane/plan.ts";
import { isDeep } from "../plane/precision/precisions.ts";
import { Rendering } from "../plane/render.ts";
import type { PlaneFacts } from "../plane/report.ts";
import { secondsSince } from "../progress.ts";
import { DeviceSource } from "./device-sheet.ts";
import { fillOutwards } from "./fill.ts";
import { headStartAround, reaches } from "./head-start-for-pans.ts";
import { HostSource } from "./host-sheet.ts";
import { type Memory, type Verdict, vouchesFor } from "./memory.ts";
import type { Residence } from "./residence.ts";
import type { Sheet, Source } from "./sheet.ts";
import { coarse, type Sketcher } from "./sketch.ts";

/** An area that is ready to be painted. The sheet may be gone once it has been handed over. */
export interface Part {
  readonly sheet: Sheet;
  readonly area: Area;
  readonly isFinal: boolean;
  /** Whether it begins a picture, which the next parts continue. */
  readonly isFirst: boolean;
}

export interface PixelMeans {
  readonly backends: Backends;
  readonly sketcher: Sketcher;
  readonly memory: Memory;
  readonly signal: AbortSignal | undefined;
  readonly onPart: (part: Part) => void;
  /** With this, pictures stay on a GPU where they can. */
  readonly residence?: Residence;
  /** The place that pictures grow from, in shares of the view from its lower left. Without it they come in whole rows. */
  readonly focus?: Point;
  /** Whether the receiver has a first picture of this very view already. */
  readonly isSketched?: boolean;
}

/** The time for a first picture, for the strips that a pan lays bare, and for each later area. */
const SECONDS = { sketch: 0.03, strips: 0.1, area: 0.1 };
const LEAST_PIXELS = { kernel: 2000, reference: 60 };
/** Each coarse picture has so many times the pixels of the one before, and there is none before work that is shorter. */
const COARSE = { growth: 9, seconds: 0.3 };
/** The first picture on the interpreter has this many pixels. */
const INTERPRETED_PIXELS = 200;
/** A draft is sharpened only after this long, since the next view of a gesture would have to wait for that work. */
const LINGER = { steps: 25, milliseconds: 10 };

/** An engine, and the source that does its work. */
interface Maker {
  readonly engine: Engine;
  readonly source: Source;
  /** There is none if no trial has chosen the engine. */
  readonly rendering?: Rendering;
}

/** Computes a plane of pixels from coarse to fine, beginning with what is kept of the last one. */
export class PixelRefinement {
  /** Whether a picture has been put on a device. */
  isResident = false;
  private readonly plan: PixelPlan;
  private readonly means: PixelMeans;
  private readonly tracer: Tracer;
  private readonly pause: Pause;

  constructor(plan: PixelPlan, means: PixelMeans) {
    this.plan = plan;
    this.means = means;
    this.tracer = new Tracer(means.backends, plan.dynamics.labels, plan.dynamics.rule, means.signal);
    this.pause = pausing(means.signal, 0);
  }

  /** Draws a first picture, and sharpens it if the view stays. Nothing is tried, checked or counted. */
  async draft(): Promise<undefined> {
    const quick = await this.firstMaker();
    const sketched = await this.sketch(quick);
    if (this.missing(quick.source) === 0) return;
    for (let step = 0; step < LINGER.steps; step++) {
      this.means.signal?.throwIfAborted();
      await new Promise((resume) => setTimeout(resume, LINGER.milliseconds));
    }
    await this.approach(quick.source, sketched * COARSE.growth, countOf(this.plan.grid) / 3);
    await this.complete(this.ownSheet(quick.source), false);
  }

  /** Draws a first picture, then ever finer ones, and then the plane itself, which it checks. */
  async finish(): Promise<PlaneFacts> {
    const began = performance.now();
    const { plan } = this;
    const { backends, sketcher, memory, signal } = this.means;
    const total = countOf(plan.grid);

    const quick = await this.firstMaker();
    const verdict = memory.verdictNear(plan);
    if (quick.rendering && verdict && vouchesFor(verdict, plan)) {
      if (!this.isPrompt(quick.source)) await this.sketch(quick);
      return this.conclude(quick.source, quick.rendering, verdict.agreement);
    }
    const next = (await this.sketch(quick)) * COARSE.growth;
    // A deep view's trial takes as long as its coarse pictures, so they go first.
    const isEarly = isDeep(plan.resolution) && quick.engine.backend !== "reference";
    if (isEarly) await this.approach(quick.source, next, total / (quick.engine.skipped ? 3 : 12));

    const rendering = await Rendering.begin(backends, plan, { signal, favoursGpu: true }, began);
    const { engine, chosen } = rendering;
    const source = await this.sourceOf(engine, rendering);
    sketcher.learn(plan, engine);
    memory.verdict = { plan, chosen };
    // Where the trial has refused every kernel, their pictures were wrong, and the first right one is wanted soon.
    const wereRefused = engine.backend === "reference" && quick.engine.backend !== "reference";
    if (wereRefused) await this.approach(source, INTERPRETED_PIXELS, total / 3);
    else if (!isEarly) await this.approach(source, next, total / 3);
    const report = await this.conclude(source, rendering);
    memory.verdict = { plan, chosen, agreement: report.agreement };
    return report;
  }

  /** After a pan that is the engine of the last trial, and otherwise one that looks good enough. */
  private async firstMaker(): Promise<Maker> {
    const { memory, sketcher } = this.means;
    const verdict = memory.verdictNear(this.plan);
    const rendering = verdict && (await this.resume(verdict));
    const engine = rendering?.engine ?? (await sketcher.engineFor(this.plan, this.tracer));
    return { engine, rendering, source: await this.sourceOf(engine, rendering) };
  }

  /** There is none if the trial's engine had a head start, and the new view allows none. */
  private async resume(verdict: Verdict): Promise<Rendering | undefined> {
    const { plan, tracer } = this;
    const { backends, signal } = this.means;
    const { chosen } = verdict;
    if (chosen.engine.skipped === undefined) return new Rendering(backends, plan, chosen, tracer, { signal });
    const last = verdict.headStart ?? { engine: chosen.engine, reach: verdict.plan.view };
    verdict.headStart = reaches(last, plan.view) ? last : await headStartAround(backends, plan, chosen.engine, tracer);
    const engine = verdict.headStart?.engine;
    return engine && new Rendering(backends, plan, { ...chosen, engine }, tracer, { signal });
  }

  private async sourceOf(engine: Engine, rendering: Rendering | undefined): Promise<Source> {
    const { plan, tracer } = this;
    const { backends, sketcher, residence, signal } = this.means;
    const rescuer = rendering?.chosen.rescuer;
    const shader = await residence?.shaderLike(engine, plan);
    if (shader) {
      this.isResident = true;
      return new DeviceSource(shader, sketcher.paces, rescuer && ((starts) => tracer.trace(rescuer, starts)));
    }
    const compute = async (starts: Starts) => {
      if (rendering) return rendering.part(starts);
      const fates = await tracer.trace(engine, starts);
      await plan.labelOthers?.(backends, { starts, fates, engine }, signal);
      return fates;
    };
    return new HostSource(engine, plan, sketcher.paces, compute, rescuer !== undefined);
  }

  /** Draws a first picture of the whole view in one part, and gives the number of its pixels. */
  private async sketch({ engine, source }: Maker): Promise<number> {
    const { plan } = this;
    const { focus, isSketched } = this.means;
    const least = LEAST_PIXELS[engine.backend === "reference" ? "reference" : "kernel"];
    const pixels = Math.max(least, source.pixelsIn(SECONDS.sketch));
    if (isSketched) return pixels;
    if (focus && this.isPrompt(source)) {
      await this.complete(this.ownSheet(source), false, Infinity);
      return countOf(plan.grid);
    }
    await this.passing(source, pixels, Infinity);
    return pixels;
  }

  /** Draws coarse pictures of `least` pixels and more, for as long as the plane itself would be slow to come. */
  private async approach(source: Source, least: number, most: number): Promise<void> {
    const missing = this.missing(source);
    const isSlow = (pixels: number): boolean => pixels < missing && missing > source.pixelsIn(COARSE.seconds);
    for (let pixels = least; pixels < most && isSlow(pixels); pixels *= COARSE.growth)
      await this.passing(source, pixels);
  }

  /** Draws a coarse picture, which is not kept. */
  private async passing(source: Source, pixels: number, atOnce?: number): Promise<void> {
    const sheet = source.createSheet(coarse(this.plan, pixels));
    try {
      await this.complete(sheet, false, atOnce);
    } finally {
      sheet.destroy();
    }
  }

  /** Computes the rest of the plane, counts it, and checks it unless the agreement is known. */
  private async conclude(source: Source, rendering: Rendering, agreement?: number): Promise<PlaneFacts> {
    const began = performance.now();
    const sheet = this.ownSheet(source);
    await this.complete(sheet, true);
    const { totals, redone } = await sheet.settle();
    if (redone > 0) this.means.onPart({ sheet, area: sheet.known, isFinal: true, isFirst: true });
    const compute = secondsSince(began);

    rendering.tally.add(totals);
    if (agreement === undefined) await this.recordSample(sheet, rendering);
    const report = await rendering.report(agreement);
    const rechecked = report.rechecked + redone / countOf(this.plan.grid);
    return { ...report, rechecked, seconds: { ...report.seconds, compute } };
  }

  private async recordSample(sheet: Sheet, { chosen: { trial }, check }: Rendering): Promise<void> {
    if (!trial) return;
    const { labelOthers, dynamics } = this.plan;
    const { label } = await sheet.read(trial.pixels);
    // The trial follows no orbit on to a cycle or a chaotic set, so to it those pixels have only failed to reach a root.
    const isOther = (own: number): boolean => own >= 0 && dynamics.labels.groupOf(own).type !== "root";
    const asInTrial = (own: number, k: number): number =>
      labelOthers && isOther(own) ? Math.min(trial.truth.label[k], OUTCOMES.limit) : own;
    check.recordSample(label.map(asInTrial));
  }

  /**
   * Fills a sheet from the focus outwards, and hands over all of it. If no more than `atOnce` pixels are missing it goes
   * as one part, and otherwise area by area.
   */
  private async complete(sheet: Sheet, isFinal: boolean, atOnce?: number): Promise<void> {
    const { onPart, focus } = this.means;
    const total = countOf(sheet.plan.grid);
    const affordable = (): number => sheet.source.pixelsIn(SECONDS.area);
    if (total - pixelsIn(sheet.known) <= (atOnce ?? affordable())) {
      for await (const _ of fillOutwards(sheet, focus, () => total));
      onPart({ sheet, area: sheet.known, isFinal, isFirst: true });
      return this.pause();
    }
    let isFirst = pixelsIn(sheet.known) === 0;
    if (!isFirst) onPart({ sheet, area: sheet.known, isFinal, isFirst: true });
    for await (const area of fillOutwards(sheet, focus, affordable)) {
      onPart({ sheet, area, isFinal, isFirst });
      isFirst = false;
      await this.pause();
    }
  }

  private ownSheet(source: Source): Sheet {
    return this.means.memory.sheetFor(this.plan, source);
  }

  /** The pixels of the plane that a source has yet to compute. */
  private missing(source: Source): number {
    const isKept = this.means.memory.holds(this.plan, source);
    return countOf(this.plan.grid) - (isKept ? pixelsIn(this.ownSheet(source).known) : 0);
  }

  /** Whether the plane itself can be the first picture. */
  private isPrompt(source: Source): boolean {
    const missing = this.missing(source);
    const seconds = missing < countOf(this.plan.grid) ? SECONDS.strips : SECONDS.sketch;
    return missing <= source.pixelsIn(seconds);
  }
}
