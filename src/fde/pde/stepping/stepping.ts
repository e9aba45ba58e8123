import { LIMITS } from "../../../limits.ts";
import { largest } from "../../../numbers/lu.ts";
import type { Problem } from "../../problem/problem.ts";
import type { SolverRun } from "../../solver.ts";
import { brief, SolverError, TooLargeError } from "../../solver-error.ts";
import type { Law } from "../space/laws.ts";
import type { Discretise, Space } from "../space/space.ts";
import type { TimeOperator } from "../time-operator.ts";
import { type SplitOperator, splitOperator } from "./history.ts";
import { StepSystem } from "./step-system.ts";
import { SteppedLaw } from "./stepped-law.ts";
import { type Blend, type TimeRule, timeRule } from "./time-weights.ts";

const IMPLICIT: Blend = { theta: 1, memory: 1 };
/**
 * Crank and Nicolson's rule does not damp a rough start, so this many steps are implicit (Rannacher, Numer. Math. 43,
 * 1984).
 */
const DAMPING_STEPS = 2;

/**
 * The theta scheme with steps of one length, over any space, after Li and others, Open Physics 18 (2020). In the
 * equation, u stands for θ u^n + (1 - θ) u^(n-1), and each operator in time for a weighted sum of the levels so far.
 * The boundary conditions hold at the new level. `stepsFor` gives the number of steps.
 */
export function byStepping(problem: Problem, discretise: Discretise, stepsFor: (n: number) => number): SolverRun {
  const { usual, atStart } = blendsOf(problem);
  return async (n, pause, { onProgress }) => {
    const space = await discretise(problem, n, pause);
    const steps = stepsFor(n);
    const size = space.nodes[0].length;
    if (steps * size > LIMITS.steppedValues)
      throw new TooLargeError(
        `${steps} steps on ${size} nodes are more than ${LIMITS.steppedValues} values to keep; lower timeSteps or n`,
      );

    const stepper = new Stepper(problem, space, steps);
    for (let level = 1; level <= steps; level++) {
      await pause();
      onProgress?.((level - 1) / steps);
      stepper.advance(level <= DAMPING_STEPS ? atStart : usual);
    }

    const solution = space.solution(problem.times.map((time) => stepper.coefficientsAt(time)));
    const warnings = [...space.warnings];
    if (usual.theta < 0.5)
      warnings.push(
        "with theta below 0.5 the steps are stable only if they are short, unless a derivative in space is under one in time",
      );
    return { ...solution, warnings };
  };
}

/** The blend of most steps, and that of the first few. */
function blendsOf({ scene, terms }: Problem): { usual: Blend; atStart: Blend } {
  const { theta: givenTheta, averaged = true } = scene.settings ?? {};
  // From order 1 on, a derivative belongs to the middle of the step.
  const theta = givenTheta ?? (terms.some(({ order }) => order >= 1) ? 0.5 : 1);
  const usual = { theta, memory: averaged && theta >= 0.5 ? theta : 1 };
  const needsDamping = givenTheta === undefined && theta < 1 && terms.every(({ order }) => order <= 1);
  return { usual, atStart: needsDamping ? IMPLICIT : usual };
}

const keyOf = ({ family, order }: TimeOperator): string => `${family} ${order}`;

/** Holds the coefficients at all the levels so far, and adds the next. */
class Stepper {
  private readonly interval: Problem["interval"];
  private readonly steps: number;
  private readonly step: number;
  private readonly space: Space;
  private readonly steppedLaws: readonly SteppedLaw[];
  private readonly system: StepSystem;
  private readonly rules = new Map<string, TimeRule>();
  private readonly levels: Float64Array[];
  /** It is 0 if the problem has none, since a boundary condition may have a higher order than the equation. */
  private readonly initialVelocity: Float64Array;

  constructor(problem: Problem, space: Space, steps: number) {
    const { memory = "trapezoid", iterations } = problem.scene.settings ?? {};
    const [from, to] = problem.interval;
    const [initialValue, initialVelocity] = problem.profiles.map((profile) => space.coefficientsOf(profile));
    this.interval = problem.interval;
    this.steps = steps;
    this.step = (to - from) / steps;
    this.space = space;
    this.levels = [initialValue];
    this.initialVelocity = initialVelocity ?? new Float64Array(initialValue.length);
    this.steppedLaws = space.laws.map((law) => new SteppedLaw(problem, space, law));
    this.system = new StepSystem(this.steppedLaws, space.pattern, steps, iterations);
    for (const term of space.laws.flatMap((law) => law.terms)) {
      this.rules.set(keyOf(term), timeRule(term, this.step, steps, memory));
    }
  }

  advance(equationBlend: Blend): void {
    const { levels, space, system } = this;
    const [from, to] = this.interval;
    const [equation] = space.laws;
    const level = levels.length;
    const time = level === this.steps ? to : from + level * this.step;
    for (const [k, law] of space.laws.entries()) {
      const blend = law === equation ? equationBlend : IMPLICIT;
      this.steppedLaws[k].beginStep(time, blend.memory, this.operatorsOf(law, blend));
    }

    const oldLevel = levels[level - 1];
    const newLevel = system.solveFrom(oldLevel, equationBlend);
    if (!newLevel) {
      const what = system.isLinear ? "the linear system is singular or overflows" : "Newton's method fails";
      throw new SolverError(
        `${what} at t = ${brief(time)}, where the solution had the size ${brief(largest(oldLevel), 3)}; it may blow up there, so end sooner, or raise timeSteps`,
        time,
      );
    }
    levels.push(newLevel);
  }

  /** Interpolates linearly between two levels, once all the steps are made. */
  coefficientsAt(time: number): Float64Array {
    const stepsFromStart = (time - this.interval[0]) / this.step;
    const level = Math.min(this.steps - 1, Math.floor(stepsFromStart));
    const share = stepsFromStart - level;
    const next = this.levels[level + 1];
    return this.levels[level].map((value, k) => value + share * (next[k] - value));
  }

  /** The operator in time of each term of a law, in the coming step. Terms under the same one share its sum. */
  private operatorsOf({ terms }: Law, blend: Blend): SplitOperator[] {
    const known = new Map<string, SplitOperator>();
    return terms.map((term) => {
      const key = keyOf(term);
      const rule = this.rules.get(key) as TimeRule;
      const operator =
        known.get(key) ?? splitOperator(rule(this.levels.length, blend), this.levels, this.initialVelocity);
      known.set(key, operator);
      return operator;
    });
  }
}
