import type { Backends } from "../backends/backends.ts";
import { type AnyPrecision, type BackendName, DeviceError, type Engine, type Fates } from "../backends/engine.ts";
import { countOf, sliceStarts } from "../backends/starts.ts";
import type { Rgb } from "../formats/page.ts";
import type { Point } from "../numbers/point.ts";
import { isDeep } from "../plane/precisions.ts";
import type { BoundaryMeasures, Report } from "../plane/report.ts";
import { type Setup, setUp } from "../plane/setup.ts";
import { Survey } from "../plane/survey.ts";
import { Tracer } from "../plane/tracer.ts";
import { styleOf } from "../publish/shading.ts";
import { type Scene, sceneJson } from "../scene/scene.ts";
import { type Size, sizeOf } from "../scene/view.ts";
import { checkOnePlane } from "./inspect.ts";
import { Painter } from "./painter.ts";
import { Sketcher, steadied } from "./sketch.ts";

/** Some rows of a picture of the whole view. The arrays are the receiver's to keep. */
export interface Patch {
  /** Of that picture. It is smaller than the scene's size while the picture is coarse. */
  readonly size: Size;
  /** The first of its rows, counted from the bottom. */
  readonly row: number;
  /** As in a plane, except that a label of 0 or more is an index into `roots`. */
  readonly label: Int32Array;
  readonly iterations: Int32Array;
  readonly roots: readonly Point[];
  /** From the top row down, as `ImageData` has them. */
  readonly rgba: Uint8ClampedArray<ArrayBuffer>;
  /** Whether it is part of the plane itself, in the precision that passed the trial. */
  readonly isFinal: boolean;
  readonly backend: BackendName;
  readonly precision: AnyPrecision;
  readonly digits?: number;
}

export interface ShowOptions {
  readonly onPatch: (patch: Patch) => void;
  readonly signal?: AbortSignal;
}

export interface Shown {
  readonly report: Omit<Report, keyof BoundaryMeasures>;
  /** Of the report's attractors, unshaded. None if the palette shows iteration counts. */
  readonly colors: readonly (Rgb | undefined)[];
}

interface Band extends Fates {
  readonly row: number;
}

interface Finished {
  readonly key: string;
  readonly setup: Setup;
  readonly engine: Engine;
  readonly bands: readonly Band[];
  readonly report: Shown["report"];
}

const BAND = { seconds: 0.1, pixels: 2 ** 18 };
/** Each coarse picture has so many times the pixels of the one before, and there is none before work that is shorter. */
const COARSE = { growth: 9, seconds: 0.3 };

/** Lets messages in, and with them a reason to stop. */
const pause = (): Promise<void> => new Promise((resume) => setTimeout(resume));

/** Draws one scene after another from coarse to fine. What it learns of each makes the next one's first picture prompt. */
export class Viewer {
  private readonly backends: Backends;
  private readonly sketcher: Sketcher;
  private last: Finished | undefined;

  constructor(backends: Backends) {
    this.backends = backends;
    this.sketcher = new Sketcher(backends);
  }

  /** Resolves once the final patches cover the plane. A scene that differs from the last only in its colours computes nothing. */
  async show(scene: Scene, options: ShowOptions): Promise<Shown> {
    const key = sceneJson({ ...checkOnePlane(scene), figure: undefined });
    const earlier = this.last?.key === key ? this.last : undefined;
    const setup = earlier?.setup ?? steadied(await setUp(scene));
    const painter = new Painter(setup, await styleOf(this.backends, scene, setup, false, options.signal));
    const send = (level: Setup, { backend, precision, digits }: Engine, band: Band): void =>
      options.onPatch({
        ...{ size: sizeOf(level.scene), row: band.row, label: band.label.slice(), iterations: band.iterations.slice() },
        ...{ roots: setup.registry.points, rgba: painter.rgba(band, level.grid.x.length) },
        ...{ isFinal: level === setup, backend, precision, digits },
      });

    if (earlier) for (const band of earlier.bands) send(setup, earlier.engine, band);
    const finished = earlier ?? { key, setup, ...(await this.refineOrFallBack(setup, send, options.signal)) };
    this.last = finished;
    return { report: finished.report, colors: finished.report.attractors.map((root) => painter.ofRoot(root)) };
  }

