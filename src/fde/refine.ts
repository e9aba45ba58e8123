// Errors are estimated by comparing runs of different sizes. If the changes from run to run fall by a ratio q, those
// that are still to come form a geometric series, as in Richardson's extrapolation with the observed order.

import { largest } from "../numbers/lu.ts";
import type { Pause } from "../pause.ts";
import { type Aids, type Candidate, type Computed, coordinatesOf, sizeOf } from "./solver.ts";
import { SolverError, unlessSolverFails } from "./solver-error.ts";

/** The errors as one comparison sees them. */
interface Comparison {
  /** The error at each point of each row. */
  readonly errors: readonly Float64Array[];
  /** What the solution was compared with. */
  readonly by: string;
}

export interface Estimate extends Comparison {
  readonly largest: number;
  /** The largest error of the part that a larger n lowers. */
  readonly bySize: number;
}

/** A solution at one size. */
export interface Level {
  readonly n: number;
  readonly computed: Computed;
  readonly estimate: Estimate | undefined;
}

/** When n is left open, it grows by `growth` until the error is below the share `aim` of the solution's size. */
const CHEAP = { aim: 1e-4, growth: 2 };
const COSTLY = { aim: 5e-4, growth: 1.5 };
/** The slowest and the fastest fall of the error from one n to the next that are believed. */
const SLOWEST_FALL = 0.85;
const FASTEST_FALL = 0.2;

/** Each computed value less another at the same point. */
export function differences(
  computed: Computed,
  other: (row: number, position: number[], index: number) => number,
): Float64Array[] {
  const coordinates = coordinatesOf(computed);
  const positionAt = (index: number): number[] => coordinates.map((axis) => axis[index]);
  return computed.values.map((values, row) => values.map((value, k) => value - other(row, positionAt(k), k)));
}

/** Each row's error as a share of its own size, so that a large unknown does not hide a small one. */
export const relativeErrors = ({ values }: Computed, { errors }: Estimate): number[] =>
  values.map((row, k) => largest(errors[k]) / (largest(row) + 1e-11 * sizeOf(values)) || 0);

const changeBetween = (one: Computed, other: Computed): Float64Array[] =>
  differences(one, (row, position) => other.at(row, ...position));

const estimateOf = ({ errors, by }: Comparison, bySize: number): Estimate => ({
  errors,
  largest: sizeOf(errors),
  bySize,
  by,
});

/** The errors that two comparisons see have different causes, so their sizes add. */
const combined = (first: Comparison, second: Comparison): Comparison => ({
  errors: first.errors.map((errors, row) =>
    errors.map((error, k) => Math.abs(error) + Math.abs(second.errors[row][k])),
  ),
  by: `${first.by} and ${second.by}`,
});

/** One solver on one problem, at as many sizes as are asked of it, and at each only once. */
export class Refinement {
  private readonly candidate: Candidate;
  private readonly pause: Pause;
  private readonly aids: Required<Aids>;
  private readonly runs = new Map<number, Promise<Computed>>();

  constructor(candidate: Candidate, pause: Pause, aids: Required<Aids>) {
    this.candidate = candidate;
    this.pause = pause;
    this.aids = aids;
  }

  async level(n: number, estimates: boolean): Promise<Level> {
    const computed = await this.run(n, this.aids);
    return { n, computed, estimate: estimates ? await this.estimate(n, computed) : undefined };
  }

  /** The level of the first n that is accurate enough, or else of the largest that is reasonable. */
  async adaptive(estimates: boolean): Promise<Level> {
    const { usual, plenty, isCostly } = this.candidate.sizes;
    const { growth } = isCostly ? COSTLY : CHEAP;
    // A larger n may mend a failure, but a costly solver gets only one more try.
    const lastTry = isCostly ? Math.min(plenty, usual * growth) : plenty;
    for (let n = usual; ; n = Math.round(n * growth)) {
      try {
        const level = await this.level(n, estimates);
        if (this.isAccurate(level) || n >= plenty) return level;
      } catch (error) {
        if (!(error instanceof SolverError) || n >= lastTry) throw error;
      }
    }
  }

  private isAccurate({ computed, estimate }: Level): boolean {
    if (!estimate) return true;
    // More nodes in space mend neither another warning nor the inversion of a transform.
    if (this.candidate.sizes.isCostly)
      return estimate.bySize <= COSTLY.aim * sizeOf(computed.values) + (computed.noise ?? 0) && !computed.isCoarse;
    return relativeErrors(computed, estimate).every((share) => share <= CHEAP.aim) && computed.warnings.length === 0;
  }

  /** A run that only serves an estimate reports no progress. */
  private run(n: number, aids: Aids = { backends: this.aids.backends }): Promise<Computed> {
    const run = this.runs.get(n) ?? this.candidate.run(n, this.pause, aids);
    this.runs.set(n, run);
    return run;
  }

  private async estimate(n: number, computed: Computed): Promise<Estimate | undefined> {
    const { check } = computed;
    const { isCostly } = this.candidate.sizes;
    const byCheck = check && { by: check.by, errors: differences(computed, (row, _, k) => check.values[row][k]) };
    // A cheap solver with a check has no error that depends on n.
    if (byCheck && !isCostly) return estimateOf(byCheck, 0);
    const bySize = isCostly ? await this.compareWithCoarser(n, computed) : await this.compareWithFiner(n, computed);
    if (!bySize) return undefined;
    return estimateOf(byCheck ? combined(bySize, byCheck) : bySize, sizeOf(bySize.errors));
  }

  /** The error is (u_n - u_2n) / (1 - q), where q compares that change with the one from n/2 to n. */
  private async compareWithFiner(n: number, computed: Computed): Promise<Comparison> {
    const { step = 1 } = this.candidate.sizes;
    const change = changeBetween(computed, await this.run(2 * n));
    const coarse = await this.coarserRun(step * Math.round(n / 2 / step), n);
    // Without a coarser run, the order is taken to be 1.
    const fall = coarse ? Math.min(SLOWEST_FALL, sizeOf(change) / sizeOf(changeBetween(coarse, computed)) || 0) : 0.5;
    return { errors: change.map((row) => row.map((value) => value / (1 - fall))), by: `a run with n = ${2 * n}` };
  }

  /** The error is -(u_n - u_m) q / (1 - q) for a smaller size m, where q compares that change with the one before. */
  private async compareWithCoarser(n: number, computed: Computed): Promise<Comparison | undefined> {
    const { growth } = COSTLY;
    const m = Math.round(n / growth);
    const coarse = await this.coarserRun(m, n);
    if (!coarse) return undefined;
    const change = changeBetween(computed, coarse);
    const coarsest = await this.coarserRun(Math.round(m / growth), m);
    const observed = coarsest ? sizeOf(change) / sizeOf(changeBetween(coarse, coarsest)) : 1 / growth;
    const fall = Math.min(SLOWEST_FALL, Math.max(FASTEST_FALL, observed || 0));
    return { errors: change.map((row) => row.map((value) => (-value * fall) / (1 - fall))), by: `a run with n = ${m}` };
  }

  /** Too few steps may well fail, which is no fault of the solution. */
  private async coarserRun(n: number, finer: number): Promise<Computed | undefined> {
    if (n < this.candidate.sizes.least || n >= finer) return undefined;
    return unlessSolverFails(this.run(n));
  }
}
