import { ruleNodes } from "../language/iteration.ts";
import { bitsFor } from "../numbers/multiprecision/mpfr.ts";
import { type Job, type Result, succeeded } from "./job.ts";
import { LOST_BITS, MAX_NODES } from "./nodes.ts";
import { acocAt, sizeText } from "./run-report.ts";

// The ways in which a row of a table can mislead.

/** An order below this share of the claimed one is no accident of the last steps. */
const CLEARLY_BELOW = 0.8;
/** In bits. A longer step is not yet near enough the root to show an order. */
const ASYMPTOTIC = -10;

const digitsOf = (bits: number): number => Math.floor(bits * Math.log10(2));

export function doubtsAbout(job: Job, result: Result, order: number | undefined): string[] {
  const { outcome, iterations, steps, size, correction, multiplicity, quadrature } = result;
  const bits = job.digits ? bitsFor(job.digits) : 53;
  const precision = job.digits ? `${job.digits} digits` : "float64";
  const noise = size - bits + 4;
  const doubts: string[] = [];

  if (quadrature && quadrature.bits < bits - LOST_BITS) {
    const fix = job.choosesNodes
      ? `no rule has more than ${MAX_NODES} nodes, and f has to be analytic on the way from the terminal`
      : "raise nodes, or leave them to be chosen";
    doubts.push(
      `with ${quadrature.nodes} nodes the fractional derivative is right to about ${digitsOf(quadrature.bits)} digits, not to ${precision}; ${fix}`,
    );
  }
  const isInNoise = steps.length > 0 && steps[steps.length - 1] < noise && job.tol < noise;
  if (!job.isFixed && isInNoise && (outcome !== "converged" || job.tol < noise - 8))
    doubts.push(
      `tol is finer than ${precision} can resolve here; give digits, such as ${10 * Math.ceil(digitsOf(-2 * job.tol) / 10)}`,
    );
  if (!succeeded(outcome)) return doubts;

  if (
    outcome === "converged" &&
    correction !== undefined &&
    !(correction < Math.max(job.tol / 4, job.rootRadius, noise + bits / 2))
  )
    doubts.push(
      `the residual is below tol, but Newton's correction is still ${sizeText(correction, 2)}, so this may be no root; lower tol, or stop by the step`,
    );
  // A root at 0 keeps its digits, since the rounding errors shrink with the iterate.
  if (multiplicity > 1 && size > -bits / 5 && (job.isFixed || job.tol < size - bits / multiplicity))
    return [
      ...doubts,
      `the root has multiplicity ${multiplicity}, so as few as ${digitsOf(bits / multiplicity)} of its digits may be right in ${precision}; give more digits`,
    ];
  if (iterations >= 3 && steps[iterations - 1] < noise)
    return [...doubts, "the last step is rounding noise or 0, so it gives no ACOC; give more digits, or stop sooner"];
  const acoc = acocAt(steps, iterations);
  if (acoc === null) return doubts;
  if (order !== undefined && acoc < CLEARLY_BELOW * order && steps[iterations - 2] < Math.min(0, size) + ASYMPTOTIC)
    doubts.push(`the order is about ${acoc.toFixed(1)}, clearly below the claimed ${order}${likelyCause(job, acoc)}`);
  return doubts;
}

function likelyCause({ iteration: { rule, equations, dividedDifference } }: Job, acoc: number): string {
  if (acoc < 1.2) return "; the root may be multiple";
  const isOneSided =
    equations.length > 1 && dividedDifference !== "symmetric" && ruleNodes(rule).some(({ kind }) => kind === "divided");
  return isOneSided ? `; the divided difference ${dividedDifference} is one-sided, so try symmetric` : "";
}
