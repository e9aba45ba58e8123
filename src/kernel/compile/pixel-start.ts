import type { Complex } from "../../numbers/complex.ts";
import { Graph } from "./graph.ts";
import type { Word } from "./ir.ts";
import type { Kernel, Target } from "./kernel.ts";
import { FormulaLowering } from "./lower-formula.ts";
import { type Pair, Pairs } from "./pairs.ts";
import { schedule } from "./schedule.ts";
import type { Task } from "./task.ts";

/** How a pixel becomes the first iterate, where it is not that itself. */
export interface PixelStart {
  /** Starts with equal keys have the same code. */
  readonly key: string;
  /** The uniforms that it reads beside the task's parameters, under the names that `settingName` gives. */
  readonly settings: ReadonlyMap<string, Complex>;
  /**
   * Gives a point of the plane from the pixel's coordinates. A start that it cannot vouch for is NaN, and that orbit is
   * singular after one iteration.
   */
  lower(formulas: FormulaLowering, pixel: Pair): Pair;
}

/** The same kernel with another first state. Sections share nothing but their inputs, so this one has a graph of its own. */
export function withPixelStart(kernel: Kernel, task: Task, from: PixelStart, { expansions }: Target): Kernel {
  const { isSystem } = task.iteration;
  const g = new Graph(kernel.precision as Word, expansions);
  const c = new Pairs(g);
  const domain = { isSystem, complexParameters: new Set(task.complexParameters), varied: task.varied };
  const point = from.lower(new FormulaLowering(c, domain), c.pair(g.input(0), g.input(1)));
  // For a method with memory, the iterate before is each unknown plus 1.
  const before = c.add(point, c.pair(1, isSystem ? 1 : 0));
  const start = schedule([point.re, point.im, before.re, before.im]);
  const fixed = [...new Set([start, kernel.step, kernel.finish, kernel.settle].flatMap((section) => section.fixed))];
  return { ...kernel, start, fixed, mirrors: [false, false] };
}
