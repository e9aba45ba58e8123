import { differentiate } from "../../language/differentiate.ts";
import { LIMITS } from "../../limits.ts";
import { addMultiple } from "../../numbers/least-squares.ts";
import { largest } from "../../numbers/lu.ts";
import { asComplex, multiplyReal, realParts, type Solve } from "../../numbers/sparse/matrix.ts";
import { sparseSolver } from "../../numbers/sparse/solve.ts";
import { solveByNewton } from "../newton.ts";
import type { Problem } from "../problem/problem.ts";
import type { SolverRun } from "../solver.ts";
import { brief, SolverError, TooLargeError } from "../solver-error.ts";
import { finiteOn, type Law } from "./laws.ts";
import type { Column } from "./sites.ts";
import { addRows, type Discretise, type Space, scatter } from "./space.ts";
import { type Blend, timeWeights } from "./time-weights.ts";

const IMPLICIT: Blend = { theta: 1, memory: 1 };
/** Crank and Nicolson's rule does not damp a rough start, so these steps are implicit (Rannacher, Numer. Math. 43, 1984). */
const DAMPING_STEPS = 2;
const MAX_NEWTON = 15;

/** An operator during one step is `own` times the new level, plus `past`. */
interface Operand {
  readonly own: number;
  readonly past: Float64Array;
}

/** Four levels at a time, since this is where a long run spends its time. */
function addPast(past: Float64Array, weights: Float64Array, levels: readonly Float64Array[]): void {
  const whole = levels.length - (levels.length % 4);
  for (let k = 0; k < whole; k += 4) {
    if (weights[k] || weights[k + 1] || weights[k + 2] || weights[k + 3])
      addFour(past, weights, k, levels[k], levels[k + 1], levels[k + 2], levels[k + 3]);
  }
  for (let k = whole; k < levels.length; k++) addMultiple(past, weights[k], levels[k]);
}

function addFour(
  sum: Float64Array,
  weights: Float64Array,
  k: number,
  a: Float64Array,
  b: Float64Array,
  c: Float64Array,
  d: Float64Array,
): void {
  const p = weights[k];
  const q = weights[k + 1];
  const r = weights[k + 2];
  const s = weights[k + 3];
  for (let i = 0; i < sum.length; i++) sum[i] += p * a[i] + q * b[i] + (r * c[i] + s * d[i]);
}

/** A law during the steps. Its data are blended like its terms, so they get slots of their own. */
class SteppedLaw {
  readonly isFixed: boolean;
  readonly isLinear: boolean;
  private readonly law: Law;
  private readonly space: Space;
  private readonly residual: (columns: Column[]) => Float64Array;
  private readonly slopes: ((columns: Column[]) => Float64Array)[];
  private readonly data: { slot: number; at: (columns: Column[]) => Float64Array; last?: Float64Array }[];
  private readonly columns: Column[] = [];
  private operands: Operand[] = [];

  constructor({ evaluator, interval }: Problem, space: Space, law: Law) {
    [this.law, this.space] = [law, space];
    const { rest, parts } = evaluator.hoisted(law.formula);
    this.residual = law.sites.compile(rest);
    this.slopes = law.terms.map(({ slot }) => law.sites.compile(differentiate(rest, slot)));
    this.data = parts.map(({ slot, formula }) => {
      const at = law.sites.compile(formula);
      const first = at([interval[0]]);
      return { slot, at, last: first.every(Number.isFinite) ? first : undefined };
    });
    this.isLinear = law.terms.every(({ coefficient }) => evaluator.slots.termsIn(coefficient).length === 0);
    this.isFixed = this.isLinear && law.terms.every(({ coefficient }) => !evaluator.slots.hasTime(coefficient));
  }

  /** With an operand for each term. */
  begin(time: number, share: number, operands: Operand[]): void {
    this.operands = operands;
    for (const part of this.data) {
      const now = finiteOn(this.space.nodes, this.law.rows, part.at([time]), "the problem", time);
      const { last = now } = part;
      this.columns[part.slot] = share < 1 ? now.map((value, k) => share * value + (1 - share) * last[k]) : now;
      part.last = now;
    }
  }

  /** Of a guess at the new level. */
  writeResidual(target: Float64Array, guess: Float64Array): void {
    const { law, space } = this;
    for (const [k, { slot, space: letters }] of law.terms.entries()) {
      const { own, past } = this.operands[k];
      const all = multiplyReal(
        space.pattern,
        space.weights.get(letters) as Float64Array,
        addMultiple(past.slice(), own, guess),
      );
      this.columns[slot] = new Float64Array(law.rows.length).map((_, j) => all[law.rows[j]]);
    }
    scatter(target, law, this.residual(this.columns));
  }

  /** At the last guess. */
  addJacobian(target: Float64Array): void {
    for (const [k, { space: letters }] of this.law.terms.entries())
      addRows(target, this.space, this.law, letters, this.slopes[k](this.columns), this.operands[k].own);
  }
}

