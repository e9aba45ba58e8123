// The operators in time on the levels v^0, v^1, ... that are a step τ apart.

import { addMultiple } from "../../../numbers/least-squares.ts";
import { overGamma } from "../../../numbers/special/gamma.ts";
import type { TimeOperator } from "../time-operator.ts";

/** During the step to level n, an operator is sum_k levels[k] v^k + velocity v'(0), with k = 0..n. */
export interface StepWeights {
  readonly levels: Float64Array;
  readonly velocity: number;
}

/** The shares of the new level in a step. The old level has the rest. */
export interface Blend {
  /** The share in the terms without an operator in time. */
  readonly theta: number;
  /** The share in the integrals, in the derivatives of an order below 1, and in the data. */
  readonly memory: number;
}

export type TimeRule = (level: number, blend: Blend) => StepWeights;
export type IntegralRule = "trapezoid" | "rectangle";

/** The weights of the levels 0..n in an operator's value at level n. */
type WeightsAt = (n: number) => Float64Array;

/** The rule for an operator of an order up to 2. One of an order from 1 on belongs to the middle of the step. */
export function timeRule(operator: TimeOperator, step: number, steps: number, integralRule: IntegralRule): TimeRule {
  const { order } = operator;
  if (order === 0) return (level, { theta }) => onLastTwo(level, 1 - theta, theta);
  if (order === 1) return (level) => onLastTwo(level, -1 / step, 1 / step);
  if (order === 2) return newmark(step);
  if (order > 1) return sunWu(operator, step, steps);
  if (order > 0) return blended(l1(operator, step, steps));
  const integral = integralRule === "rectangle" ? productRectangle : productTrapezoid;
  return blended(integral(-order, step, steps));
}

function onLastTwo(level: number, oldWeight: number, newWeight: number): StepWeights {
  const levels = new Float64Array(level + 1);
  levels[level - 1] = oldWeight;
  levels[level] = newWeight;
  return { levels, velocity: 0 };
}

/** The weighted mean of an operator's values at the new level and at the old one. */
function blended(weightsAt: WeightsAt): TimeRule {
  return (level, { memory }) => {
    const levels = weightsAt(level).map((weight) => memory * weight);
    if (memory < 1) addMultiple(levels, 1 - memory, weightsAt(level - 1));
    return { levels, velocity: 0 };
  };
}

/** Turns sum_k c(k) (v^k - v^(k-1)), with k = 1..n, into weights of the levels. */
function fromChanges(n: number, weightOfChange: (k: number) => number): Float64Array {
  return new Float64Array(n + 1).map((_, k) => {
    const arriving = k > 0 ? weightOfChange(k) : 0;
    const leaving = k < n ? weightOfChange(k + 1) : 0;
    return arriving - leaving;
  });
}

/**
 * The b_j of the L1 rule for an order a below 1, which is the exact derivative of the broken line through the levels:
 *
 *     Caputo:                 b_j = τ^-a ((j + 1)^(1 - a) - j^(1 - a)) / Γ(2 - a),
 *     Caputo and Fabrizio:    b_j = exp(-r j) (1 - exp(-r)) / (a τ),    r = a τ / (1 - a).
 */
function l1Coefficients({ family, order: a }: TimeOperator, step: number, steps: number): Float64Array {
  if (family === "fabrizio") {
    const rate = (a * step) / (1 - a);
    return Float64Array.from({ length: steps }, (_, j) => (-Math.exp(-rate * j) * Math.expm1(-rate)) / (a * step));
  }
  return Float64Array.from({ length: steps }, (_, j) => {
    const lower = j === 0 ? 0 : j ** (1 - a);
    return step ** -a * ((j + 1) ** (1 - a) - lower) * overGamma(2 - a);
  });
}

/** D^a v(t_n) ≈ sum_k b_(n-k) (v^k - v^(k-1)), as in Li and others, Open Physics 18 (2020). */
function l1(operator: TimeOperator, step: number, steps: number): WeightsAt {
  const b = l1Coefficients(operator, step, steps);
  return (n) => fromChanges(n, (k) => b[n - k]);
}

/**
 * Sun and Wu, Appl. Numer. Math. 56 (2006): the L1 rule of the order a - 1 on the velocities d^k = (v^k - v^(k-1)) / τ,
 *
 *     D^a v(t_(n-1/2)) ≈ b_0 d^n + sum_(k<n) (b_(n-k) - b_(n-k-1)) d^k - b_(n-1) v'(0).
 */
function sunWu({ family, order }: TimeOperator, step: number, steps: number): TimeRule {
  const b = l1Coefficients({ family, order: order - 1 }, step, steps);
  return (n) => ({
    levels: fromChanges(n, (k) => (k === n ? b[0] : b[n - k] - b[n - k - 1]) / step),
    velocity: -b[n - 1],
  });
}

/**
 * Newmark's rule: v'' ≈ (w^n - w^(n-1)) / τ, where the mean of the velocities w^k and w^(k-1) is (v^k - v^(k-1)) / τ.
 * Eliminating all the velocities but w^0 gives an alternating sum.
 */
function newmark(step: number): TimeRule {
  return (n) => ({
    levels: fromChanges(n, (k) => ((k === n ? 2 : 4) * (-1) ** (n - k)) / step ** 2),
    velocity: (2 * (-1) ** n) / step,
  });
}

/** I^a v(t_n) ≈ τ^a / Γ(a + 2) sum_j w(n, j) v^(n-j), with j = 0..n. */
function productRule(a: number, step: number, weightOf: (n: number, j: number) => number): WeightsAt {
  const unit = step ** a * overGamma(a + 2);
  return (n) => new Float64Array(n + 1).map((_, k) => unit * weightOf(n, n - k));
}

/**
 * The exact integral of steps at each new level, as in Akram and others, Fractal and Fractional 5(3), 85 (2021). It has
 * the order 1, with w_j = (a + 1) ((j + 1)^a - j^a) and w_n = 0.
 */
function productRectangle(a: number, step: number, steps: number): WeightsAt {
  const powers = Float64Array.from({ length: steps + 2 }, (_, j) => j ** a);
  return productRule(a, step, (n, j) => (j < n ? (powers[j + 1] - powers[j]) * (a + 1) : 0));
}

/**
 * The exact integral of the broken line through the levels. It has the order 2, and with p = a + 1,
 *
 *     w_0 = 1,    w_j = (j + 1)^p - 2 j^p + (j - 1)^p,    w_n = (n - 1)^p - (n - p) n^a.
 */
function productTrapezoid(a: number, step: number, steps: number): WeightsAt {
  const p = a + 1;
  const powers = Float64Array.from({ length: steps + 2 }, (_, j) => j ** p);
  return productRule(a, step, (n, j) => {
    if (n === 0) return 0;
    if (j === 0) return 1;
    if (j === n) return powers[n - 1] - (n - p) * n ** a;
    return powers[j + 1] - 2 * powers[j] + powers[j - 1];
  });
}
