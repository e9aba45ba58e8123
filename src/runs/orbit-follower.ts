import { applyStopRule, type Watched, watchedBy } from "../language/stop-rule.ts";
import { log2Norm, log2SizeOf } from "../numbers/arithmetic.ts";
import { solveLinear } from "../numbers/linear-solve.ts";
import { nearestWithin } from "../numbers/point.ts";
import type { Pause } from "../pause.ts";
import { Interpreter } from "../reference/interpreter.ts";
import { causeOfBreakdown } from "./breakdown.ts";
import { type Job, type Outcome, type Result, succeeded } from "./job.ts";
import type { Space } from "./space.ts";

/** Logarithms that are closer stand for equal numbers. */
const TIE = 1e-11;
/** Beside a flat or a multiple root, no short step lowers the residual by so many bits. */
const STEEP_FALL_BITS = 20;
const LOG2_SHORT_STEP = -20;
/** So many of the last bits of an iterate, and of a residual, may be rounding noise. */
const NOISY_BITS = { iterate: 8, residual: 12 };
/** Beside a simple pole Newton's correction doubles with each step. Any growth by more bits than this counts. */
const POLE_GROWTH_BITS = 0.1;
/** The probe for a multiplicity lies a fifth of the bits from the root, but no more than so many. */
const MAX_PROBE_BITS = 100;
/** An estimate of a multiplicity has to be this near a whole number. */
const MULTIPLICITY_SLACK = 0.2;

/** Follows the orbit of one start to its end, and keeps the steps and residuals that a table reports. */
export class OrbitFollower<T> {
  private readonly job: Job;
  private readonly space: Space<T>;
  private readonly interpreter: Interpreter<T>;
  private readonly iterates: (readonly T[])[];
  private readonly log2Steps: number[] = [];
  private readonly log2Residuals: number[] = [];
  private x: readonly T[];
  private previous: readonly T[];
  private farthest: readonly T[];
  /** Newton's correction at x is computed only when it is asked for. */
  private log2Correction: number | undefined;

  constructor(job: Job, space: Space<T>, interpreter: Interpreter<T>, start: readonly T[]) {
    this.job = job;
    this.space = space;
    this.interpreter = interpreter;
    this.iterates = [start];
    this.x = start;
    this.previous = interpreter.secondStart(start);
    this.farthest = start;
  }

  async follow(pause: Pause): Promise<Result> {
    const { maxIter, isFixed, keepsIterates } = this.job;
    this.log2Residuals.push(this.log2Norm(this.interpreter.problem.value(this.x)));
    let outcome: Outcome | undefined;
    let iterations = 0;
    let seconds = 0;
    while (!outcome && iterations < maxIter) {
      await pause();
      const began = performance.now();
      iterations++;
      outcome = this.advance();
      if (!outcome && !isFixed) outcome = this.verdict();
      seconds += (performance.now() - began) / 1000;
    }
    outcome ??= this.outcomeAtLimit();
    return {
      outcome,
      iterations,
      iterates: (keepsIterates ? this.iterates : [this.x]).map((point) => point.flatMap(this.space.write)),
      log2Steps: this.log2Steps,
      log2Residuals: this.log2Residuals,
      log2Size: this.log2Norm(this.x),
      log2Correction: this.log2Correction,
      multiplicity: succeeded(outcome) ? this.multiplicity() : 1,
      seconds,
    };
  }

  /** The last and the largest of the iterates that a step was taken from. */
  landmarks(): T[] {
    return this.log2Steps.length > 0 ? [...this.previous, ...this.farthest] : [...this.farthest];
  }

  private get log2Step(): number {
    return this.log2Steps[this.log2Steps.length - 1];
  }

  private get log2Residual(): number {
    return this.log2Residuals[this.log2Residuals.length - 1];
  }

  /** Does one iteration, and gives the cause if it fails. */
  private advance(): Outcome | undefined {
    const { x, previous, job } = this;
    let next: readonly T[] = this.interpreter.step(x, previous);
    if (!(this.log2Norm(next) < Infinity)) {
      // Many schemes divide 0 by 0 once they stand on a root, which is success and not a singularity.
      const isOnRoot = this.log2DistanceToRoot() < this.log2Noise();
      if (!isOnRoot) return this.diagnose((interpreter) => interpreter.step(x, previous));
      next = x;
    }
    if (this.log2Norm(next) > job.log2EscapeRadius) return "diverged";
    const log2Residual = this.log2Norm(this.interpreter.problem.value(next));
    if (!(log2Residual < Infinity)) return this.diagnose(({ problem }) => problem.value(next));
    this.moveTo(next, log2Residual);
    return undefined;
  }

  private diagnose(repeat: (interpreter: Interpreter<T>) => void): Outcome {
    return causeOfBreakdown(this.space.arithmetic, (watched) => repeat(new Interpreter(watched, this.job.iteration)));
  }

