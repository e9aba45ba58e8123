import { nearestWithin } from "../numbers/point.ts";
import { type Counts, costsOf } from "./costs.ts";
import { type Job, type Outcome, type Result, succeeded } from "./job.ts";
import type { Naming } from "./plan.ts";

/** Numbers are text, since 1e-900 is no JSON number. */
export interface Iterate {
  /** The unknowns of a system, or the real and the imaginary part, with every digit. */
  readonly x: readonly string[];
  readonly step: string | null;
  readonly residual: string;
  /** From the last three steps. */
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
  /** Over all iterations, without what the stop rule needs. */
  readonly counts: Counts;
  readonly seconds: number;
  /** If asked for: the start, and each finite iterate. */
  readonly history?: readonly Iterate[];
}

/** A size as 4.1410e-41. */
export function sizeText(log2: number, significant: number): string {
  if (!Number.isFinite(log2)) return log2 < 0 ? "0" : String(log2);
  const log10 = log2 * Math.log10(2);
  const [mantissa, carry] = (10 ** (log10 - Math.floor(log10))).toExponential(significant - 1).split("e");
  const exponent = Math.floor(log10) + Number(carry);
  return `${mantissa}e${exponent < 0 ? "" : "+"}${exponent}`;
}

/** After so many iterations. */
export function acocAt(steps: readonly number[], count: number): number | null {
  const [first, second, third] = count < 3 ? [] : steps.slice(count - 3, count);
  const order = (third - second) / (second - first);
  return Number.isFinite(order + first) ? Number(order.toFixed(4)) + 0 : null;
}

export function reportRun(naming: Naming, job: Job, result: Result, significant = 5): Run {
  const { outcome, iterations, iterates, steps, residuals, seconds } = result;
  const iterateAt = (x: readonly string[], k: number): Iterate => ({
    x,
    step: k > 0 ? sizeText(steps[k - 1], significant) : null,
    residual: sizeText(residuals[k], significant),
    acoc: acocAt(steps, k),
  });
  const last = succeeded(outcome) ? iterateAt(iterates[iterates.length - 1], iterations) : undefined;
  const { x = null, step = null, residual = null, acoc = null } = last ?? {};
  const radius = Math.max(1e-5, 2 ** job.rootRadius, 4 * 2 ** (result.correction ?? -Infinity));
  const root = x ? nearestWithin(job.roots, [Number(x[0]), Number(x[1])], radius) : -1;
  const { counts: each, startsTwice } = costsOf(job.iteration, job.start.length);
  const counts = Object.fromEntries(
    Object.entries(each).map(([name, count]) => [name, count * iterations]),
  ) as unknown as Counts;
  return {
    ...{ ...naming, isSystem: job.iteration.isSystem, outcome, iterations, x },
    ...(job.roots.length > 0 && { root: root >= 0 ? root : null }),
    ...{ step, residual, acoc, counts: { ...counts, functions: counts.functions + Number(startsTwice) }, seconds },
    ...(job.keepsIterates && { history: iterates.map(iterateAt) }),
  };
}
