// A zoom leaves few of the listed iterates in view. Further orbits fill the picture: kernels find the pixels of their
// iterates, and only the counts are kept. Every orbit is as short as the scene's own and has a start of its own, so the
// cycles into which rounding drives a long orbit have no time to form.

import type { Backends } from "../../kernel/backends/backends.ts";
import { MARKING } from "../../kernel/backends/cpu/program.ts";
import { type Engine, type Whereabouts, whereaboutsOf } from "../../kernel/backends/engine.ts";
import { listOf, type Starts } from "../../kernel/backends/starts.ts";
import type { Task } from "../../kernel/compile/task.ts";
import type { Point } from "../../numbers/point.ts";
import { pausing } from "../../pause.ts";
import type { CpuName } from "../precision/precisions.ts";
import type { Dots } from "./dots.ts";

/** A round adds a quarter to the iterations so far, within these bounds. */
const ROUND = { share: 0.25, least: 4e6, most: 2e8 };
/** If no iterate has come into view after so many iterations, too few ever would. */
const GIVEN_UP_AFTER = 1e8;
const TILE = { seconds: 0.03, iterations: 2e6 };

/** The endless supply of orbits that a kind has for its picture. */
export interface FurtherOrbits {
  readonly task: Task;
  /** How many iterates of each are not drawn. */
  readonly skip: number;
  /** A round has a multiple of so many orbits. */
  readonly batch: number;
  /** The start of an orbit by its number, and its value of the varied parameter. */
  startOf(orbit: number): { readonly point: Point; readonly value?: number };
}

export interface FillOptions {
  /** No round begins after so many iterations. */
  readonly bound: number;
  /** This is asked between two rounds only, so the result depends on neither the cores nor the clock. */
  isFilled(): boolean;
  onTile?(): void;
  readonly signal: AbortSignal | undefined;
}

/** Adds the iterates of further orbits to a picture. One that was stopped goes on where it was. */
export class Filling {
  readonly dots: Dots;
  /** The iterations of all orbits so far, drawn or not. */
  iterations: number;
  /** Where the last tile was computed. */
  whereabouts: Whereabouts | undefined;
  private readonly backends: Backends;
  private readonly backend: CpuName;
  private readonly orbits: FurtherOrbits;
  private orbitsBegun = 0;
  private roundEnd = 0;

  constructor(backends: Backends, backend: CpuName, orbits: FurtherOrbits, dots: Dots, iterations: number) {
    this.backends = backends;
    this.backend = backend;
    this.orbits = orbits;
    this.dots = dots;
    this.iterations = iterations;
  }

  async run(options: FillOptions): Promise<void> {
    const { task, skip, batch } = this.orbits;
    const { maxIter } = task.rule;
    const { binningRecipe } = await import("./binning/recipe.ts");
    const recipe = binningRecipe(task, skip, this.dots);
    const { threaded: engine } = await this.backends[this.backend].engines(recipe, "f64");
    // A round that was stopped is finished first.
    await this.finishRound(engine, options);
    while (this.iterations < options.bound && !this.isHopeless && !options.isFilled()) {
      const length = Math.min(Math.max(ROUND.share * this.iterations, ROUND.least), ROUND.most);
      const wanted = Math.min(length, options.bound - this.iterations);
      this.roundEnd += batch * Math.ceil(wanted / (batch * maxIter));
      await engine.expect?.((this.iterations + wanted) * engine.secondsPerIteration(0));
      await this.finishRound(engine, options);
    }
  }

  private get isHopeless(): boolean {
    return this.dots.count === 0 && this.iterations >= GIVEN_UP_AFTER;
  }

  private async finishRound(engine: Engine, { signal, onTile }: FillOptions): Promise<void> {
    const { maxIter } = this.orbits.task.rule;
    const iterations = Math.min(TILE.iterations, TILE.seconds / engine.secondsPerIteration(0));
    const tileSize = Math.min(MARKING.mostStarts, wholeGroups(iterations / maxIter));
    const pause = pausing(signal);
    const work = async (): Promise<void> => {
      while (this.orbitsBegun < this.roundEnd) {
        const first = this.orbitsBegun;
        const count = Math.min(tileSize, this.roundEnd - first);
        this.orbitsBegun += count;
        const starts = this.startsOf(first, count);
        const { marks } = await engine.run({ starts, first: 0, count: starts.x.length, roots: [] });
        this.dots.addUnlisted(marks as Int32Array);
        this.iterations += count * maxIter;
        this.whereabouts = whereaboutsOf(engine);
        onTile?.();
        await pause();
      }
    };
    // The tiles that are under way are counted before a cancellation is passed on, so that none is lost or comes late.
    const results = await Promise.allSettled(Array.from({ length: engine.concurrency }, work));
    for (const result of results) if (result.status === "rejected") throw result.reason;
  }

  /** The spare lanes of the last group get NaN, which is never in view. */
  private startsOf(first: number, count: number): Starts {
    const column = (): Float64Array => new Float64Array(wholeGroups(count)).fill(Number.NaN);
    const varied = this.orbits.task.varied ? listOf(column(), column().fill(0)) : undefined;
    const starts = listOf(column(), column(), varied);
    for (let k = 0; k < count; k++) {
      const { point, value = 0 } = this.orbits.startOf(first + k);
      starts.x[k] = point[0];
      starts.y[k] = point[1];
      if (varied) varied.x[k] = value;
    }
    return starts;
  }
}

const wholeGroups = (orbits: number): number => MARKING.group * Math.ceil(orbits / MARKING.group);