/** Steps of one length in time, over any space. `stepsFor` gives their number. */
export function byStepping(problem: Problem, discretise: Discretise, stepsFor: (n: number) => number): SolverRun {
  const {
    scene,
    terms,
    times,
    interval: [from, to],
  } = problem;
  const { theta: givenTheta, averaged = true, memory = "trapezoid", iterations } = scene.settings ?? {};
  // From order 1 on, a derivative belongs to the middle of the step.
  const theta = givenTheta ?? (terms.some(({ order }) => order >= 1) ? 0.5 : 1);
  const usual = { theta, memory: averaged && theta >= 0.5 ? theta : 1 };
  const damps = givenTheta === undefined && terms.every(({ order }) => order <= 1);

  return async (n, pause, { onProgress }) => {
    const space = await discretise(problem, n, pause);
    const [steps, size] = [stepsFor(n), space.nodes[0].length];
    if (steps * size > LIMITS.steppedValues)
      throw new TooLargeError(
        `${steps} steps on ${size} nodes are more than ${LIMITS.steppedValues} values to keep; lower timeSteps or n`,
      );
    const step = (to - from) / steps;
    const [start, velocity] = problem.profiles.map((profile) => space.coefficientsOf(profile));
    const laws = space.laws.map((law) => new SteppedLaw(problem, space, law));
    const [isFixed, isLinear] = [laws.every((law) => law.isFixed), laws.every((law) => law.isLinear)];
    const keyOf = ({ family, order }: (typeof terms)[number]): string => `${family} ${order}`;
    const rules = new Map(
      space.laws.flatMap((law) => law.terms).map((term) => [keyOf(term), timeWeights(term, step, steps, memory)]),
    );
    const levels = [start];
    let [solve, solvedBlend]: [Solve | undefined, Blend | undefined] = [undefined, undefined];

    for (let level = 1; level <= steps; level++) {
      await pause();
      onProgress?.((level - 1) / steps);
      const time = level === steps ? to : from + level * step;
      const blend = damps && level <= DAMPING_STEPS && theta < 1 ? IMPLICIT : usual;
      for (const [k, law] of space.laws.entries()) {
        const [own, known] = [k === 0 ? blend : IMPLICIT, new Map<string, Operand>()];
        const operandOf = (key: string): Operand => {
          const weights = (rules.get(key) as ReturnType<typeof timeWeights>)(level, own);
          const past = weights.velocity ? velocity.map((value) => weights.velocity * value) : new Float64Array(size);
          addPast(past, weights.levels, levels);
          known.set(key, { own: weights.levels[level], past });
          return known.get(key) as Operand;
        };
        laws[k].begin(
          time,
          own.memory,
          law.terms.map((term) => known.get(keyOf(term)) ?? operandOf(keyOf(term))),
        );
      }

      const guess = levels[level - 1].slice();
      const fail = (what: string): SolverError =>
        new SolverError(
          `${what} at t = ${brief(time)}, where the solution had the size ${brief(largest(levels[level - 1]), 3)}; it may blow up there, so end sooner, or raise timeSteps`,
          time,
        );
      // The factors of an earlier step serve for as long as they make the corrections fall fast.
      let isStale = blend !== solvedBlend || (!isFixed && (isLinear || !!iterations));
      let change = Infinity;
      const correct = (): boolean => {
        const residual = new Float64Array(size);
        for (const law of laws) law.writeResidual(residual, guess);
        if (isStale) {
          const matrix = new Float64Array(space.pattern.columns.length);
          for (const law of laws) law.addJacobian(matrix);
          [solve, solvedBlend] = [
            sparseSolver(
              { ...space.pattern, values: asComplex(matrix) },
              isFixed ? steps : isLinear || iterations ? 1 : 30,
            ),
            blend,
          ];
        }
        const correction = residual.every(Number.isFinite) && solve?.(asComplex(residual));
        if (!correction) return false;
        addMultiple(guess, -1, realParts(correction));
        const changeBefore = change;
        change = largest(correction);
        isStale = !!iterations || change > 0.02 * changeBefore;
        return true;
      };
      const hasConverged = (pass: number): boolean => {
        if (isLinear) return true;
        return iterations ? pass === iterations : change <= 1e-8 * largest(guess) + 1e-290;
      };
      if (!solveByNewton({ correct, hasConverged }, iterations ?? MAX_NEWTON))
        throw fail(isLinear ? "the linear system is singular or overflows" : "Newton's method fails");
      levels.push(guess);
    }

    const wanted = times.map((time) => {
      const place = (time - from) / step;
      const level = Math.min(steps - 1, Math.floor(place));
      return levels[level].map((value, k) => value + (place - level) * (levels[level + 1][k] - value));
    });
    const warnings =
      theta < 0.5
        ? [
            "with theta below 0.5 the steps are stable only if they are short, unless a derivative in space is under one in time",
          ]
        : [];
    return { ...space.solution(wanted), warnings: [...space.warnings, ...warnings] };
  };
}
