import type { Backends } from "../kernel/backends/backends.ts";
import type { Engine, Fates } from "../kernel/backends/engine.ts";
import { countOf, sliceStarts } from "../kernel/backends/starts.ts";
import { pausing } from "../pause.ts";
import { labelOthers } from "../plane/label-others.ts";
import { isDeep } from "../plane/precision/precisions.ts";
import { computePlane } from "../plane/render.ts";
import type { BoundaryMeasures, Plane, Report } from "../plane/report.ts";
import { type Setup, spread } from "../plane/setup.ts";
import { Survey } from "../plane/survey.ts";
import { Tracer } from "../plane/tracer.ts";
import { type Size, sizeOf } from "../scene/view.ts";
import type { Sketcher } from "./sketch.ts";

/** Some rows, from `row` upwards, of a picture of the whole view. */
export interface Band extends Fates {
  readonly size: Size;
  readonly row: number;
  readonly isFinal: boolean;
  readonly engine: Pick<Engine, "backend" | "precision" | "digits">;
}

export interface Refined {
  readonly bands: readonly Band[];
  readonly report: Omit<Report, keyof BoundaryMeasures>;
  /** Of a kind that is computed whole. */
  readonly diagram?: Plane;
}

interface Means {
  readonly backends: Backends;
  readonly sketcher: Sketcher;
  readonly signal: AbortSignal | undefined;
  readonly onBand: (band: Band) => void;
}

const BAND = { seconds: 0.1, pixels: 2 ** 18 };
/** Each coarse picture has so many times the pixels of the one before, and there is none before work that is shorter. */
const COARSE = { growth: 9, seconds: 0.3 };

/** Computes a plane as a sketch, then as ever finer pictures, and then in full. */
export async function refine(setup: Setup, { backends, sketcher, signal, onBand }: Means): Promise<Refined> {
  const began = performance.now();
  const pause = pausing(signal, 0);
  const total = countOf(setup.grid);
  const tracer = new Tracer(setup.registry, setup.task.rule, signal);

  async function band(level: Setup, engine: Engine, from: number, to: number, survey?: Survey): Promise<Band> {
    const size = sizeOf(level.scene);
    const sketch = async (): Promise<Fates> => {
      const starts = sliceStarts(level.grid, from, to);
      const fates = await tracer.trace(engine, starts);
      await labelOthers(backends, level, engine, { starts, fates, signal });
      return fates;
    };
    const compute = (): Promise<Fates> => survey?.rows(from, to) ?? sketch();
    const { label, iterations } = await sketcher.timing(engine, (to - from) * size[0], compute);
    const done = { label, iterations, size, row: from, isFinal: survey !== undefined, engine };
    onBand(done);
    await pause();
    return done;
  }

  /** From the middle outwards, where the eye is. */
  async function inBands(level: Setup, engine: Engine, survey?: Survey): Promise<Band[]> {
    const [width, height] = sizeOf(level.scene);
    const bands: Band[] = [];
    for (let low = height >> 1, high = low; low > 0 || high < height; ) {
      const rows = Math.ceil(Math.min(BAND.pixels, BAND.seconds / sketcher.secondsPerPixel(engine, setup)) / width);
      const [from, to] = height - high >= low ? [high, Math.min(height, high + rows)] : [Math.max(0, low - rows), low];
      [low, high] = [Math.min(low, from), Math.max(high, to)];
      bands.push(await band(level, engine, from, to, survey));
    }
    return bands;
  }

  async function approach(engine: Engine, least: number, most: number): Promise<void> {
    const isSlow = (): boolean => total * sketcher.secondsPerPixel(engine, setup) > COARSE.seconds;
    for (let pixels = least; pixels < most && isSlow(); pixels *= COARSE.growth)
      await inBands(sketcher.coarse(setup, pixels), engine);
  }

  const { engine: quick, level: sketch } = await sketcher.plan(setup, tracer);
  await band(sketch, quick, 0, sketch.grid.y.length);
  const next = countOf(sketch.grid) * COARSE.growth;
  // A deep view's trial takes as long as its coarse pictures, so they go first.
  const isEarly = isDeep(setup.resolution) && quick.backend !== "reference";
  if (isEarly) await approach(quick, next, total / (quick.skipped ? 3 : 12));

  const survey = await Survey.prepare(backends, setup, { signal, favoursGpu: true }, began);
  const { engine } = survey;
  sketcher.learn(setup, engine);
  // Where the trial has refused every kernel, their pictures were wrong, and the first right one is wanted soon.
  if (engine.backend === "reference" && quick.backend !== "reference") await approach(engine, 200, total / 3);
  else if (!isEarly) await approach(engine, next, total / 3);
  return { bands: await inBands(setup, engine, survey), report: await survey.report() };
}

/** A diagram's first picture has so many times fewer samples each way. */
const COARSER = 5;

/** Computes a diagram in one piece, after a coarse one if that is quicker. */
export async function refineDiagram(setup: Setup, { backends, signal, onBand }: Means): Promise<Refined> {
  const show = async (level: Setup): Promise<Refined> => {
    const diagram = await computePlane(backends, level, { signal });
    const { label, iterations, report } = diagram;
    const band = { label, iterations, size: report.size, row: 0, isFinal: level === setup, engine: report };
    onBand(band);
    return { bands: [band], report, diagram };
  };
  if (setup.task.varied) {
    const [width, height] = sizeOf(setup.scene).map((side) => Math.ceil(side / COARSER));
    await show(spread(setup, [width, height]));
    await pausing(signal, 0)();
  }
  return show(setup);
}