  private async refineOrFallBack(...[setup, send, signal]: Parameters<Viewer["refine"]>): ReturnType<Viewer["refine"]> {
    try {
      return await this.refine(setup, send, signal);
    } catch (error) {
      if (!(error instanceof DeviceError) || setup.scene.backend !== "auto") throw error;
      const warnings = [...setup.warnings, `the CPU took over, since ${error.message.split(";")[0]}`];
      const onCpu: Setup = { ...setup, warnings, scene: { ...setup.scene, backend: "wasm" } };
      return this.refine(onCpu, (level, ...rest) => send(level === onCpu ? setup : level, ...rest), signal);
    }
  }

  private async refine(
    setup: Setup,
    send: (level: Setup, engine: Engine, band: Band) => void,
    signal: AbortSignal | undefined,
  ): Promise<Omit<Finished, "key" | "setup">> {
    const began = performance.now();
    const total = countOf(setup.grid);
    const tracer = new Tracer(setup.registry, setup.task.rule, signal);
    const inBands = async (level: Setup, engine: Engine, compute: (from: number, to: number) => Promise<Fates>) => {
      const [width, height] = sizeOf(level.scene);
      const bands: Band[] = [];
      // From the middle outwards, where the eye is.
      for (let low = height >> 1, high = low; low > 0 || high < height; ) {
        const pixels = Math.min(BAND.pixels, BAND.seconds / this.sketcher.secondsPerPixel(engine, setup));
        const rows = Math.ceil(pixels / width);
        const [from, to] =
          height - high >= low ? [high, Math.min(height, high + rows)] : [Math.max(0, low - rows), low];
        [low, high] = [Math.min(low, from), Math.max(high, to)];
        const { label, iterations } = await this.sketcher.timing(engine, (to - from) * width, () => compute(from, to));
        signal?.throwIfAborted();
        bands.push({ row: from, label, iterations });
        send(level, engine, bands[bands.length - 1]);
        await pause();
      }
      return bands;
    };

    const { engine: quick, level: sketch } = await this.sketcher.plan(setup, tracer);
    const fates = await this.sketcher.timing(quick, countOf(sketch.grid), () => tracer.trace(quick, sketch.grid));
    send(sketch, quick, { row: 0, label: fates.label, iterations: fates.iterations });
    await pause();

    const approach = async (engine: Engine, from: number): Promise<void> => {
      for (let pixels = from; pixels * 3 < total; pixels *= COARSE.growth) {
        if (total * this.sketcher.secondsPerPixel(engine, setup) < COARSE.seconds) break;
        const level = this.sketcher.coarse(setup, pixels);
        await inBands(level, engine, (low, high) => tracer.trace(engine, sliceStarts(level.grid, low, high)));
      }
    };
    // A deep view's trial takes as long as all its coarse pictures, so they go first.
    const isEarly = isDeep(setup.resolution) && quick.backend !== "reference";
    if (isEarly) await approach(quick, countOf(sketch.grid) * COARSE.growth);
    const survey = await Survey.prepare(this.backends, setup, { signal, favoursGpu: true }, began);
    const { engine } = survey;
    this.sketcher.learn(setup, engine);
    const isAsDrafted = engine.precision === quick.precision && engine.backend === quick.backend;
    if (!isEarly || !isAsDrafted)
      await approach(
        engine,
        countOf(sketch.grid) * (engine.backend === "reference" && !isAsDrafted ? 1 : COARSE.growth),
      );
    const bands = await inBands(setup, engine, (from, to) => survey.rows(from, to));
    return { engine, bands, report: await survey.report() };
  }
}
