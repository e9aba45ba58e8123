import { largest } from "../numbers/lu.ts";
import type { Pause } from "../pause.ts";
import { SolverError } from "./solver-error.ts";
import type { Candidate } from "./solvers/choose.ts";
import type { Computed } from "./solvers/solver.ts";

export interface Estimate {
  /** At each point, for each unknown. */
  readonly errors: readonly Float64Array[];
  readonly largest: number;
  readonly by: string;
}

export interface Level {
  readonly n: number;
  readonly computed: Computed;
  readonly estimate: Estimate | undefined;
}

/** Of the solution's size: what a solver aims at when n is left to it. */
const AIM = 1e-4;
/** The slowest fall of the error from n to 2n that is believed. */
const SLOWEST = 0.85;

export const sizeOf = (values: readonly Float64Array[]): number => largest(values.map(largest));

export const differences = (
  { points, values }: Computed,
  other: (unknown: number, point: number, index: number) => number,
): Float64Array[] => values.map((own, unknown) => own.map((value, k) => value - other(unknown, points[k], k)));

/** One solver on one problem, at as many sizes as are asked of it, and at each only once. */
export class Refinement {
  private readonly candidate: Candidate;
  private readonly pause: Pause;
  private readonly runs = new Map<number, Promise<Computed>>();

  constructor(candidate: Candidate, pause: Pause) {
    [this.candidate, this.pause] = [candidate, pause];
  }

  async level(n: number, estimates: boolean): Promise<Level> {
    const computed = await this.run(n);
    return { n, computed, estimate: estimates ? await this.estimate(n, computed) : undefined };
  }

  /** With the first n that is accurate enough, or else the largest that is reasonable. */
  async adaptive(estimates: boolean): Promise<Level> {
    const { usual, plenty } = this.candidate.solver.sizes;
    for (let n = usual; ; n *= 2) {
      try {
        const level = await this.level(n, estimates);
        const { estimate, computed } = level;
        const isGood =
          !estimate || (estimate.largest <= AIM * sizeOf(computed.values) && computed.warnings.length === 0);
        if (isGood || n >= plenty) return level;
      } catch (error) {
        if (!(error instanceof SolverError) || n >= plenty) throw error;
      }
    }
  }

  private run(n: number): Promise<Computed> {
    if (!this.runs.has(n)) this.runs.set(n, this.candidate.run(n, this.pause));
    return this.runs.get(n) as Promise<Computed>;
  }

  /** The change from n to 2n, and all the later changes if they fall as fast as this one fell from the one before. */
  private async estimate(n: number, computed: Computed): Promise<Estimate> {
    const { check } = computed;
    if (check) {
      const errors = differences(computed, (unknown, _, k) => check.values[unknown][k]);
      return { errors, largest: sizeOf(errors), by: check.by };
    }
    const { least, step = 1 } = this.candidate.solver.sizes;
    const change = differences(computed, (await this.run(2 * n)).at);
    const half = step * Math.round(n / 2 / step);
    const coarse = half >= least && half < n ? await this.run(half).catch(unlessFault) : undefined;
    const fall = coarse ? Math.min(SLOWEST, sizeOf(change) / sizeOf(differences(coarse, computed.at)) || 0) : 0.5;
    const errors = change.map((own) => own.map((value) => value / (1 - fall)));
    return { errors, largest: sizeOf(errors), by: `a run with n = ${2 * n}` };
  }
}

/** Too few steps may well fail. */
function unlessFault(error: unknown): undefined {
  if (!(error instanceof SolverError)) throw error;
  return undefined;
}
