// The ways in which a row of a table can mislead.

import { hasOneSidedDifference } from "../language/iteration.ts";
import { bitsFor } from "../numbers/multiprecision/mpfr.ts";
import { type Job, type Result, succeeded } from "./job.ts";
import { LOST_BITS, MAX_NODES } from "./quadratures.ts";
import { ACOC_STEPS, acocAt, sizeText } from "./run-report.ts";

const FLOAT64_BITS = 53;
/** A step that changes no more than so many of the last bits is rounding noise. */
const NOISY_BITS = 4;
/** A run may converge by luck with a tol that is up to so many bits below the noise. */
const LUCKY_BITS = 8;
/** An order below this share of the claimed one is no accident of the last steps. */
const CLEARLY_BELOW = 0.8;
/** An order below this is that of linear convergence. */
const NEARLY_LINEAR = 1.2;
/** A longer step is not yet near enough the root to show an order. */
const LOG2_ASYMPTOTIC_STEP = -10;

interface Precision {
  readonly bits: number;
  /** What a message calls it. */
  readonly name: string;
  /** The size of the rounding errors in the last iterate. */
  readonly log2Noise: number;
}

const digitsOf = (bits: number): number => Math.floor(bits * Math.log10(2));

export function doubtsAbout(job: Job, result: Result, claimedOrder: number | undefined): string[] {
  const precision = precisionOf(job, result);
  const doubts = [coarseQuadrature(job, result, precision), unreachableTol(job, result, precision)];
  if (succeeded(result.outcome)) {
    doubts.push(falseRoot(job, result, precision));
    // Each of these explains the ones after it, so only the first is told.
    doubts.push(
      multipleRoot(job, result, precision) ?? noisyLastStep(result, precision) ?? lowOrder(job, result, claimedOrder),
    );
  }
  return doubts.filter((doubt) => doubt !== undefined);
}

function precisionOf({ digits }: Job, { log2Size }: Result): Precision {
  const bits = digits ? bitsFor(digits) : FLOAT64_BITS;
  return { bits, name: digits ? `${digits} digits` : "float64", log2Noise: log2Size - bits + NOISY_BITS };
}

function coarseQuadrature(job: Job, { quadrature }: Result, { bits, name }: Precision): string | undefined {
  if (!quadrature || !(quadrature.bits < bits - LOST_BITS)) return undefined;
  const fix = job.choosesNodes
    ? `no rule has more than ${MAX_NODES} nodes, and f has to be analytic on the way from the terminal`
    : "raise nodes, or leave them to be chosen";
  return `with ${quadrature.nodes} nodes the fractional derivative is right to about ${digitsOf(quadrature.bits)} digits, not to ${name}; ${fix}`;
}

function unreachableTol({ isFixed, log2Tol }: Job, result: Result, { name, log2Noise }: Precision): string | undefined {
  const log2Step = result.log2Steps.at(-1) ?? Infinity;
  const isInNoise = log2Step < log2Noise && log2Tol < log2Noise;
  const wasLucky = result.outcome === "converged" && log2Tol >= log2Noise - LUCKY_BITS;
  if (isFixed || !isInNoise || wasLucky) return undefined;
  const twiceTolDigits = digitsOf(-2 * log2Tol);
  return `tol is finer than ${name} can resolve here; give digits, such as ${10 * Math.ceil(twiceTolDigits / 10)}`;
}

function falseRoot(job: Job, { outcome, log2Correction }: Result, { bits, log2Noise }: Precision): string | undefined {
  if (outcome !== "converged" || log2Correction === undefined) return undefined;
  if (log2Correction < Math.max(job.log2Tol / 4, job.log2RootRadius, log2Noise + bits / 2)) return undefined;
  return `the residual is below tol, but Newton's correction is still ${sizeText(log2Correction, 2)}, so this may be no root; lower tol, or stop by the step`;
}

/** Rounding errors of size eps move a root of multiplicity m by eps^(1/m). */
function multipleRoot(job: Job, { multiplicity, log2Size }: Result, { bits, name }: Precision): string | undefined {
  const correctBits = bits / multiplicity;
  // A root at 0 keeps its digits, since the rounding errors shrink with the iterate.
  const isAwayFromZero = log2Size > -bits / 5;
  const asksForMore = job.isFixed || job.log2Tol < log2Size - correctBits;
  if (multiplicity === 1 || !isAwayFromZero || !asksForMore) return undefined;
  return `the root has multiplicity ${multiplicity}, so as few as ${digitsOf(correctBits)} of its digits may be right in ${name}; give more digits`;
}

function noisyLastStep({ iterations, log2Steps }: Result, { log2Noise }: Precision): string | undefined {
  const isNoise = iterations >= ACOC_STEPS && log2Steps[iterations - 1] < log2Noise;
  if (!isNoise) return undefined;
  return "the last step is rounding noise or 0, so it gives no ACOC; give more digits, or stop sooner";
}

function lowOrder(job: Job, result: Result, claimedOrder: number | undefined): string | undefined {
  const { iterations, log2Steps, log2Size } = result;
  const acoc = acocAt(log2Steps, iterations);
  if (acoc === null || claimedOrder === undefined) return undefined;
  const isAsymptotic = log2Steps[iterations - 2] < Math.min(0, log2Size) + LOG2_ASYMPTOTIC_STEP;
  if (!isAsymptotic || acoc >= CLEARLY_BELOW * claimedOrder) return undefined;
  return `the order is about ${acoc.toFixed(1)}, clearly below the claimed ${claimedOrder}${likelyCause(job, acoc)}`;
}

function likelyCause({ iteration }: Job, acoc: number): string {
  if (acoc < NEARLY_LINEAR) return "; the root may be multiple";
  if (iteration.equations.length === 1 || !hasOneSidedDifference(iteration)) return "";
  return `; the divided difference ${iteration.dividedDifference} is one-sided, so try symmetric`;
}
