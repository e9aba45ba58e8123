import {
  add,
  type Complex,
  complex,
  div,
  exp,
  integerPower,
  log,
  mul,
  ONE,
  scale,
  sub,
  ZERO,
} from "../../numbers/complex.ts";
import { overGamma } from "../../numbers/special/gamma.ts";
import type { Pause } from "../../pause.ts";
import { exponentialTerms } from "../exponential-terms.ts";
import { hasSpike } from "../missed-features.ts";
import type { Problem } from "../problem/problem.ts";
import { hasOther, linearTerms, notInitial, notLinear, notSingle, quoted } from "../requirements.ts";
import { evenly, parabolaAt, type Solver, type SolverRun } from "../solver.ts";
import { brief, SolverError } from "../solver-error.ts";
import { hasNoZeroBeyond, type Power, sumOfPowers, zerosOf } from "./characteristic.ts";
import { finiteAt } from "./collocation.ts";
import { type Contour, cornerOf, invert } from "./hyperbola.ts";

const CONTOUR_NODES = 64;
/** Of the convolution's rule, in each unit of its variable. */
const DENSITY = { least: 8, most: 256 };
const MAX_DELAYS = 200;
/** In radians. Beyond this, steps are much quicker. */
const MANY_TURNS = 300;

/** After Soradi-Zeid, Mesrizadeh and Cattani, Fractal and Fractional 5(3), 111 (2021). */
export const laplaceHyperbola: Solver = {
  name: "laplace-hyperbola",
  title: "Laplace transform on a hyperbola",
  sizes: { unit: "intervals", least: 1, usual: 200, plenty: 200, most: 20000 },
  keys: ["contour", "nodes"],
  prepare(problem) {
    const { evaluator, past, interval } = problem;
    const reason =
      notSingle(problem) ??
      notInitial(problem) ??
      notLinear(problem) ??
      hasOther(problem, ({ family, order, delay }) => family === "caputo" && (!delay || order === 0));
    if (reason) return reason;
    const terms = linearTerms(problem);
    const varying = terms.find(({ coefficient }) => evaluator.constant(coefficient) === undefined);
    if (varying) return `the coefficient of ${quoted(varying)} is not constant`;
    const [delayed, second] = terms.filter(({ delay }) => delay > 0);
    if (second) return "it has two delays";
    if (delayed && past && evaluator.constant(past[0]) === undefined) return "its past is not constant";
    if (delayed && interval[1] - interval[0] > MAX_DELAYS * delayed.delay)
      return `the interval is longer than ${MAX_DELAYS} delays`;
    return runner(problem);
  },
};

