import { BlockMarch } from "../../fde/ode/block-march.ts";
import { Evaluator } from "../../fde/problem/evaluate.ts";
import type { Slope } from "../../fde/problem/problem.ts";
import { Slots } from "../../fde/problem/slots.ts";
import { type Engine, fatesFor } from "../../kernel/backends/engine.ts";
import { REFERENCE_DEVICE } from "../../kernel/backends/reference.ts";
import { startAt } from "../../kernel/backends/starts.ts";
import { OUTCOMES, type StopRule } from "../../language/stop-rule.ts";
import { nearestWithin, norm, type Point } from "../../numbers/point.ts";
import type { Flow, FlowSystem } from "./system.ts";

const SECONDS_PER_STEP = 5e-6;

/** Follows single starts with the solver `block`. This is the definition that the kernels have to meet. */
export class FlowReference {
  private readonly system: FlowSystem;
  private readonly rule: StopRule;
  private readonly slope: Slope;

  constructor({ system, rule }: Flow) {
    // The first two slots are plain values, as the two unknowns are.
    const evaluator = new Evaluator(new Slots(), new Map([...system.parameters].map(([name, { re }]) => [name, re])));
    const [first, second] = system.slopes.map((formula) => evaluator.compile(formula));
    this.system = system;
    this.rule = rule;
    this.slope = (_, point, into) => {
      into[0] = first(point);
      into[1] = second(point);
    };
  }

  /** The label is that of the last point, and the count is the step since which it has been the same. */
  follow(start: Point, roots: readonly Point[]): { label: number; iterations: number; points(): Point[] } {
    const { orders, duration, steps } = this.system;
    const march = new BlockMarch({
      orders,
      initial: start.map((part) => [part]),
      slope: this.slope,
      step: duration / steps,
      blocks: steps / 2,
    });
    const pointAt = (step: number): Point => [march.values[0][step], march.values[1][step]];
    let label: number = OUTCOMES.limit;
    let iterations = 0;
    for (let step = 2; step <= steps && label >= OUTCOMES.limit; step += 2) {
      const fresh = march.advance() ? this.labelOf(pointAt(step), roots) : OUTCOMES.singular;
      if (fresh === label) continue;
      label = fresh;
      iterations = step;
    }
    const points = (): Point[] => Array.from({ length: 2 * march.done + 1 }, (_, step) => pointAt(step));
    return { label, iterations: label === OUTCOMES.limit ? steps : iterations, points };
  }

  engine(): Engine {
    return {
      backend: "reference",
      device: REFERENCE_DEVICE,
      precision: "f64",
      concurrency: 1,
      secondsPerIteration: () => SECONDS_PER_STEP,
      run: async (tile) => {
        const fates = fatesFor(tile, false);
        for (let k = 0; k < tile.count; k++) {
          const { label, iterations } = this.follow(startAt(tile.starts, tile.first + k), tile.roots);
          fates.label[k] = label;
          fates.iterations[k] = iterations;
        }
        return fates;
      },
    };
  }

  private labelOf(point: Point, roots: readonly Point[]): number {
    const root = nearestWithin(roots, point, this.rule.tol);
    if (root >= 0) return root;
    return norm(point) > (this.rule.escapeRadius ?? Infinity) ? OUTCOMES.escaped : OUTCOMES.limit;
  }
}
