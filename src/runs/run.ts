import { usesQuadrature } from "../language/iteration.ts";
import { applyStopRule, type Watched, watchedBy } from "../language/stop-rule.ts";
import { log2Norm, log2SizeOf } from "../numbers/arithmetic.ts";
import { solveLinear } from "../numbers/linear-solve.ts";
import { nearestWithin } from "../numbers/point.ts";
import type { Pause } from "../pause.ts";
import { evaluateConstant } from "../reference/formulas.ts";
import { Interpreter } from "../reference/interpreter.ts";
import { causeOfBreakdown } from "./breakdown.ts";
import { economise } from "./economise.ts";
import { type Job, type Outcome, type Result, succeeded } from "./job.ts";
import { Rules } from "./nodes.ts";
import { inSpace, type Space } from "./space.ts";

/** Logarithms that are closer stand for equal numbers. */
const TIE = 1e-11;

export function runJob(given: Job, pause: Pause): Promise<Result> {
  const { rule, isSystem } = given.iteration;
  const iteration =
    "map" in rule ? given.iteration : { ...given.iteration, rule: { scheme: economise(rule.scheme, isSystem) } };
  const job = { ...given, iteration };
  return inSpace(isSystem, job.digits, async (space) => {
    const start = job.start.map((expr) => evaluateConstant(space.arithmetic, expr));
    const rules = new Rules(space.arithmetic, iteration);
    if (!usesQuadrature(iteration)) return new Run(job, space, rules.with(iteration.nodes), start).finish(pause);

    // The orbit may go where the derivative is harder than at the start, and is then followed again.
    for (let nodes = iteration.nodes, points = start; ; ) {
      if (job.choosesNodes) nodes = rules.enough(nodes, points);
      const run = new Run({ ...job, iteration: { ...iteration, nodes } }, space, rules.with(nodes), start);
      const result = await run.finish(pause);
      points = result.outcome === "diverged" ? start : [...start, ...run.landmarks()];
      if (!job.choosesNodes || rules.enough(nodes, points) === nodes)
        return { ...result, quadrature: { nodes, bits: rules.bitsAt(nodes, points) } };
    }
  });
}

class Run<T> {
  private readonly job: Job;
  private readonly space: Space<T>;
  private readonly interpreter: Interpreter<T>;
  private readonly iterates: (readonly T[])[];
  private readonly steps: number[] = [];
  private readonly residuals: number[] = [];
  private x: readonly T[];
  private previous: readonly T[];
  private farthest: readonly T[];
  private correction: number | undefined;

  constructor(job: Job, space: Space<T>, interpreter: Interpreter<T>, start: readonly T[]) {
    const { add, fromNumber } = space.arithmetic;
    [this.job, this.space, this.interpreter, this.iterates] = [job, space, interpreter, [start]];
    [this.x, this.farthest, this.previous] = [start, start, start.map((coordinate) => add(coordinate, fromNumber(1)))];
  }

  /** Of the iterates that a step was taken from, the last and the largest. */
  landmarks(): T[] {
    return [...(this.steps.length > 0 ? this.previous : []), ...this.farthest];
  }

  async finish(pause: Pause): Promise<Result> {
    const { maxIter, isFixed, escapeRadius, keepsIterates } = this.job;
    this.residuals.push(this.sizeOf(this.interpreter.problem.value(this.x)));
    let [outcome, iterations]: [Outcome | undefined, number] = [undefined, 0];
    let seconds = 0;
    while (!outcome && iterations < maxIter) {
      await pause();
      const began = performance.now();
      iterations++;
      outcome = this.advance() ?? (isFixed ? undefined : this.verdict());
      seconds += (performance.now() - began) / 1000;
    }
    const { steps, residuals, correction } = this;
    outcome ??= residuals[iterations] > escapeRadius ? "diverged" : isFixed ? "completed" : "limit";
    const iterates = (keepsIterates ? this.iterates : [this.x]).map((point) => point.flatMap(this.space.write));
    const multiplicity = succeeded(outcome) ? this.multiplicity() : 1;
    const size = this.sizeOf(this.x);
    return { outcome, iterations, iterates, steps, residuals, size, correction, multiplicity, seconds };
  }