function runner(problem: Problem): SolverRun {
  const { evaluator, formulas, interval, scene, initial = [] } = problem;
  const [from, span] = [interval[0], interval[1] - interval[0]];
  const terms = linearTerms(problem).map(({ order, delay, coefficient }) => ({
    power: order,
    delay,
    factor: evaluator.constant(coefficient) ?? 0,
  }));
  const { delay = Infinity, factor: feedback = 0 } = terms.find((term) => term.delay > 0) ?? {};
  const operator: Power[] = terms.filter((term) => !term.delay);
  const past = (feedback && problem.past && evaluator.constant(problem.past[0])) || 0;
  const fromStart = operator.flatMap(({ factor, power }) =>
    initial[0]
      .slice(0, Math.max(0, Math.ceil(power)))
      .map((value, j) => ({ factor: factor * value, power: power - j - 1 })),
  );
  const rest = finiteAt(problem, evaluator.ofVariables(formulas[0]));
  const table = scene.nodes
    ? undefined
    : exponentialTerms(formulas[0], evaluator, from)?.map((term) => ({
        ...term,
        factor: scale(term.factor, -1 / overGamma(term.power + 1)),
      }));
  const tabled = (z: Complex): Complex =>
    (table ?? []).reduce(
      (sum, { factor, power, rate }) => add(sum, mul(factor, exp(scale(log(sub(z, rate)), -power - 1)))),
      ZERO,
    );

  /** The response at a time to the initial values and the source, after they have passed the operator so many times. */
  function response(time: number, passes: number, contour: Contour, densities: number[]): number {
    const divided =
      (above: (z: Complex, w: Complex) => Complex) =>
      (z: Complex): Complex => {
        const w = log(z);
        return div(above(z, w), integerPower(sumOfPowers(operator, w), passes));
      };
    const last = table ? 0 : -rest(from + time);
    // A constant past acts as a source that is switched on at the start and off a delay later, which the next pass does.
    const pulse = (w: Complex): Complex => (passes > 1 ? scale(sumOfPowers(operator, w), -past) : ZERO);
    const known = divided((z, w) =>
      add(add(sumOfPowers(fromStart, w), tabled(z)), div(add(complex(last - feedback * past), pulse(w)), z)),
    );
    const direct = invert(known, time, contour);
    if (table) return direct;

    // The rest of the source is convolved with the response to an impulse, by the tanh-sinh rule.
    const impulse = divided(() => ONE);
    const integrand = (v: number): number => {
      const ratio = Math.exp(Math.PI * Math.sinh(v));
      const [then, since] = [time / (1 + ratio), (time * ratio) / (1 + ratio)];
      // Beside a start other than 0, the earliest times round to the start itself.
      const change = from + then === from ? 0 : -rest(from + then) - last;
      return change && (Math.PI * Math.cosh(v) * since * then * invert(impulse, since, contour) * change) / time;
    };
    let [density, sum, size] = [scene.nodes ?? DENSITY.least / 2, 0, 0];
    const include = (stride: number): void => {
      for (let j = stride - 1 - 3 * density; j <= 3 * density; j += stride) {
        const value = integrand(j / density);
        sum += value;
        size += Math.abs(value);
      }
    };
    include(1);
    for (let before = Number.NaN; !scene.nodes && density < DENSITY.most; ) {
      [before, density] = [sum / density, 2 * density];
      include(2);
      if (Math.abs(sum / density - before) <= 1e-9 * (size / density + Math.abs(direct))) break;
    }
    densities.push(density);
    return direct + sum / density;
  }

  async function solve(
    points: Float64Array,
    contour: Contour,
    pause: Pause,
    densities: number[],
  ): Promise<Float64Array> {
    const values = new Float64Array(points.length).fill(initial[0][0], 0, 1);
    for (let k = 1; k < points.length; k++) {
      await pause();
      // With the delay in the operator there would be poles without end, so the transform is expanded in it.
      for (let [m, time] = [0, points[k] - from]; time > 1e-12 * span; time -= delay, m++)
        values[k] += (-feedback) ** m * response(time, m + 1, contour, densities);
      if (!Number.isFinite(values[k]))
        throw new SolverError(
          `the solution overflows at ${problem.variables[0]} = ${brief(points[k])}; end sooner`,
          points[k],
        );
    }
    return values;
  }

  return async (n, pause) => {
    const zeros = zerosOf(operator);
    if (!hasNoZeroBeyond(operator, add(cornerOf(zeros, 0), complex(0.5 / span, 0.5 / span))))
      throw new SolverError(
        "the search for the transform's poles has missed one, so no contour is safe; use another solver",
      );
    const singularities = [...zeros, ...(table ?? []).map(({ rate }) => complex(rate.re, Math.abs(rate.im)))];
    if (
      (scene.solver ?? "auto") === "auto" &&
      cornerOf(singularities, span).im * span > MANY_TURNS &&
      operator.every(({ power }) => power <= 2)
    )
      throw new SolverError("the solution oscillates too often for a contour; use a solver that takes steps");
    const [points, nodes, densities] = [evenly(interval, n), scene.contour ?? CONTOUR_NODES, [] as number[]];
    const values = await solve(points, { singularities, nodes, clearance: 2 }, pause, densities);
    const second =
      scene.estimate === false
        ? undefined
        : await solve(
            points,
            { singularities, nodes: Math.max(CONTOUR_NODES, Math.round(1.5 * nodes)), clearance: 2.5 },
            pause,
            [],
          );
    const isRough = !scene.nodes && (densities.includes(DENSITY.most) || (!table && hasSpike(problem)));
    return {
      ...{ points, values: [values], at: (_, time) => parabolaAt(values, (n * (time - from)) / span) },
      check: second && { by: "a second contour", values: [second] },
      warnings: isRough
        ? [
            "the convolution with the source has not settled, as happens at a kink, a spike or a jump, so the error may be larger than estimated; compare with the solver block",
          ]
        : [],
    };
  };
}
