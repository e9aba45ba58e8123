// From a scene to a label and an iteration count for each pixel, with a report of how far they can be trusted.

import { centralRoots } from "../analysis/planar-method.ts";
import type { Backends } from "../kernel/backends/backends.ts";
import { type Engine, whereaboutsOf } from "../kernel/backends/engine.ts";
import { countOf, pickStarts, type Starts, sliceStarts } from "../kernel/backends/starts.ts";
import { returnSharedMemory } from "../kernel/threads/shared-memory.ts";
import type { Traced } from "../kernel/tiles/traced.ts";
import { type RenderOptions, secondsSince } from "../progress.ts";
import { checkPlaneScene, type PlaneScene } from "../scene/checked.ts";
import { withDefaults } from "../scene/defaults.ts";
import { idleInOptions } from "../scene/idle-keys.ts";
import type { Scene } from "../scene/scene.ts";
import { sizeOf } from "../scene/view.ts";
import { dynamicsOf } from "./kinds/index.ts";
import type { PrepareOptions, WholeDiagram } from "./kinds/kind.ts";
import { mirrorOf, unfold } from "./pixels/mirrored.ts";
import { Tally } from "./pixels/tally.ts";
import { Tracer } from "./pixels/tracer.ts";
import { isPixelPlan, type PixelPlan, type PlanePlan, withViewWrittenOut } from "./plan.ts";
import { AgreementCheck } from "./precision/agreement.ts";
import { BREAKDOWNS, type ChosenEngine, chooseEngine } from "./precision/choose-engine.ts";
import { precisionWarnings } from "./precision/warnings.ts";
import type { Plane, PlaneFacts } from "./report.ts";
import { checkFitsMemory, diagramPlane, pixelFacts, pixelPlane, rootWarnings } from "./results.ts";
import { sample } from "./sampling.ts";

/** The library's `render`. */
export async function renderPlane(backends: Backends, scene: Scene, options: RenderOptions = {}): Promise<Plane> {
  const began = performance.now();
  const checked = checkPlaneScene(scene, "use draw, or render each panel's scene");
  checkFitsMemory(withDefaults(checked.given));
  const plan = await planPlane(checked, { signal: options.signal });
  const warnings = [...plan.warnings, ...idleInOptions(options)];
  return computePlane(backends, { ...plan, warnings }, options, began);
}

/** Works out all that needs no device. A bad scene is refused here, before any pixel is computed. */
export async function planPlane(checked: PlaneScene, options: PrepareOptions = {}): Promise<PlanePlan> {
  // The scene's kind reads the problem and the method, and finds the roots.
  const dynamics = await dynamicsOf(checked, options);
  const { scene, labels } = dynamics;

  // It chooses what the scene leaves open of the view. The view gets its grid, with enough digits for the roots' size.
  const view = await dynamics.view();
  const sampling = { view, ...sample(scene, centralRoots(labels), view, sizeOf(scene), scene.grid) };

  // The kind then looks for what could mislead in that view.
  const { warnings, labelOthers } = await dynamics.examine(sampling);

  // A figure will store the scene with this view written out.
  const pinned = withViewWrittenOut(checked.given, view);
  return { ...sampling, dynamics, pinned, labelOthers, warnings: [...dynamics.warnings, ...warnings] };
}

/** Computes a whole plane into memory. `began` is when its scene was first looked at, by `performance.now()`. */
export async function computePlane(
  backends: Backends,
  plan: PlanePlan,
  options: RenderOptions,
  began = performance.now(),
): Promise<Plane> {
  // A diagram is drawn in one piece by its kind.
  if (!isPixelPlan(plan)) {
    const compile = secondsSince(began);
    const diagram = await (plan.dynamics.computation as WholeDiagram).draw(backends, plan, options);
    return diagramPlane(plan, diagram, { compile, compute: secondsSince(began) - compile });
  }
  // In every other kind, each pixel has a fate of its own.
  const rendering = await Rendering.begin(backends, plan, options, began);
  // The reference works on its sample on this thread, while the others compute the rows.
  rendering.check.beginEarly();
  const fates = await rendering.rows(0, plan.grid.y.length);
  const facts = await rendering.report();
  return pixelPlane(plan, fates, facts, rendering.tally);
}

export interface RenderingOptions extends RenderOptions {
  /** Whether a GPU is tried for small planes too, and even a software one. */
  readonly favoursGpu?: boolean;
}

/**
 * The computation of the pixels, in three steps: `begin`, then `rows` until all are done, then `report`. A large figure
 * and the interactive viewer take the rows in bands. The labels are the numbers in the plan's registry of labels.
 */
export class Rendering {
  readonly tally: Tally;
  readonly check: AgreementCheck;
  readonly chosen: ChosenEngine;
  private readonly backends: Backends;
  private readonly plan: PixelPlan;
  private readonly tracer: Tracer;
  private readonly options: RenderOptions;
  private readonly seconds = { compile: 0, compute: 0 };
  private pixelsBegun = 0;
  private pixelsRedone = 0;