  /** One iteration. Gives the cause if it fails. */
  private advance(): Outcome | undefined {
    const { arithmetic } = this.space;
    const { x, previous, job } = this;
    let next: readonly T[] = this.interpreter.step(x, previous);
    if (!(this.sizeOf(next) < Infinity)) {
      // Many schemes divide 0 by 0 once they stand on a root, which is success and not a singularity.
      if (this.distanceToRoot() < this.noise()) next = x;
      else return causeOfBreakdown(arithmetic, (watched) => new Interpreter(watched, job.iteration).step(x, previous));
    }
    if (this.sizeOf(next) > job.escapeRadius) return "diverged";
    const residual = this.sizeOf(this.interpreter.problem.value(next));
    if (!(residual < Infinity))
      return causeOfBreakdown(arithmetic, (watched) => new Interpreter(watched, job.iteration).problem.value(next));

    this.steps.push(this.sizeOf(next.map((value, k) => arithmetic.sub(value, x[k]))));
    this.residuals.push(residual);
    if (job.keepsIterates) this.iterates.push(next);
    if (this.sizeOf(x) > this.sizeOf(this.farthest)) this.farthest = x;
    [this.x, this.previous, this.correction] = [next, x, undefined];
    return undefined;
  }

  /** The outcome is undefined while the stop rule does not fire. */
  private verdict(): Outcome | undefined {
    return applyStopRule(this.job.stop, (quantity) => {
      if (!this.isBelowTol(quantity)) return undefined;
      return quantity === "distance" || this.hasStoppedAtRoot() ? "converged" : "stalled";
    });
  }

  private isBelowTol(quantity: Watched): boolean {
    const { tol, roots } = this.job;
    if (quantity === "step") return this.steps[this.steps.length - 1] < tol - TIE;
    if (quantity === "residual") return this.residuals[this.residuals.length - 1] < tol - TIE;
    if (roots.length === 0) return this.distanceToRoot() < tol - TIE && !this.isAtPole();
    const [re, im] = this.x.flatMap(this.space.write).map(Number);
    return nearestWithin(roots, [re, im], 2 ** tol) >= 0;
  }

  private hasStoppedAtRoot(): boolean {
    const { stop, tol, rootRadius } = this.job;
    const step = this.steps[this.steps.length - 1];
    const [residualBefore, residual] = this.residuals.slice(-2);
    const byResidual = watchedBy(stop).includes("residual") && this.isBelowTol("residual");
    // A residual that falls much faster than it would beside a flat or multiple root needs no second look.
    if (byResidual && residual < residualBefore - 20 && step < -20) return true;
    const isNear = this.distanceToRoot() < Math.max(rootRadius, this.noise()) && !this.isAtPole();
    return isNear || residual < tol;
  }

  /** By Newton's correction. */
  private distanceToRoot(): number {
    if (this.residuals[this.residuals.length - 1] === -Infinity) return -Infinity;
    this.correction ??= this.sizeOf(this.correctionAt(this.x));
    return this.correction;
  }

  /** Newton's correction is short beside a pole too, but there f is steep and the next correction is longer. */
  private isAtPole(): boolean {
    const { sub, bits } = this.space.arithmetic;
    const distance = this.distanceToRoot();
    if (this.residuals[this.residuals.length - 1] < distance || distance < this.sizeOf(this.x) - bits + 8) return false;
    const corrected = this.correctionAt(this.x).map((part, k) => sub(this.x[k], part));
    return this.sizeOf(this.correctionAt(corrected)) > distance + 0.1;
  }

  /** Of one unknown, once the residual is rounding noise. Newton's correction is the distance over the multiplicity. */
  private multiplicity(): number {
    const { add, fromNumber, bits } = this.space.arithmetic;
    if (this.x.length > 1 || this.residuals[this.residuals.length - 1] > 12 - bits) return 1;
    const offset = Math.round(Math.max(0, this.sizeOf(this.x)) - Math.min(bits / 5, 100));
    const ratio = 2 ** (offset - this.sizeOf(this.correctionAt([add(this.x[0], fromNumber(2 ** offset))])));
    return ratio > 1.5 && Math.abs(ratio - Math.round(ratio)) < 0.2 ? Math.round(ratio) : 1;
  }

  private correctionAt(point: readonly T[]): T[] {
    const { problem } = this.interpreter;
    const values = problem.value(point).map((value) => [value]);
    return solveLinear(this.space.arithmetic, problem.jacobian(point), values).flat();
  }

  /** How close to a root rounding may keep an iterate. */
  private noise(): number {
    return Math.max(0, this.sizeOf(this.x)) - this.space.arithmetic.bits / 2;
  }

  private sizeOf(vector: readonly T[]): number {
    return log2Norm(vector.map((value) => log2SizeOf(this.space.arithmetic, value)));
  }
}
