import { largest } from "../numbers/lu.ts";
import type { Pause } from "../pause.ts";
import { type Aids, type Candidate, type Computed, coordinatesOf, sizeOf } from "./solver.ts";
import { SolverError } from "./solver-error.ts";

export interface Estimate {
  /** At each point of each row. */
  readonly errors: readonly Float64Array[];
  readonly largest: number;
  /** The largest of the part that a larger n lowers. */
  readonly bySize: number;
  readonly by: string;
}

export interface Level {
  readonly n: number;
  readonly computed: Computed;
  readonly estimate: Estimate | undefined;
}

/** Of the solution's size, what a solver aims at when n is left to it; and by how much n grows meanwhile. */
const PACES = { cheap: { aim: 1e-4, growth: 2 }, costly: { aim: 5e-4, growth: 1.5 } };
/** The slowest and the fastest fall of the error from one n to the next that are believed. */
const [SLOWEST, FASTEST] = [0.85, 0.2];

export function differences(
  computed: Computed,
  other: (row: number, position: number[], index: number) => number,
): Float64Array[] {
  const coordinates = coordinatesOf(computed);
  return computed.values.map((own, row) =>
    own.map(
      (value, k) =>
        value -
        other(
          row,
          coordinates.map((axis) => axis[k]),
          k,
        ),
    ),
  );
}

/** Of each row's error in its own size, so that a large unknown does not hide a small one. */
export const sharesOf = ({ values }: Computed, { errors }: Estimate): number[] =>
  values.map((row, k) => largest(errors[k]) / (largest(row) + 1e-11 * sizeOf(values)) || 0);

const between = (one: Computed, other: Computed): Float64Array[] =>
  differences(one, (row, position) => other.at(row, ...position));

/** One solver on one problem, at as many sizes as are asked of it, and at each only once. */
export class Refinement {
  private readonly candidate: Candidate;
  private readonly pause: Pause;
  private readonly aids: Required<Aids>;
  private readonly runs = new Map<number, Promise<Computed>>();

  constructor(candidate: Candidate, pause: Pause, aids: Required<Aids>) {
    [this.candidate, this.pause, this.aids] = [candidate, pause, aids];
  }

  async level(n: number, estimates: boolean): Promise<Level> {
    const computed = await this.run(n, this.aids);
    return { n, computed, estimate: estimates ? await this.estimate(n, computed) : undefined };
  }

  /** With the first n that is accurate enough, or else the largest that is reasonable. */
  async adaptive(estimates: boolean): Promise<Level> {
    const { usual, plenty, isCostly } = this.candidate.sizes;
    const { aim, growth } = PACES[isCostly ? "costly" : "cheap"];
    for (let n = usual; ; n = Math.round(n * growth)) {
      try {
        const level = await this.level(n, estimates);
        const { estimate, computed } = level;
        // More nodes in space mend neither another warning nor the inversion of a transform.
        const isGood =
          !estimate ||
          (isCostly
            ? estimate.bySize <= aim * sizeOf(computed.values) + (computed.noise ?? 0) && !computed.isCoarse
            : sharesOf(computed, estimate).every((share) => share <= aim) && computed.warnings.length === 0);
        if (isGood || n >= plenty) return level;
      } catch (error) {
        if (!(error instanceof SolverError) || n >= (isCostly ? Math.min(plenty, usual * growth) : plenty)) throw error;
      }
    }
  }

  private run(n: number, aids: Aids = { backends: this.aids.backends }): Promise<Computed> {
    if (!this.runs.has(n)) this.runs.set(n, this.candidate.run(n, this.pause, aids));
    return this.runs.get(n) as Promise<Computed>;
  }

  private async estimate(n: number, computed: Computed): Promise<Estimate | undefined> {
    const { check } = computed;
    const byCheck = check && { by: check.by, errors: differences(computed, (row, _, k) => check.values[row][k]) };
    const bySize = this.candidate.sizes.isCostly
      ? await this.fromLess(n, computed)
      : byCheck
        ? undefined
        : await this.fromMore(n, computed);
    const [first, second] = [bySize, byCheck].filter((part) => part !== undefined);
    if (!first || (this.candidate.sizes.isCostly && !bySize)) return undefined;
    const errors = second
      ? first.errors.map((own, row) => own.map((value, k) => Math.abs(value) + Math.abs(second.errors[row][k])))
      : first.errors;
    return {
      errors,
      largest: sizeOf(errors),
      bySize: sizeOf(bySize?.errors ?? []),
      by: second ? `${first.by} and ${second.by}` : first.by,
    };
  }

  /** The change from n to 2n, and all the later changes if they fall as fast as this one fell from the one before. */
  private async fromMore(n: number, computed: Computed): Promise<Pick<Estimate, "errors" | "by">> {
    const { step = 1 } = this.candidate.sizes;
    const change = between(computed, await this.run(2 * n));
    const coarse = await this.lesser(step * Math.round(n / 2 / step), n);
    const fall = coarse ? Math.min(SLOWEST, sizeOf(change) / sizeOf(between(coarse, computed)) || 0) : 0.5;
    return { errors: change.map((own) => own.map((value) => value / (1 - fall))), by: `a run with n = ${2 * n}` };
  }

  /** The later changes alone, likewise from the last two. */
  private async fromLess(n: number, computed: Computed): Promise<Pick<Estimate, "errors" | "by"> | undefined> {
    const { growth } = PACES.costly;
    const less = Math.round(n / growth);
    const coarse = await this.lesser(less, n);
    if (!coarse) return undefined;
    const change = between(computed, coarse);
    const coarser = await this.lesser(Math.round(less / growth), less);
    const observed = coarser ? sizeOf(change) / sizeOf(between(coarse, coarser)) : 1 / growth;
    const fall = Math.min(SLOWEST, Math.max(FASTEST, observed || 0));
    return {
      errors: change.map((own) => own.map((value) => (-value * fall) / (1 - fall))),
      by: `a run with n = ${less}`,
    };
  }

  private async lesser(n: number, than: number): Promise<Computed | undefined> {
    return n >= this.candidate.sizes.least && n < than ? this.run(n).catch(unlessFault) : undefined;
  }
}

/** Too few steps may well fail. */
function unlessFault(error: unknown): undefined {
  if (!(error instanceof SolverError)) throw error;
  return undefined;
}
