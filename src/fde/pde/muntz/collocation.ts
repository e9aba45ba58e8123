import { addMultiple, LeastSquares } from "../../../numbers/least-squares.ts";
import { largest } from "../../../numbers/lu.ts";
import type { Pause } from "../../../pause.ts";
import { solveByNewtonWithPauses } from "../../newton.ts";
import type { Problem } from "../../problem/problem.ts";
import { linearTerms, notLinear } from "../../requirements.ts";
import { SolverError } from "../../solver-error.ts";
import { finiteOn, sitesAt } from "../space/laws.ts";
import { positionOf } from "../space/neighbours.ts";
import type { Column, SiteFormula } from "../space/sites.ts";
import type { Ansatz, SpaceFactors } from "./ansatz.ts";

const MAX_NEWTON = 15;
/** Progress is reported as if Newton's method took at least this many iterations. */
const EXPECTED_ITERATIONS = 4;
/** The matrix is very ill-conditioned, so only a column that adds no more than rounding is dropped. */
const RANK_CUTOFF = 1e-15;
/** The iteration has converged when the solution changes by less than this share. */
const TOLERANCE = 1e-9;
/** It has also converged when a change below `change` is more than `ratio` times the one before. */
const STALL = { change: 1e-4, ratio: 0.25 };

/** A term z = D^order S u of the equation, where S is a derivative in space. */
interface CollocatedTerm {
  readonly slot: number;
  readonly order: number;
  /** The derivative of the equation's residual by z. */
  readonly slope: SiteFormula;
  /** S of the ansatz's functions, at each centre. */
  readonly atCentres: readonly SpaceFactors[];
}

/** The coefficients q with which an ansatz meets the equation best, by Newton's method from q = 0. */
export async function collocate(
  problem: Problem,
  ansatz: Ansatz,
  pause: Pause,
  onProgress?: (share: number) => void,
): Promise<Float64Array> {
  const equations = new Collocation(problem, ansatz);
  const fixedIterations = notLinear(problem) ? problem.scene.settings?.iterations : 1;
  const maxIterations = fixedIterations ?? MAX_NEWTON;
  let q: Float64Array = new Float64Array(ansatz.centreCount * ansatz.exponents.length);
  let change = Infinity;
  let changeBefore = Infinity;

  const correct = (iteration: number): boolean => {
    onProgress?.((iteration - 1) / Math.min(maxIterations, Math.max(iteration, EXPECTED_ITERATIONS)));
    const { jacobian, right } = equations.linearisedAt(q, iteration === 1);
    if (!right.every(Number.isFinite)) return false;
    const next = new LeastSquares(jacobian, RANK_CUTOFF).solve(right).values;
    changeBefore = change;
    change = equations.relativeChange(q, next);
    q = next;
    return true;
  };
  const hasConverged = (iteration: number): boolean => {
    if (fixedIterations !== undefined) return iteration === fixedIterations;
    // The system is so ill-conditioned that the changes stop falling well above rounding.
    const hasStalled = change < STALL.change && change > STALL.ratio * changeBefore;
    return change < TOLERANCE || hasStalled;
  };
  const isSolved = await solveByNewtonWithPauses({ correct, hasConverged }, maxIterations, pause);
  if (!isSolved) throw new SolverError("Newton's method fails on the whole interval; end sooner, or use rbf-theta");
  return q;
}

/** The equation R(z_1, z_2, ...) = 0 at each instant and centre, which makes two rows for each unknown. */
class Collocation {
  private readonly ansatz: Ansatz;
  private readonly startTime: number;
  private readonly rows: readonly { readonly time: number; readonly centre: number }[];
  private readonly centreOfRow: readonly number[];
  private readonly residual: SiteFormula;
  private readonly terms: readonly CollocatedTerm[];
  private readonly valuesAtCentres: readonly SpaceFactors[];

  constructor(problem: Problem, ansatz: Ansatz) {
    const { nodes } = ansatz.basis.centres;
    const centres = [...nodes[0].keys()];
    const factorsAtCentres = (letters: string): SpaceFactors[] =>
      centres.map((centre) => ansatz.spaceFactorsAt(positionOf(nodes, centre), letters));
    this.ansatz = ansatz;
    this.startTime = problem.interval[0];
    this.rows = ansatz.instants.flatMap((time) => centres.map((centre) => ({ time, centre })));
    this.centreOfRow = this.rows.map(({ centre }) => centre);
    const sites = sitesAt(problem, nodes, this.centreOfRow);
    this.residual = sites.compile(problem.formulas[0]);
    this.terms = linearTerms(problem).map(({ slot, order, coefficient, space }) => ({
      slot,
      order,
      slope: sites.compile(coefficient),
      atCentres: factorsAtCentres(space),
    }));
    this.valuesAtCentres = factorsAtCentres("");
  }

  /**
   * Newton's next guess q' solves J q' = J q - R(q). At the first guess a residual that is not finite is a fault of the
   * equation, and is reported with its place.
   */
  linearisedAt(q: Float64Array, isFirstGuess: boolean): { jacobian: Float64Array[]; right: Float64Array } {
    const columns = this.termValuesAt(q);
    const right = this.residual(columns).map((value) => -value);
    if (isFirstGuess) finiteOn(this.ansatz.basis.centres.nodes, this.centreOfRow, right, "the equation");
    const jacobian = Array.from(q, () => new Float64Array(this.rows.length));
    for (const term of this.terms) this.addToJacobian(jacobian, term, term.slope(columns));
    for (const [k, column] of jacobian.entries()) addMultiple(right, q[k], column);
    return { jacobian, right };
  }

  /** The largest change of u at the centres and the last time, as a share of its new size. */
  relativeChange(oldQ: Float64Array, newQ: Float64Array): number {
    const { ansatz } = this;
    const lastValues = (q: Float64Array): number[] =>
      this.valuesAtCentres.map((factors) => ansatz.evaluate(factors, q, ansatz.span, 0));
    const before = lastValues(oldQ);
    const after = lastValues(newQ);
    return largest(after.map((value, k) => value - before[k])) / (largest(after) || 1);
  }

  /** The time and each term z at all the rows, by slot. */
  private termValuesAt(q: Float64Array): Column[] {
    const { ansatz, rows } = this;
    const columns: Column[] = [Float64Array.from(rows, ({ time }) => this.startTime + time)];
    for (const { slot, order, atCentres } of this.terms) {
      columns[slot] = Float64Array.from(rows, ({ time, centre }) => ansatz.evaluate(atCentres[centre], q, time, order));
    }
    return columns;
  }

  /** A term z = D^order S u adds ∂R/∂z · D^order (t / T)^(e_m) · S φ_i(x) in column (m, i) and row (t, x). */
  private addToJacobian(jacobian: Float64Array[], { order, atCentres }: CollocatedTerm, slopes: Float64Array): void {
    const { centreCount } = this.ansatz;
    for (const [row, { time, centre }] of this.rows.entries()) {
      const { basis } = atCentres[centre];
      for (const [m, power] of this.ansatz.powersAt(time, order).entries()) {
        const factor = slopes[row] * power;
        for (let i = 0; i < centreCount; i++) jacobian[m * centreCount + i][row] += factor * basis[i];
      }
    }
  }
}
