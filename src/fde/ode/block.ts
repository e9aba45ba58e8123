import { factorise, largest } from "../../numbers/lu.ts";
import type { Problem, Slope } from "../problem/problem.ts";
import { TIME } from "../problem/slots.ts";
import { notInitial, quoted } from "../requirements.ts";
import { evenly, parabolaAt, type Solver, type SolverRun } from "../solver.ts";
import { brief, SolverError } from "../solver-error.ts";
import { BlockMarch } from "./block-march.ts";
import { explicitForm } from "./explicit.ts";

/** Of |df/dy| h^order, up to which no spurious growth has been seen. */
const STABLE = { aboveOrderOne: 1, otherwise: 1e4 };
/** A mode that grows at this rate, in the same measure, is lost between two steps. */
const TOO_FAST = 1.5;

export const block: Solver = {
  name: "block",
  title: "quadratic block scheme",
  sizes: { unit: "steps", least: 2, usual: 200, plenty: 12800, most: 1_000_000, step: 2 },
  prepare(problem) {
    const leading = notInitial(problem) ?? explicitForm(problem);
    if (typeof leading === "string") return leading;
    const high = leading.find(({ order }) => order > 2);
    if (high) return `the order of ${quoted(high)} is above 2`;
    const conformable = leading.find(({ family }) => family === "conformable");
    const isAlike = leading.every(({ family, order }) => family === "conformable" && order === conformable?.order);
    if (conformable && (!isAlike || problem.terms.some(({ delay }) => delay > 0)))
      return `${quoted(conformable)} stands beside other operators`;
    return runner(problem, leading, conformable?.order ?? 1);
  },
};

/** A conformable derivative of order `power` is the ordinary one in the time (t - t0)^power / power. */
function runner(problem: Problem, leading: Exclude<ReturnType<typeof explicitForm>, string>, power: number): SolverRun {
  const {
    evaluator,
    terms,
    interval,
    variables: [variable],
    initial = [],
  } = problem;
  const [from, to] = interval;
  const toOwn = (time: number): number => (time - from) ** power / power;
  const fromOwn = (own: number): number => from + (power === 1 ? own : (power * own) ** (1 / power));
  const orders = leading.map(({ order }) => (power === 1 ? order : 1));
  const [rests, factors] = (["formula", "coefficient"] as const).map((key) =>
    leading.map((term) => evaluator.compile(term[key])),
  );
  const values = terms.filter(({ order }) => order === 0);
  const past = problem.past?.map((formula) => evaluator.ofVariables(formula));
  const shortest = Math.min(...values.map(({ delay }) => delay || Infinity));

  return async (n, pause) => {
    const step = toOwn(to) / n;
    if (2 * step > shortest * (1 + 1e-12))
      throw new SolverError(
        `a pair of steps is longer than the delay; use n = ${2 * Math.ceil((to - from) / shortest)} or more`,
      );
    const slots = evaluator.slots.values();
    let march: BlockMarch | undefined;
    const earlier = (unknown: number, own: number): number =>
      own < -1e-9 * step
        ? (past?.[unknown](from + own) ?? 0)
        : march?.done
          ? parabolaAt(march.values[unknown], own / step, 2 * march.done + 1)
          : initial[unknown][0];
    const typed: Slope = (own, y, into) => {
      slots[TIME] = fromOwn(own);
      for (const { slot, unknown, delay } of values) slots[slot] = delay ? earlier(unknown, own - delay) : y[unknown];
      for (let i = 0; i < into.length; i++) into[i] = -rests[i](slots) / factors[i](slots);
    };
    const given = problem.slope;
    const slope: Slope = given ? (own, y, into) => given(fromOwn(own), y, into) : typed;
    march = new BlockMarch({ orders, initial, slope, step, blocks: n / 2 });
    if (!march.canStart)
      throw new SolverError(
        `the right side is not finite at ${variable} = ${from}; half-power-spline and laplace-hyperbola do not evaluate it there`,
        from,
      );

    const watch = new StabilityWatch(orders);
    while (march.done < n / 2) {
      if (march.done % 256 === 0) await pause();
      const time = fromOwn(2 * march.done * step);
      const size = largest(march.values.map((one) => one[2 * (march?.done ?? 0)]));
      const fault = !march.advance()
        ? "Newton's method fails"
        : watch.growsTooFast(march.jacobian) && "the solution grows faster than the steps can follow";
      if (fault)
        throw new SolverError(
          `${fault} after ${variable} = ${brief(time)}, where the solution has the size ${brief(size, 3)}; it may blow up or leave its domain there, so end sooner, or raise n`,
          time,
        );
    }
    const solution = march.values;
    const points =
      power === 1
        ? evenly(interval, n)
        : evenly([0, toOwn(to)], n)
            .map(fromOwn)
            .fill(to, n);
    return {
      points,
      values: solution,
      at: (unknown, time) => parabolaAt(solution[unknown], toOwn(time) / step),
      warnings: watch.warnings(n),
    };
  };
}

class StabilityWatch {
  private readonly orders: readonly number[];
  private readonly work: Float64Array;
  private readonly stiffness: Float64Array;

  constructor(orders: readonly number[]) {
    [this.orders, this.work, this.stiffness] = [
      orders,
      new Float64Array(orders.length ** 2),
      new Float64Array(orders.length),
    ];
  }

  /** The determinant changes its sign when a real eigenvalue passes the bound. */
  growsTooFast(jacobian: Float64Array): boolean {
    const d = this.orders.length;
    for (let i = 0; i < d; i++) {
      let sum = 0;
      for (let j = 0; j < d; j++) {
        // The geometric mean of a pair of entries does not depend on the unknowns' units.
        sum += Math.sqrt(Math.abs(jacobian[i * d + j] * jacobian[j * d + i]));
        this.work[i * d + j] = Number(i === j) - jacobian[i * d + j] / TOO_FAST;
      }
      this.stiffness[i] = Math.max(this.stiffness[i], sum);
    }
    return factorise(this.work, d).sign <= 0;
  }

  warnings(n: number): string[] {
    return this.orders
      .flatMap((order, i) => {
        const bound = order > 1 ? STABLE.aboveOrderOne : STABLE.otherwise;
        if (this.stiffness[i] <= bound) return [];
        const enough = 2 * Math.ceil((n / 2) * (this.stiffness[i] / bound) ** (1 / order));
        return [
          `|df/dy| h^${order} reaches ${brief(this.stiffness[i], 3)}, and the scheme is known to be stable only up to ${bound}; use n = ${enough} or more`,
        ];
      })
      .slice(0, 1);
  }
}
