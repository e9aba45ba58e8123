import type { Backends } from "../../kernel/backends/backends.ts";
import type { Engine, Engines } from "../../kernel/backends/engine.ts";
import { countOf, listOf, type Starts } from "../../kernel/backends/starts.ts";
import { openSlots } from "../../kernel/compile/slots.ts";
import type { Task } from "../../kernel/compile/task.ts";
import { runInTiles } from "../../kernel/tiles/tiles.ts";
import type { StopRule } from "../../language/stop-rule.ts";
import type { Choice } from "../precision/precisions.ts";
import { orbitEngines, SMALL_SECONDS } from "./engines.ts";

export interface Advanced {
  /** An orbit that goes on has the label of the limit. One that has broken down on a root has stalled. */
  readonly label: Int32Array;
  /** The last finite iterates, in float64, with the starts' parameter. */
  readonly ends: Starts;
}

/** Uses the kernels to tell where orbits are, and not how they end. */
export class Stepper {
  private readonly backends: Backends;
  private readonly task: Task;
  private readonly choice: Choice;
  private readonly signal: AbortSignal | undefined;
  private readonly known = new Map<string, Promise<Engines>>();

  constructor(backends: Backends, task: Task, choice: Choice, signal: AbortSignal | undefined) {
    this.backends = backends;
    this.task = task;
    this.choice = choice;
    this.signal = signal;
  }

  async engine(): Promise<Engine> {
    return (await this.enginesFor("none", 1)).inline;
  }

  /** A method with memory starts afresh, with `prev` as at any start. */
  advance(starts: Starts, iterations: number): Promise<Advanced> {
    return this.run(starts, "none", iterations);
  }

  /** For each point, whether its next iterate is within the tolerance of a root. */
  async areAtRoots(points: Starts): Promise<boolean[]> {
    return Array.from((await this.run(points, "anyRoot", 1)).label, (label) => label === 0);
  }

  private async run(starts: Starts, goal: StopRule["goal"], maxIter: number): Promise<Advanced> {
    const count = countOf(starts);
    const { inline, threaded } = await this.enginesFor(goal, maxIter);
    const engine = count * maxIter * inline.secondsPerIteration(0) < SMALL_SECONDS ? inline : threaded;
    const label = new Int32Array(count);
    const ends = listOf(new Float64Array(count), new Float64Array(count), starts.varied);
    // The one root is never looked at, but makes room for the label 0.
    await runInTiles(engine, { starts, roots: [[0, 0]], maxIter, signal: this.signal }, (fates, first) => {
      label.set(fates.label, first);
      for (let k = 0; fates.ends && k < fates.label.length; k++) {
        ends.x[first + k] = fates.ends[2 * k];
        ends.y[first + k] = fates.ends[2 * k + 1];
      }
    });
    return { label, ends };
  }

  private enginesFor(goal: StopRule["goal"], maxIter: number): Promise<Engines> {
    const key = `${goal} ${maxIter}`;
    const rule = { ...this.task.rule, stop: "root" as const, goal, maxIter };
    const task = { ...this.task, rule, withEnds: goal === "none", slots: openSlots(1) };
    if (!this.known.has(key)) this.known.set(key, orbitEngines(this.backends, task, this.choice));
    return this.known.get(key) as Promise<Engines>;
  }
}