  /** Tries devices and precisions on a sample of the pixels, and takes the fastest that gets them right. */
  static async begin(
    backends: Backends,
    plan: PixelPlan,
    options: RenderingOptions,
    began: number,
  ): Promise<Rendering> {
    options.signal?.throwIfAborted();
    const tracer = new Tracer(backends, plan.dynamics.labels, plan.dynamics.rule, options.signal);
    const chosen = await chooseEngine(backends, plan, tracer, options.favoursGpu);
    const rendering = new Rendering(backends, plan, chosen, tracer, options);
    rendering.seconds.compile = secondsSince(began);
    return rendering;
  }

  constructor(backends: Backends, plan: PixelPlan, chosen: ChosenEngine, tracer: Tracer, options: RenderOptions) {
    this.backends = backends;
    this.plan = plan;
    this.chosen = chosen;
    this.tracer = tracer;
    this.options = options;
    this.tally = new Tally(plan.dynamics.labels);
    this.check = new AgreementCheck(backends, plan, chosen, tracer);
  }

  get engine(): Engine {
    return this.chosen.engine;
  }

  /** Computes the rows from `from` up to `to`. Each row is to be asked for once. */
  async rows(from: number, to: number): Promise<Traced> {
    const began = performance.now();
    const { plan, engine } = this;
    const band = sliceStarts(plan.grid, from, to);

    // Follow the orbits, tile by tile. Threads write the packed results straight into their place.
    const fates = await this.follow(band);

    // Redo in float64 what overflowed float32, and keep the labels that the check will need.
    await this.redoBreakdowns(band, fates);
    this.check.record(fates, from * plan.grid.x.length);

    // If the scene asks, follow the black pixels on to cycles and chaotic sets. Then count.
    await plan.labelOthers?.(this.backends, { starts: band, fates, engine }, this.options.signal);
    this.tally.add(fates.totals);
    this.seconds.compute += secondsSince(began);
    return fates;
  }

  /** Computes any part of the grid. Whoever puts the parts together has to feed the `check` and the `tally`. */
  async part(starts: Starts): Promise<Traced> {
    const fates = await this.follow(starts);
    await this.redoBreakdowns(starts, fates);
    await this.plan.labelOthers?.(this.backends, { starts, fates, engine: this.engine }, this.options.signal);
    return fates;
  }

  /** Compares a sample with the reference, unless the agreement is known, and says what could mislead. */
  async report(knownAgreement?: number): Promise<PlaneFacts> {
    const began = performance.now();
    const { backends, plan, engine, tally } = this;
    const agreement = knownAgreement ?? (await this.check.agreement());
    const { warning } = whereaboutsOf(engine);
    const shares = tally.summary();
    const finished = { ...shares, backends, grid: plan.grid, signal: this.options.signal };
    const warnings = [
      ...plan.warnings,
      ...(warning ? [warning] : []),
      ...backends.notices.take(),
      ...rootWarnings(plan, tally, engine),
      ...precisionWarnings(this.chosen, plan, agreement),
      ...(await plan.dynamics.computation.doubts(finished)),
    ];
    const rechecked = this.pixelsRedone / countOf(plan.grid);
    const seconds = { ...this.seconds, check: secondsSince(began), write: 0 };
    return { ...pixelFacts(plan, engine, shares), agreement, rechecked, seconds, warnings };
  }

  /** Where the plane is symmetric, one of two mirror images is enough. */
  private async follow(band: Starts): Promise<Traced> {
    const { engine, tracer } = this;
    const mirror = mirrorOf(this.plan, engine, band);
    const starts = mirror?.starts ?? band;
    const computed = tracer.roomFor(engine, countOf(starts));
    await tracer.traceInto(computed, engine, starts, this.progressOver(band, starts));
    if (!mirror) return computed;
    const whole = tracer.roomFor(engine, countOf(band));
    await unfold(this.backends.cpuThreads, mirror, computed, whole);
    returnSharedMemory(computed.label);
    return whole;
  }

  /** Only a plane in float32 has a `rescuer`, which is the same kernel in float64. */
  private async redoBreakdowns(band: Starts, fates: Traced): Promise<void> {
    const { rescuer } = this.chosen;
    if (!rescuer) return;
    for await (const pixels of fates.pixelsWith(BREAKDOWNS)) {
      fates.replaceAll(pixels, await this.tracer.trace(rescuer, pickStarts(band, pixels)));
      this.pixelsRedone += pixels.length;
    }
  }

  /** Turns the counts of finished starts in a band into the share of the whole plane that is done. */
  private progressOver(band: Starts, starts: Starts): (count: number) => void {
    const before = this.pixelsBegun;
    this.pixelsBegun += countOf(band);
    let finished = 0;
    return (count) => {
      finished += count;
      const pixels = before + countOf(band) * (finished / countOf(starts));
      this.options.onProgress?.(pixels / countOf(this.plan.grid));
    };
  }
}
