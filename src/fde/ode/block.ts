import { largest } from "../../numbers/lu.ts";
import type { Problem, Slope } from "../problem/problem.ts";
import { TIME } from "../problem/slots.ts";
import { notInitial, quoted } from "../requirements.ts";
import { evenly, parabolaAt, type Solver, type SolverRun } from "../solver.ts";
import { brief, SolverError } from "../solver-error.ts";
import { BlockMarch } from "./block-march.ts";
import { StabilityWatch } from "./block-stability.ts";
import { explicitForm, type LeadingTerm } from "./explicit.ts";

const BLOCKS_BETWEEN_PAUSES = 256;

/** Systems D^a y = f(t, y), with an order for each unknown and with delays, by the scheme of `block-march.ts`. */
export const block: Solver = {
  name: "block",
  title: "quadratic block scheme",
  sizes: { unit: "steps", least: 2, usual: 200, plenty: 12800, most: 1_000_000, step: 2 },
  prepare(problem) {
    const leading = notInitial(problem) ?? explicitForm(problem);
    if (typeof leading === "string") return leading;
    const tooHigh = leading.find(({ order }) => order > 2);
    if (tooHigh) return `the order of ${quoted(tooHigh)} is above 2`;
    const conformable = leading.find(({ family }) => family === "conformable");
    if (conformable) {
      const areAlike = leading.every(({ family, order }) => family === "conformable" && order === conformable.order);
      const hasDelay = problem.terms.some(({ delay }) => delay > 0);
      if (!areAlike || hasDelay) return `${quoted(conformable)} stands beside other operators`;
    }
    return runner(problem, leading, new Clock(problem.interval[0], conformable?.order ?? 1));
  },
};

/**
 * The march has its own time s = (t - t0)^power / power. A conformable derivative of order `power` is the ordinary one
 * in s. For other equations the power is 1.
 */
class Clock {
  readonly isConformable: boolean;
  private readonly start: number;
  private readonly power: number;

  constructor(start: number, power: number) {
    this.isConformable = power !== 1;
    this.start = start;
    this.power = power;
  }

  toMarch(time: number): number {
    return (time - this.start) ** this.power / this.power;
  }

  fromMarch(s: number): number {
    return this.start + (this.isConformable ? (this.power * s) ** (1 / this.power) : s);
  }
}

/** The value of an unknown at an earlier time of the march. */
type Recall = (unknown: number, s: number) => number;

function runner(problem: Problem, leading: readonly LeadingTerm[], clock: Clock): SolverRun {
  const { evaluator, terms, interval, variables, initial = [] } = problem;
  const [from, to] = interval;
  const orders = leading.map(({ order }) => (clock.isConformable ? 1 : order));
  const past = problem.past?.map((formula) => evaluator.ofVariables(formula));
  const shortestDelay = Math.min(...terms.filter(({ delay }) => delay > 0).map(({ delay }) => delay));

  return async (n, pause) => {
    const step = clock.toMarch(to) / n;
    // A block can only look back at blocks that are complete.
    if (2 * step > shortestDelay * (1 + 1e-12))
      throw new SolverError(
        `a pair of steps is longer than the delay; use n = ${2 * Math.ceil((to - from) / shortestDelay)} or more`,
      );
    // The march asks for its first slope while it is being made.
    let march: BlockMarch | undefined;
    const recall: Recall = (unknown, s) => {
      if (s < -1e-9 * step) return past?.[unknown](from + s) ?? 0;
      if (!march || march.done === 0) return initial[unknown][0];
      return parabolaAt(march.values[unknown], s / step, 2 * march.done + 1);
    };
    march = new BlockMarch({ orders, initial, slope: slopeOf(problem, leading, clock, recall), step, blocks: n / 2 });
    if (!march.canStart)
      throw new SolverError(
        `the right side is not finite at ${variables[0]} = ${from}; half-power-spline and laplace-hyperbola do not evaluate it there`,
        from,
      );

    const { values } = march;
    const failure = (what: string, steps: number): SolverError => {
      const time = clock.fromMarch(steps * step);
      const size = largest(values.map((row) => row[steps]));
      return new SolverError(
        `${what} after ${variables[0]} = ${brief(time)}, where the solution has the size ${brief(size, 3)}; it may blow up or leave its domain there, so end sooner, or raise n`,
        time,
      );
    };
    const watch = new StabilityWatch(orders);
    for (let blocks = 0; blocks < n / 2; blocks++) {
      if (blocks % BLOCKS_BETWEEN_PAUSES === 0) await pause();
      if (!march.advance()) throw failure("Newton's method fails", 2 * blocks);
      if (watch.growsTooFast(march.jacobian))
        throw failure("the solution grows faster than the steps can follow", 2 * blocks);
      watch.noteStiffness(march.jacobian);
    }
    return {
      points: pointsOf(problem, clock, n),
      values,
      at: (unknown, time) => parabolaAt(values[unknown], clock.toMarch(time) / step),
      warnings: watch.warnings(n),
    };
  };
}

/** The right side in the march's time: a program's own, or each equation solved for its derivative. */
function slopeOf(problem: Problem, leading: readonly LeadingTerm[], clock: Clock, recall: Recall): Slope {
  const { evaluator, terms, slope: given } = problem;
  if (given) return (s, y, into) => given(clock.fromMarch(s), y, into);
  const rests = leading.map(({ formula }) => evaluator.compile(formula));
  const coefficients = leading.map(({ coefficient }) => evaluator.compile(coefficient));
  const valueTerms = terms.filter(({ order }) => order === 0);
  // The slots of the derivatives stay at 0, so each formula gives its rest.
  const slots = evaluator.slots.values();
  return (s, y, into) => {
    slots[TIME] = clock.fromMarch(s);
    for (const { slot, unknown, delay } of valueTerms) slots[slot] = delay ? recall(unknown, s - delay) : y[unknown];
    for (let i = 0; i < into.length; i++) into[i] = -rests[i](slots) / coefficients[i](slots);
  };
}

/** The steps are equal in the march's time. */
function pointsOf({ interval }: Problem, clock: Clock, n: number): Float64Array {
  if (!clock.isConformable) return evenly(interval, n);
  const points = evenly([0, clock.toMarch(interval[1])], n).map((s) => clock.fromMarch(s));
  points[n] = interval[1];
  return points;
}
