// The pixels of a stability plane: the least modulus of a strange fixed point's multiplier, and what that means.

import { wantedBranch } from "../../analysis/family/lower-points.ts";
import { multipliersAt } from "../../analysis/family/multipliers.ts";
import type { Backends } from "../../kernel/backends/backends.ts";
import { type Engine, type Fates, whereaboutsOf } from "../../kernel/backends/engine.ts";
import { countOf, type Starts, sliceStarts, startAt } from "../../kernel/backends/starts.ts";
import { COMPLEX_FUNCTIONS } from "../../kernel/compile/complex-functions.ts";
import { samplePixels } from "../../kernel/tiles/sample.ts";
import { ABSENT, OUTCOMES } from "../../language/stop-rule.ts";
import { pausing } from "../../pause.ts";
import type { RenderOptions } from "../../progress.ts";
import { ATTRACTS, type Computed } from "../diagram/multipliers.ts";
import { SMALL_SECONDS } from "../orbits/engines.ts";
import { cpuOf } from "../precision/precisions.ts";
import type { FamilyMethod } from "./family-method.ts";
import { STRETCH } from "./host-points.ts";
import { type Outcome, RootWalk } from "./root-walk.ts";

/** The count that stands for a modulus of 1. */
export const FULL_MODULUS = 100;

/** A band of rows takes about so long, and has at most so many pixels. */
const BAND = { seconds: 0.05, pixels: 2 ** 16 };
const CHECKED_PIXELS = 128;
/** A modulus agrees with the host's if it is within this of it, relatively or absolutely. */
const CHECK_TOLERANCE = 1e-6;

export class Moduli implements Fates {
  readonly label: Int32Array;
  readonly iterations: Int32Array;
  readonly modulus: Float64Array;
  private readonly method: FamilyMethod;
  private readonly grid: Starts;

  constructor(method: FamilyMethod, grid: Starts) {
    this.method = method;
    this.grid = { x: grid.x, y: grid.y, isGrid: true };
    this.label = new Int32Array(countOf(grid));
    this.iterations = new Int32Array(countOf(grid));
    this.modulus = new Float64Array(countOf(grid));
  }

  /** Fills in every pixel. It says where that was done, unless it was on the host. */
  async compute(backends: Backends, options: RenderOptions): Promise<Computed | undefined> {
    const { scene, family, task } = this.method;
    const outcome = leastModulus(family.points.recipe?.branch !== undefined);
    const walk = scene.backend === "reference" ? undefined : RootWalk.of(family.points, outcome);
    if (!walk) {
      await this.computeOnHost(options);
      return undefined;
    }
    const { inline, threaded } = await backends[cpuOf(scene)].engines(walk.recipe(task), "f64");
    const secondsPerPixel = FULL_MODULUS * inline.secondsPerIteration(0);
    const seconds = secondsPerPixel * this.label.length;
    const engine = seconds < SMALL_SECONDS ? inline : threaded;
    await engine.expect?.(seconds);
    await this.computeInBands(walk, engine, Math.min(BAND.pixels, BAND.seconds / secondsPerPixel), options);
    const { backend, device } = whereaboutsOf(engine);
    return { backend, device, agreement: this.agreement() };
  }

  private async computeInBands(walk: RootWalk, engine: Engine, pixels: number, options: RenderOptions): Promise<void> {
    const { grid } = this;
    const width = grid.x.length;
    const rows = Math.ceil(pixels / width);
    const pause = pausing(options.signal);
    let nextRow = 0;
    let done = 0;
    const takeBands = async (): Promise<void> => {
      while (nextRow < grid.y.length) {
        const first = nextRow * width;
        const starts = sliceStarts(grid, nextRow, nextRow + rows);
        nextRow += rows;
        const found = await walk.run(engine, { starts, first: 0, count: countOf(starts) });
        this.label.set(found.label, first);
        this.iterations.set(found.iterations, first);
        this.modulus.set(found.results, first);
        for (const pixel of found.unsure) this.fillOnHost(first + pixel, false);
        await pause();
        done += countOf(starts);
        options.onProgress?.(done / this.label.length);
      }
    };
    try {
      await Promise.all(Array.from({ length: engine.concurrency }, takeBands));
    } finally {
      // If one band has failed, this keeps the other loops from taking more.
      nextRow = grid.y.length;
    }
  }

  private async computeOnHost({ signal, onProgress }: RenderOptions): Promise<void> {
    const { x, y } = this.grid;
    const pause = pausing(signal);
    for (let i = 0; i < y.length; i++) {
      for (let j = 0; j < x.length; j++) this.fillOnHost(i * x.length + j, j % STRETCH > 0);
      await pause();
      onProgress?.((i + 1) / y.length);
    }
  }

  private fillOnHost(pixel: number, isNeighbour: boolean): void {
    const { label, modulus } = this.onHost(pixel, isNeighbour);
    this.label[pixel] = label;
    this.iterations[pixel] = Math.round(FULL_MODULUS * Math.min(1, modulus));
    this.modulus[pixel] = modulus;
  }

  private onHost(pixel: number, isNeighbour: boolean): { label: number; modulus: number } {
    const points = multipliersAt(this.method.family, startAt(this.grid, pixel), isNeighbour);
    let modulus = Infinity;
    for (const point of points) if (point.modulus < modulus) modulus = point.modulus;
    if (points.length === 0) return { label: ABSENT, modulus };
    return { label: modulus < ATTRACTS ? 0 : OUTCOMES.limit, modulus };
  }

  /** The share of a sample for which the host's own root finder gives the same modulus. */
  private agreement(): number {
    const sample = samplePixels(this.grid, CHECKED_PIXELS);
    const agrees = (pixel: number): boolean => {
      const { modulus } = this.onHost(pixel, false);
      const found = this.modulus[pixel];
      return found === modulus || Math.abs(found - modulus) <= CHECK_TOLERANCE * Math.max(1, found);
    };
    return sample.filter(agrees).length / sample.length;
  }
}

/** What `onHost` and `fillOnHost` do, in a kernel. */
function leastModulus(isOfOneBranch: boolean): Outcome {
  return {
    name: "least modulus",
    resultsPerPixel: 1,
    usualCount: FULL_MODULUS,
    lower(c, points, powers) {
      const g = c.graph;
      const { values, isSure } = points.multipliers(powers);
      const modulus = (isOfOneBranch ? [wantedBranch(c, values)] : values)
        .map((multiplier) => COMPLEX_FUNCTIONS.abs(c, multiplier).re)
        .reduce((least, one) => g.op("min", least, one));
      const label = g.select(isSure, g.select(g.lt(modulus, ATTRACTS), 0, OUTCOMES.limit), OUTCOMES.singular);
      // The kernel rounds halves to even, and the host rounds them up.
      const hundredths = g.mul(FULL_MODULUS, g.op("min", 1, modulus));
      const rounded = g.op("round", hundredths);
      return [label, g.select(g.eq(g.sub(hundredths, rounded), 0.5), g.add(rounded, 1), rounded), modulus];
    },
  };
}
