import { addMultiple } from "../../../numbers/least-squares.ts";
import { largest } from "../../../numbers/lu.ts";
import { asComplex, type Pattern, realParts, type Solve } from "../../../numbers/sparse/matrix.ts";
import { sparseSolver } from "../../../numbers/sparse/solve.ts";
import { type NewtonSystem, solveByNewton } from "../../newton.ts";
import type { SteppedLaw } from "./stepped-law.ts";
import type { Blend } from "./time-weights.ts";

const MAX_NEWTON = 15;
/** A correction may be the last if it is below this share of the solution. The absolute part serves a solution of 0. */
const TOLERANCE = { relative: 1e-8, absolute: 1e-290 };
/** Old factors of the Jacobian serve for as long as each correction is below this share of the one before. */
const FAST_CONTRACTION = 0.02;
/** Such factors are expected to serve about this many corrections. */
const EXPECTED_REUSES = 30;

/**
 * The equations R(v) = 0 of all the laws for the new level v. Each correction is v -= J^-1 R(v), where the Jacobian J
 * may be that of an earlier guess or step (the chord method). A given number of iterations means true Newton steps.
 */
export class StepSystem implements NewtonSystem {
  readonly isLinear: boolean;
  private readonly laws: readonly SteppedLaw[];
  private readonly pattern: Pattern;
  private readonly givenIterations: number | undefined;
  /** Whether factors are kept from one step to the next. */
  private readonly keepsFactors: boolean;
  private readonly expectedUses: number;
  private factors: Solve | undefined;
  private lastBlend: Blend | undefined;
  private guess: Float64Array = new Float64Array();
  private lastChange = Infinity;
  private needsFactors = true;

  constructor(laws: readonly SteppedLaw[], pattern: Pattern, steps: number, givenIterations: number | undefined) {
    this.laws = laws;
    this.pattern = pattern;
    this.givenIterations = givenIterations;
    this.isLinear = laws.every((law) => law.isLinear);
    if (laws.every((law) => law.hasFixedJacobian)) {
      this.keepsFactors = true;
      this.expectedUses = steps;
    } else {
      // A single correction, or a given number of them, is right only with the true Jacobian.
      this.keepsFactors = !this.isLinear && givenIterations === undefined;
      this.expectedUses = this.keepsFactors ? EXPECTED_REUSES : 1;
    }
  }

  /** The new level of the step that the laws have begun, or nothing if it is not found. */
  solveFrom(oldLevel: Float64Array, blend: Blend): Float64Array | undefined {
    this.guess = oldLevel.slice();
    this.lastChange = Infinity;
    this.needsFactors = !this.keepsFactors || blend !== this.lastBlend;
    this.lastBlend = blend;
    return solveByNewton(this, this.givenIterations ?? MAX_NEWTON) ? this.guess : undefined;
  }

  correct(): boolean {
    const residual = new Float64Array(this.guess.length);
    for (const law of this.laws) law.writeResidual(residual, this.guess);
    if (this.needsFactors) this.factors = this.factoriseJacobian();
    if (!residual.every(Number.isFinite)) return false;
    const correction = this.factors?.(asComplex(residual));
    if (!correction) return false;
    addMultiple(this.guess, -1, realParts(correction));

    const change = largest(correction);
    this.needsFactors = this.givenIterations !== undefined || change > FAST_CONTRACTION * this.lastChange;
    this.lastChange = change;
    return true;
  }

  hasConverged(iteration: number): boolean {
    if (this.isLinear) return true;
    if (this.givenIterations !== undefined) return iteration === this.givenIterations;
    return this.lastChange <= TOLERANCE.relative * largest(this.guess) + TOLERANCE.absolute;
  }

  private factoriseJacobian(): Solve {
    const jacobian = new Float64Array(this.pattern.columns.length);
    for (const law of this.laws) law.addJacobian(jacobian);
    return sparseSolver({ ...this.pattern, values: asComplex(jacobian) }, this.expectedUses);
  }
}
