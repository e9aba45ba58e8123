import { addMultiple } from "../../numbers/least-squares.ts";
import { overGamma } from "../../numbers/special/gamma.ts";
import type { Term } from "../problem/slots.ts";

/** An operator during the step to a level: the weights of the levels up to it, the newest last, and that of the initial velocity. */
export interface StepWeights {
  readonly levels: Float64Array;
  readonly velocity: number;
}

export interface Blend {
  /** The new level's share in the terms without an operator, and in those with a memory and in the data. */
  readonly theta: number;
  readonly memory: number;
}

type Operator = Pick<Term, "family" | "order">;

/** Of the changes, by their age, in a derivative of order up to 1 of a broken line. For Caputo's this is the L1 rule. */
function changeWeights({ family, order: a }: Operator, step: number, steps: number): Float64Array {
  const rate = (a * step) / (1 - a);
  return Float64Array.from({ length: steps }, (_, age) => {
    if (family === "fabrizio") return (-Math.exp(-rate * age) * Math.expm1(-rate)) / (a * step);
    return step ** -a * ((age + 1) ** (1 - a) - (age && age ** (1 - a))) * overGamma(2 - a);
  });
}

/** From the weights of the changes into each level. */
const ofChanges = (level: number, weight: (into: number) => number): Float64Array =>
  new Float64Array(level + 1).map((_, k) => (k > 0 ? weight(k) : 0) - (k < level ? weight(k + 1) : 0));

export function timeWeights(
  operator: Operator,
  step: number,
  steps: number,
  rule: "trapezoid" | "rectangle",
): (level: number, blend: Blend) => StepWeights {
  const { order } = operator;
  const lastTwo = (level: number, old: number, now: number): StepWeights => ({
    levels: new Float64Array(level + 1).fill(old, level - 1).fill(now, level),
    velocity: 0,
  });
  if (order === 0) return (level, { theta }) => lastTwo(level, 1 - theta, theta);
  if (order === 1) return (level) => lastTwo(level, -1 / step, 1 / step);
  // Newmark's rule: the mean of two velocities is the change over the step.
  if (order === 2)
    return (level) => ({
      levels: ofChanges(level, (into) => ((into === level ? 2 : 4) * (-1) ** (level - into)) / step ** 2),
      velocity: (2 * (-1) ** level) / step,
    });
  // Sun and Wu, Appl. Numer. Math. 56 (2006): the rule of an order less, on the mean velocities.
  if (order > 1) {
    const b = changeWeights({ ...operator, order: order - 1 }, step, steps);
    return (level) => ({
      levels: ofChanges(level, (into) => (b[level - into] - (b[level - into - 1] ?? 0)) / step),
      velocity: -b[level - 1],
    });
  }

  const b = order > 0 ? changeWeights(operator, step, steps) : undefined;
  const [a, p] = [-order, 1 - order];
  const powers = Float64Array.from({ length: steps + 2 }, (_, k) => k ** (rule === "rectangle" ? a : p));
  const integral = (level: number, age: number): number => {
    if (rule === "rectangle") return age < level ? (powers[age + 1] - powers[age]) * p : 0;
    if (age === level) return level && powers[level - 1] - (level - p) * level ** a;
    return age === 0 ? 1 : powers[age + 1] - 2 * powers[age] + powers[age - 1];
  };
  const unit = step ** a * overGamma(a + 2);
  const at = (level: number): Float64Array =>
    b
      ? ofChanges(level, (into) => b[level - into])
      : new Float64Array(level + 1).map((_, k) => unit * integral(level, level - k));
  return (level, { memory }) => {
    const levels = at(level).map((weight) => memory * weight);
    return { levels: memory < 1 ? addMultiple(levels, 1 - memory, at(level - 1)) : levels, velocity: 0 };
  };
}