  private moveTo(next: readonly T[], log2Residual: number): void {
    const { x } = this;
    this.log2Steps.push(this.log2Norm(next.map((value, k) => this.space.arithmetic.sub(value, x[k]))));
    this.log2Residuals.push(log2Residual);
    if (this.job.keepsIterates) this.iterates.push(next);
    if (this.log2Norm(x) > this.log2Norm(this.farthest)) this.farthest = x;
    this.previous = x;
    this.x = next;
    this.log2Correction = undefined;
  }

  private outcomeAtLimit(): Outcome {
    if (this.log2Residual > this.job.log2EscapeRadius) return "diverged";
    return this.job.isFixed ? "completed" : "limit";
  }

  /** The outcome is undefined while the stop rule does not fire. */
  private verdict(): Outcome | undefined {
    return applyStopRule(this.job.stop, (quantity) => {
      if (!this.isBelowTol(quantity)) return undefined;
      return quantity === "distance" || this.hasStoppedAtRoot() ? "converged" : "stalled";
    });
  }

  private isBelowTol(quantity: Watched): boolean {
    const { log2Tol, roots } = this.job;
    if (quantity === "step") return this.log2Step < log2Tol - TIE;
    if (quantity === "residual") return this.log2Residual < log2Tol - TIE;
    if (roots.length === 0) return this.log2DistanceToRoot() < log2Tol - TIE && !this.isAtPole();
    const [re, im] = this.x.flatMap(this.space.write).map(Number);
    return nearestWithin(roots, [re, im], 2 ** log2Tol) >= 0;
  }

  /** A short step alone is no proof of a root. */
  private hasStoppedAtRoot(): boolean {
    const { stop, log2Tol, log2RootRadius } = this.job;
    const hasSmallResidual = watchedBy(stop).includes("residual") && this.isBelowTol("residual");
    if (hasSmallResidual && this.hasFallenSteeply()) return true;
    // This comes before the residual, since the warnings need Newton's correction where the residual alone is small.
    const isNear = this.log2DistanceToRoot() < Math.max(log2RootRadius, this.log2Noise()) && !this.isAtPole();
    return isNear || this.log2Residual < log2Tol;
  }

  private hasFallenSteeply(): boolean {
    const log2ResidualBefore = this.log2Residuals[this.log2Residuals.length - 2];
    return this.log2Residual < log2ResidualBefore - STEEP_FALL_BITS && this.log2Step < LOG2_SHORT_STEP;
  }

  /** The length of Newton's correction stands for the distance. */
  private log2DistanceToRoot(): number {
    if (this.log2Residual === -Infinity) return -Infinity;
    this.log2Correction ??= this.log2Norm(this.newtonCorrection(this.x));
    return this.log2Correction;
  }

  /** Newton's correction is short beside a pole too, but there f is steep and the next correction is longer. */
  private isAtPole(): boolean {
    const { sub, bits } = this.space.arithmetic;
    const log2Distance = this.log2DistanceToRoot();
    const isFlat = this.log2Residual < log2Distance;
    if (isFlat || log2Distance < this.log2Norm(this.x) - bits + NOISY_BITS.iterate) return false;
    const corrected = this.newtonCorrection(this.x).map((part, k) => sub(this.x[k], part));
    return this.log2Norm(this.newtonCorrection(corrected)) > log2Distance + POLE_GROWTH_BITS;
  }

  /**
   * At a distance h from a root of multiplicity m, Newton's correction is about h / m. This needs one unknown, and an
   * iterate that is as near the root as rounding allows.
   */
  private multiplicity(): number {
    const { add, fromNumber, bits } = this.space.arithmetic;
    if (this.x.length > 1 || this.log2Residual > NOISY_BITS.residual - bits) return 1;
    const log2Offset = Math.round(Math.max(0, this.log2Norm(this.x)) - Math.min(bits / 5, MAX_PROBE_BITS));
    const probe = add(this.x[0], fromNumber(2 ** log2Offset));
    const estimate = 2 ** (log2Offset - this.log2Norm(this.newtonCorrection([probe])));
    const whole = Math.round(estimate);
    return whole >= 2 && Math.abs(estimate - whole) < MULTIPLICITY_SLACK ? whole : 1;
  }

  /** Solves F'(x) s = F(x). */
  private newtonCorrection(point: readonly T[]): T[] {
    const { problem } = this.interpreter;
    const values = problem.value(point).map((value) => [value]);
    return solveLinear(this.space.arithmetic, problem.jacobian(point), values).flat();
  }

  /** Rounding may keep an iterate this far from a root. */
  private log2Noise(): number {
    return Math.max(0, this.log2Norm(this.x)) - this.space.arithmetic.bits / 2;
  }

  private log2Norm(vector: readonly T[]): number {
    return log2Norm(vector.map((value) => log2SizeOf(this.space.arithmetic, value)));
  }
}
