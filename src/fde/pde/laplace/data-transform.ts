// Three ways to the Laplace transform F of the data f, which are each law's formula with its terms set to 0: from a
// table, from a fit by exponentials, and by quadrature. The solution at a time depends only on the data before it, so
// the last two may change the data afterwards. All times here are counted from the start.

import { add, type Complex, complex, div, exp, log, mul, ONE, scale, sub } from "../../../numbers/complex.ts";
import { caputoQuadrature } from "../../../numbers/gauss-jacobi.ts";
import { dot, LeastSquares } from "../../../numbers/least-squares.ts";
import { addReal } from "../../../numbers/sparse/matrix.ts";
import { overGamma } from "../../../numbers/special/gamma.ts";
import type { Pause } from "../../../pause.ts";
import { exponentialTerms, formulaOf } from "../../exponential-terms.ts";
import type { Problem } from "../../problem/problem.ts";
import { finiteOn } from "../space/laws.ts";
import { type Space, scatter } from "../space/space.ts";

/** Gives F(s), a complex value for each row. */
export type DataTransform = (s: Complex) => Float64Array;

/** A term c(x) g(s) of a transform. */
interface SeparableTerm {
  readonly atRows: Float64Array;
  readonly factorAt: (s: Complex) => Complex;
}

function sumOf(terms: readonly SeparableTerm[], { nodes }: Space): DataTransform {
  return (s) => {
    const sum = new Float64Array(2 * nodes[0].length);
    for (const { atRows, factorAt } of terms) addReal(sum, factorAt(s), atRows);
    return sum;
  };
}

/** The exact transform of sums of c(x) t^p exp(λ t), which is the sum of c(x) Γ(p + 1) / (s - λ)^(p + 1). */
export function tabledData({ evaluator, interval }: Problem, space: Space): DataTransform {
  const { laws, nodes } = space;
  const terms: SeparableTerm[] = [];
  for (const law of laws) {
    for (const { shape, factor, power, rate } of exponentialTerms(law.formula, evaluator, interval[0]) ?? []) {
      const values = finiteOn(nodes, law.rows, law.sites.compile(formulaOf(shape))([]), "the problem");
      const numerator = scale(factor, 1 / overGamma(power + 1));
      terms.push({
        atRows: scatter(new Float64Array(nodes[0].length), law, values),
        factorAt: (s) => mul(numerator, exp(scale(log(sub(s, rate)), -power - 1))),
      });
    }
  }
  return sumOf(terms, space);
}

/** The data at all rows, for each of some times. */
async function samplesOf(
  { interval }: Problem,
  { laws, nodes }: Space,
  times: readonly number[],
  pause: Pause,
): Promise<Float64Array[]> {
  const formulas = laws.map(({ sites, formula }) => sites.compile(formula));
  const samples: Float64Array[] = [];
  for (const time of times) {
    await pause();
    const sample = new Float64Array(nodes[0].length);
    for (const [k, law] of laws.entries()) scatter(sample, law, formulas[k]([interval[0] + time]));
    samples.push(sample);
  }
  return samples;
}

/** The fit samples at these shares of the time. The first crowd towards the start, where data may be like t^0.3. */
const FIT_SHARES = [
  // These rise geometrically from 1e-7 to 0.01.
  ...Array.from({ length: 100 }, (_, k) => 10 ** (-7 + (5 * k) / 99)),
  // These are 0.01 + 0.99 sin(v)², for even steps of v from 0 to π/2.
  ...Array.from({ length: 200 }, (_, k) => 0.01 + 0.99 * Math.sin((k * Math.PI) / 398) ** 2),
];
/** The rates of decay λ_j of the fit's exponentials, multiplied by the time. */
const FIT_RATES = [0, ...Array.from({ length: 62 }, (_, k) => 0.25 * 1.25 ** k)];
/** The price on the size of the coefficients, since the exponentials are nearly dependent. */
const FIT_DAMPING = 1e-11;
/** A fit may miss a law's data by this share of their size. */
const FIT_TOLERANCE = 1e-5;

