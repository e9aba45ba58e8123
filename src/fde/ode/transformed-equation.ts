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
import { exponentialTerms } from "../exponential-terms.ts";
import type { Problem } from "../problem/problem.ts";
import { linearTerms } from "../requirements.ts";
import { type Power, sumOfPowers } from "./characteristic.ts";
import { finiteFunction } from "./collocation.ts";
import { type Contour, invert } from "./hyperbola.ts";
import { type Approximation, tanhSinhSum } from "./tanh-sinh.ts";

/** The function factor / (z - rate)^(power + 1). */
interface Pole {
  readonly factor: Complex;
  readonly power: number;
  readonly rate: Complex;
}

/**
 * The Laplace transform of Σ A_k D^(a_k) y + B y(t - c) = f(t), with time counted from the start. Without the delay,
 *
 *     Y = (F + P) / Q,    Q(z) = Σ A_k z^(a_k),    P(z) = Σ A_k Σ_(j < a_k) y^(j)(0) z^(a_k - j - 1)
 *
 * (Soradi-Zeid, Mesrizadeh and Cattani, Fractal and Fractional 5(3), 111, 2021). With B exp(-c z) in Q there would be
 * poles without end, so Y is expanded in it. Only the terms with m c < t count:
 *
 *     y(t) = Σ_m (-B)^m y_m(t - m c),    where y_m has the transform (F + P) / Q^(m+1).
 */
export class TransformedEquation {
  /** The terms of Q. */
  readonly operator: readonly Power[];
  /** The terms of F, if the source is a sum of powers and exponentials. Any other source is convolved. */
  readonly source: readonly Pole[] | undefined;
  /** The terms of P. */
  private readonly fromStart: readonly Power[];
  /** c, which is infinite without a delay. */
  private readonly delay: number;
  /** B, which is 0 without a delay. */
  private readonly feedback: number;
  /** The constant value of y before the start. */
  private readonly past: number;
  private readonly problem: Problem;
  /** -f, at a time of the problem. */
  private readonly restAt: (time: number) => number;

  constructor(problem: Problem) {
    const { evaluator, formulas, past, initial = [] } = problem;
    const terms = linearTerms(problem).map(({ order, delay, coefficient }) => ({
      power: order,
      delay,
      factor: evaluator.constant(coefficient) ?? 0,
    }));
    const delayed = terms.find(({ delay }) => delay > 0);
    this.problem = problem;
    this.operator = terms.filter(({ delay }) => delay === 0);
    this.delay = delayed?.delay ?? Infinity;
    this.feedback = delayed?.factor ?? 0;
    this.past = this.feedback && past ? evaluator.constant(past[0]) || 0 : 0;
    this.fromStart = this.operator.flatMap(({ factor, power }) => {
      const derivatives = initial[0].slice(0, Math.max(0, Math.ceil(power)));
      return derivatives.map((value, j) => ({ factor: factor * value, power: power - j - 1 }));
    });
    this.restAt = finiteFunction(problem, formulas[0]);
    // Whoever gives the nodes of the convolution means to use it.
    this.source = problem.scene.nodes ? undefined : transformOfSource(problem);
  }

  /** The solution at a time since the start. */
  solutionAt(time: number, contour: Contour): Approximation {
    const [from, to] = this.problem.interval;
    let value = 0;
    let isAtLimit = false;
    for (let m = 0, shifted = time; shifted > 1e-12 * (to - from); m++, shifted -= this.delay) {
      const response = this.response(shifted, m, contour);
      value += (-this.feedback) ** m * response.value;
      isAtLimit ||= response.isAtLimit;
    }
    return { value, isAtLimit };
  }

  /**
   * y_m at a time t. If F is not known, the source is split into the constant f(t), whose transform is f(t) / z, and
   * the rest, which adds ∫_0^t g(t - s) (f(s) - f(t)) ds, where g has the transform 1 / Q^(m+1).
   */
  private response(time: number, m: number, contour: Contour): Approximation {
    const { operator, source, fromStart, feedback, past } = this;
    const [from] = this.problem.interval;
    const overOperator = (numerator: Complex, logZ: Complex): Complex =>
      div(numerator, integerPower(sumOfPowers(operator, logZ), m + 1));
    const constantSource = source ? 0 : -this.restAt(from + time);

    const transform = (z: Complex): Complex => {
      const logZ = log(z);
      // A constant past acts as a source that is switched on at the start, and off a delay later by the next term.
      const switchedOff = m > 0 ? scale(sumOfPowers(operator, logZ), -past) : ZERO;
      const ofConstants = div(add(complex(constantSource - feedback * past), switchedOff), z);
      return overOperator(add(add(sumOfPowers(fromStart, logZ), sumOfPoles(source ?? [], z)), ofConstants), logZ);
    };
    const direct = invert(transform, time, contour);
    if (source) return { value: direct, isAtLimit: false };

    const impulse = (z: Complex): Complex => overOperator(ONE, log(z));
    // The tanh-sinh rule substitutes s = t / (1 + exp(π sinh v)).
    const integrand = (v: number): number => {
      const ratio = Math.exp(Math.PI * Math.sinh(v));
      const s = time / (1 + ratio);
      const age = (time * ratio) / (1 + ratio);
      // Beside a start other than 0, the earliest times round to the start itself.
      const change = from + s === from ? 0 : -this.restAt(from + s) - constantSource;
      if (change === 0) return 0;
      return (Math.PI * Math.cosh(v) * age * s * invert(impulse, age, contour) * change) / time;
    };
    const { value, isAtLimit } = tanhSinhSum(integrand, Math.abs(direct), this.problem.scene.nodes);
    return { value: direct + value, isAtLimit };
  }
}

/** The source is minus the rest of the formula, and t^p exp(b t) has the transform Γ(p + 1) / (z - b)^(p + 1). */
function transformOfSource({ formulas, evaluator, interval }: Problem): Pole[] | undefined {
  return exponentialTerms(formulas[0], evaluator, interval[0])?.map(({ factor, power, rate }) => ({
    factor: scale(factor, -1 / overGamma(power + 1)),
    power,
    rate,
  }));
}

function sumOfPoles(poles: readonly Pole[], z: Complex): Complex {
  let sum = ZERO;
  for (const { factor, power, rate } of poles) sum = add(sum, mul(factor, exp(scale(log(sub(z, rate)), -power - 1))));
  return sum;
}
