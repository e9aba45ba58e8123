import type { Backends } from "../kernel/backends/backends.ts";
import { type Engine, type PackedFates, whereaboutsOf } from "../kernel/backends/engine.ts";
import { countOf, sliceStarts } from "../kernel/backends/starts.ts";
import { type Pause, pausing } from "../pause.ts";
import { Tracer } from "../plane/pixels/tracer.ts";
import { isPixelPlan, type PixelPlan, type PlanePlan, spread } from "../plane/plan.ts";
import { isDeep } from "../plane/precision/precisions.ts";
import { computePlane, Rendering } from "../plane/render.ts";
import type { Plane, PlaneFacts } from "../plane/report.ts";
import { type Size, sizeOf } from "../scene/view.ts";
import type { Sketcher } from "./sketch.ts";

/** Some rows, from `row` upwards, of a picture of the whole view. */
export interface Band extends PackedFates {
  readonly size: Size;
  readonly row: number;
  readonly isFinal: boolean;
  readonly engine: Pick<Engine, "backend" | "precision" | "digits">;
}

export interface Refined {
  readonly bands: readonly Band[];
  readonly report: PlaneFacts;
  /** The whole plane, if its kind is computed in one piece. */
  readonly diagram?: Plane;
}

interface Means {
  readonly backends: Backends;
  readonly sketcher: Sketcher;
  readonly signal: AbortSignal | undefined;
  readonly onBand: (band: Band) => void;
}

/** Computes a plane from coarse to fine, and hands over each band as it is done. */
export function refine(plan: PlanePlan, means: Means): Promise<Refined> {
  return isPixelPlan(plan) ? new PixelRefinement(plan, means).run() : refineDiagram(plan, means);
}

const BAND = { seconds: 0.1, pixels: 2 ** 18 };
/** Each coarse picture has so many times the pixels of the one before, and there is none before work that is shorter. */
const COARSE = { growth: 9, seconds: 0.3 };
/** The first picture on the interpreter has this many pixels. */
const INTERPRETED_PIXELS = 200;

class PixelRefinement {
  private readonly plan: PixelPlan;
  private readonly means: Means;
  private readonly tracer: Tracer;
  private readonly pause: Pause;

  constructor(plan: PixelPlan, means: Means) {
    this.plan = plan;
    this.means = means;
    this.tracer = new Tracer(means.backends, plan.dynamics.labels, plan.dynamics.rule, means.signal);
    this.pause = pausing(means.signal, 0);
  }

  /** Draws a sketch, then ever finer pictures, and then the plane itself. */
  async run(): Promise<Refined> {
    const began = performance.now();
    const { plan } = this;
    const { backends, sketcher, signal } = this.means;
    const total = countOf(plan.grid);

    const { engine: quick, level: sketch } = await sketcher.plan(plan, this.tracer);
    await this.band(sketch, quick, 0, sketch.grid.y.length);
    const next = countOf(sketch.grid) * COARSE.growth;
    // A deep view's trial takes as long as its coarse pictures, so they go first.
    const isEarly = isDeep(plan.resolution) && quick.backend !== "reference";
    if (isEarly) await this.approach(quick, next, total / (quick.skipped ? 3 : 12));

    const rendering = await Rendering.begin(backends, plan, { signal, favoursGpu: true }, began);
    const { engine } = rendering;
    sketcher.learn(plan, engine);
    // Where the trial has refused every kernel, their pictures were wrong, and the first right one is wanted soon.
    const wereRefused = engine.backend === "reference" && quick.backend !== "reference";
    if (wereRefused) await this.approach(engine, INTERPRETED_PIXELS, total / 3);
    else if (!isEarly) await this.approach(engine, next, total / 3);
    return { bands: await this.inBands(plan, engine, rendering), report: await rendering.report() };
  }

  /** Draws coarse pictures of `least` pixels and more, for as long as the plane itself would be slow to come. */
  private async approach(engine: Engine, least: number, most: number): Promise<void> {
    const { plan } = this;
    const { sketcher } = this.means;
    const isSlow = (): boolean => countOf(plan.grid) * sketcher.secondsPerPixel(engine, plan) > COARSE.seconds;
    for (let pixels = least; pixels < most && isSlow(); pixels *= COARSE.growth)
      await this.inBands(sketcher.coarse(plan, pixels), engine);
  }

  /** The bands go from the middle outwards, since that is where the eye is. */
  private async inBands(level: PixelPlan, engine: Engine, rendering?: Rendering): Promise<Band[]> {
    const [width, height] = sizeOf(level.scene);
    const bands: Band[] = [];
    let low = height >> 1;
    let high = low;
    while (low > 0 || high < height) {
      const pixels = Math.min(BAND.pixels, BAND.seconds / this.means.sketcher.secondsPerPixel(engine, this.plan));
      const rows = Math.ceil(pixels / width);
      const goesUp = height - high >= low;
      const from = goesUp ? high : Math.max(0, low - rows);
      const to = goesUp ? Math.min(height, high + rows) : low;
      low = Math.min(low, from);
      high = Math.max(high, to);
      bands.push(await this.band(level, engine, from, to, rendering));
    }
    return bands;
  }

  /** The band is final if it comes from a `rendering`. */
  private async band(level: PixelPlan, engine: Engine, from: number, to: number, rendering?: Rendering): Promise<Band> {
    const size = sizeOf(level.scene);
    const compute = (): Promise<PackedFates> => rendering?.rows(from, to) ?? this.unchecked(level, engine, from, to);
    const { label, iterations } = await this.means.sketcher.timing(engine, (to - from) * size[0], compute);
    const described = { backend: whereaboutsOf(engine).backend, precision: engine.precision, digits: engine.digits };
    const band = { label, iterations, size, row: from, isFinal: rendering !== undefined, engine: described };
    this.means.onBand(band);
    await this.pause();
    return band;
  }

  private async unchecked(level: PixelPlan, engine: Engine, from: number, to: number): Promise<PackedFates> {
    const starts = sliceStarts(level.grid, from, to);
    const fates = await this.tracer.trace(engine, starts);
    await level.labelOthers?.(this.means.backends, { starts, fates, engine }, this.means.signal);
    return fates;
  }
}

/** A diagram's first picture has so many times fewer samples each way. */
const COARSER = 5;

/** Computes a diagram in one piece, after a coarse one if that is quicker. */
async function refineDiagram(plan: PlanePlan, { backends, signal, onBand }: Means): Promise<Refined> {
  const show = async (level: PlanePlan): Promise<Refined> => {
    const diagram = await computePlane(backends, level, { signal });
    const { label, iterations, report } = diagram;
    const band = { label, iterations, size: report.size, row: 0, isFinal: level === plan, engine: report };
    onBand(band);
    return { bands: [band], report, diagram };
  };
  // Only with a parameter on an axis does the work grow with the number of samples.
  if (plan.dynamics.varied) {
    const [width, height] = sizeOf(plan.scene).map((side) => Math.ceil(side / COARSER));
    await show(spread(plan, [width, height]));
    await pausing(signal, 0)();
  }
  return show(plan);
}