/**
 * Fits f(x, t) ≈ sum_j c_j(x) exp(-λ_j t) up to a time, by least squares with the weight √t, and gives
 * F(s) = sum_j c_j(x) / (s + λ_j). That holds in the left half plane too, so it suits contours. It gives nothing if the
 * fit is poor, as for data that oscillate or have a kink.
 */
export async function fittedData(
  problem: Problem,
  space: Space,
  time: number,
  pause: Pause,
): Promise<DataTransform | undefined> {
  const sampleTimes = FIT_SHARES.map((share) => share * time);
  const samples = await samplesOf(problem, space, sampleTimes, pause);
  const exponentials = FIT_RATES.map((rate) =>
    Float64Array.from(FIT_SHARES, (share) => Math.sqrt(share) * Math.exp(-rate * share)),
  );
  const fit = LeastSquares.damped(exponentials, FIT_DAMPING);
  const terms = FIT_RATES.map((rate) => ({
    atRows: new Float64Array(space.nodes[0].length),
    factorAt: (s: Complex) => div(ONE, add(s, complex(rate / time))),
  }));
  for (const { rows } of space.laws) {
    let largestMiss = 0;
    let largestNorm = 0;
    for (const row of rows) {
      await pause();
      const weighted = Float64Array.from(FIT_SHARES, (share, k) => Math.sqrt(share) * samples[k][row]);
      const { values: coefficients, miss } = fit.solve(weighted);
      for (const [j, coefficient] of coefficients.entries()) terms[j].atRows[row] = coefficient;
      largestMiss = Math.max(largestMiss, miss);
      largestNorm = Math.max(largestNorm, Math.sqrt(dot(weighted, weighted)));
    }
    if (!(largestMiss <= FIT_TOLERANCE * largestNorm)) return undefined;
  }
  return sumOf(terms, space);
}

const LEAST_PANELS = 32;
/** The first panel is cut this many times at a quarter of its length, for data that are not smooth at the start. */
const GRADED_CUTS = 30;
const NODES_PER_PANEL = 16;

/**
 * F(s) ≈ the integral of exp(-s t) f(x, t) up to twice the time. That suits only Euler's rule, whose points lie on a
 * vertical line, and only as many of them as `points`. It gives nothing if the data are not finite that far.
 */
export async function integratedData(
  problem: Problem,
  space: Space,
  time: number,
  points: number,
  pause: Pause,
): Promise<DataTransform | undefined> {
  const [from] = problem.interval;
  const panels = Math.max(LEAST_PANELS, Math.ceil(points / 2));
  // A node that rounds to the start is left out, since the data may be singular there.
  const nodes = gradedGauss(2 * time, panels).filter(({ at }) => from + at > from);
  const sampleTimes = nodes.map(({ at }) => at);
  const samples = await samplesOf(problem, space, sampleTimes, pause);
  if (!samples.every((values) => values.every(Number.isFinite))) return undefined;
  const terms = nodes.map(({ at, weight }, k) => ({
    atRows: samples[k],
    factorAt: (s: Complex) => scale(exp(scale(s, -at)), weight),
  }));
  return sumOf(terms, space);
}

/** Gauss and Legendre's rule on each of some equal panels from 0 to `length`, of which the first is graded. */
function gradedGauss(length: number, panels: number): { at: number; weight: number }[] {
  const endsInPanels = [
    ...Array.from({ length: GRADED_CUTS }, (_, k) => 4 ** (k - GRADED_CUTS)),
    ...Array.from({ length: panels }, (_, k) => k + 1),
  ];
  const ends = endsInPanels.map((end) => (length * end) / panels);
  const { nodes, weights } = caputoQuadrature(0, NODES_PER_PANEL);
  return ends.flatMap((end, k) => {
    const start = k === 0 ? 0 : ends[k - 1];
    return nodes.map((node, j) => ({ at: start + (end - start) * node, weight: (end - start) * weights[j] }));
  });
}
