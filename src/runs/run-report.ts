import { nearestWithin } from "../numbers/point.ts";
import { type Counts, costsOf } from "./costs.ts";
import { type Job, type Outcome, type Result, succeeded } from "./job.ts";
import type { Naming } from "./naming.ts";

/** Numbers are text, since 1e-900 is no JSON number. */
export interface Iterate {
  /** The unknowns of a system, or the real and the imaginary part, with every digit. */
  readonly x: readonly string[];
  readonly step: string | null;
  readonly residual: string;
  /** The order of convergence, as the last three steps show it. */
  readonly acoc: number | null;
}

/** After a failure, `x`, `step`, `residual` and `acoc` are null. */
export interface Run extends Naming {
  readonly isSystem: boolean;
  readonly outcome: Outcome;
  readonly iterations: number;
  readonly x: Iterate["x"] | null;
  /** If the scene lists roots: the index of the one that was reached, or null. */
  readonly root?: number | null;
  readonly step: string | null;
  readonly residual: string | null;
  readonly acoc: number | null;
  /** The counts are over all iterations, without what the stop rule needs. */
  readonly counts: Counts;
  readonly seconds: number;
  /** If asked for: the start, and each finite iterate. */
  readonly history?: readonly Iterate[];
}

/** The ACOC takes so many steps. */
export const ACOC_STEPS = 3;
/** A run that ends this near a listed root has reached it, however small `rootRadius` is. */
const MIN_ROOT_RADIUS = 1e-5;

/** Writes a size that is given by its binary logarithm, as in 4.1410e-41. */
export function sizeText(log2: number, significant: number): string {
  if (!Number.isFinite(log2)) return log2 < 0 ? "0" : String(log2);
  const log10 = log2 * Math.log10(2);
  const [mantissa, carry] = (10 ** (log10 - Math.floor(log10))).toExponential(significant - 1).split("e");
  const exponent = Math.floor(log10) + Number(carry);
  return `${mantissa}e${exponent < 0 ? "" : "+"}${exponent}`;
}

/**
 * The approximated computational order of convergence after so many iterations, to four decimals. With d1, d2 and d3 the
 * last three steps, it is ln(d3 / d2) / ln(d2 / d1).
 */
export function acocAt(log2Steps: readonly number[], iterations: number): number | null {
  if (iterations < ACOC_STEPS) return null;
  const [first, second, third] = log2Steps.slice(iterations - ACOC_STEPS, iterations);
  const order = (third - second) / (second - first);
  if (!Number.isFinite(first) || !Number.isFinite(order)) return null;
  // Adding 0 turns -0 into 0.
  return Number(order.toFixed(4)) + 0;
}

export function reportRun(naming: Naming, job: Job, result: Result, significant = 5): Run {
  const { outcome, iterations, iterates, log2Steps, log2Residuals, seconds } = result;
  const iterateAt = (x: readonly string[], k: number): Iterate => ({
    x,
    step: k > 0 ? sizeText(log2Steps[k - 1], significant) : null,
    residual: sizeText(log2Residuals[k], significant),
    acoc: acocAt(log2Steps, k),
  });
  const last = succeeded(outcome) ? iterateAt(iterates[iterates.length - 1], iterations) : undefined;
  return {
    ...naming,
    isSystem: job.iteration.isSystem,
    outcome,
    iterations,
    x: last?.x ?? null,
    ...(job.roots.length > 0 && { root: last ? rootReached(job, result, last.x) : null }),
    step: last?.step ?? null,
    residual: last?.residual ?? null,
    acoc: last?.acoc ?? null,
    counts: totalCounts(job, iterations),
    seconds,
    ...(job.keepsIterates && { history: iterates.map(iterateAt) }),
  };
}

function rootReached(job: Job, { log2Correction = -Infinity }: Result, [re, im]: Iterate["x"]): number | null {
  // At a multiple root, the distance is several times Newton's correction.
  const radius = Math.max(MIN_ROOT_RADIUS, 2 ** job.log2RootRadius, 4 * 2 ** log2Correction);
  const index = nearestWithin(job.roots, [Number(re), Number(im)], radius);
  return index >= 0 ? index : null;
}

function totalCounts({ iteration, start }: Job, iterations: number): Counts {
  const { counts, startsTwice } = costsOf(iteration, start.length);
  return {
    functions: counts.functions * iterations + (startsTwice ? 1 : 0),
    derivatives: counts.derivatives * iterations,
    dividedDifferences: counts.dividedDifferences * iterations,
    factorizations: counts.factorizations * iterations,
    solves: counts.solves * iterations,
  };
}
