import { listOf, type Starts } from "../../kernel/backends/starts.ts";
import type { Task } from "../../kernel/compile/task.ts";
import { hasMemory } from "../../language/iteration.ts";
import { OUTCOMES } from "../../language/stop-rule.ts";
import type { Stepper } from "../orbits/stepper.ts";

/** Many orbits, side by side. */
export class Swarm {
  /** Where they are. One that is lost is NaN, and one that has broken down on a root stays there. */
  points: Starts;
  /** The limit's label, or why an orbit was lost. */
  readonly label: Int32Array;
  private readonly stepper: Stepper;
  private readonly starts: Starts;
  private readonly remembers: boolean;
  private done = 0;

  constructor(stepper: Stepper, { iteration }: Task, starts: Starts) {
    this.stepper = stepper;
    this.starts = starts;
    this.points = starts;
    this.remembers = hasMemory(iteration);
    this.label = new Int32Array(starts.x.length).fill(OUTCOMES.limit);
  }

  async advanceTo(iteration: number): Promise<Starts> {
    if (iteration === this.done) return this.points;
    // A kernel cannot be given the iterate before, so with memory every look at the orbits begins at their starts.
    const { label, ends } = await (this.remembers
      ? this.stepper.advance(this.starts, iteration)
      : this.stepper.advance(this.points, iteration - this.done));
    for (let k = 0; k < label.length; k++) {
      if (label[k] === OUTCOMES.limit || label[k] === OUTCOMES.stalled) continue;
      if (this.label[k] === OUTCOMES.limit) this.label[k] = label[k];
      ends.x[k] = Number.NaN;
    }
    this.points = listOf(ends.x, ends.y, this.starts.varied);
    this.done = iteration;
    return this.points;
  }
}
