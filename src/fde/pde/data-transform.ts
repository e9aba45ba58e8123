import { add, type Complex, complex, div, exp, log, mul, ONE, scale, sub } from "../../numbers/complex.ts";
import { caputoQuadrature } from "../../numbers/gauss-jacobi.ts";
import { dot, LeastSquares } from "../../numbers/least-squares.ts";
import { largest } from "../../numbers/lu.ts";
import { addReal } from "../../numbers/sparse/matrix.ts";
import { overGamma } from "../../numbers/special/gamma.ts";
import type { Pause } from "../../pause.ts";
import { exponentialTerms, formulaOf } from "../exponential-terms.ts";
import type { Problem } from "../problem/problem.ts";
import { finiteOn } from "./laws.ts";
import { positionOf } from "./neighbours.ts";
import { type Space, scatter } from "./space.ts";

// The Laplace transform of the source and the boundary values: of each law's formula with its terms at 0.

/** Complex, for each row. */
export type DataTransform = (s: Complex) => Float64Array;

function sumOf(parts: readonly { values: Float64Array; at: (s: Complex) => Complex }[], size: number): DataTransform {
  return (s) =>
    parts.reduce<Float64Array>((sum, { values, at }) => addReal(sum, at(s), values), new Float64Array(2 * size));
}

/** The rates of the exponentials, if the data are sums of c(x) t^p exp(rate t). */
export function ratesOf({ formulas, conditions, evaluator, interval }: Problem): Complex[] | undefined {
  const tables = [formulas[0], ...conditions.map(({ formula }) => formula)].map((formula) =>
    exponentialTerms(formula, evaluator, interval[0]),
  );
  return tables.every((table) => table !== undefined) ? tables.flat().map(({ rate }) => rate) : undefined;
}

/** Exact, for data that have such rates. */
export function tabledData({ evaluator, interval }: Problem, { laws, nodes }: Space): DataTransform {
  const size = nodes[0].length;
  const parts = laws.flatMap((law) =>
    (exponentialTerms(law.formula, evaluator, interval[0]) ?? []).map(({ shape, factor, power, rate }) => ({
      values: scatter(
        new Float64Array(size),
        law,
        finiteOn(nodes, law.rows, law.sites.compile(formulaOf(shape))([]), "the problem"),
      ),
      at: (s: Complex) => mul(scale(factor, 1 / overGamma(power + 1)), exp(scale(log(sub(s, rate)), -power - 1))),
    })),
  );
  return sumOf(parts, size);
}

/** Of data that repeat. */
const HARMONICS = 5;
const WATCHED = { times: 3000, rows: 4 };

/** Of data without rates: from the inflections at a few rows, with a margin. */
export function frequencyOf({ evaluator, interval: [from] }: Problem, { laws, nodes }: Space, span: number): number {
  const counts = laws.flatMap(({ formula, rows }) => {
    const at = evaluator.ofVariables(formula);
    return Array.from(
      { length: evaluator.slots.hasTime(formula) ? Math.min(rows.length, WATCHED.rows) : 0 },
      (_, j) => {
        const position = positionOf(nodes, rows[Math.floor(((0.31 + j * 0.618034) % 1) * rows.length)]);
        const values = Float64Array.from({ length: WATCHED.times }, (_, k) =>
          at(from + (span * (k + 1)) / WATCHED.times, ...position),
        );
        const noise = 1e-10 * largest(values);
        const bends = values
          .subarray(2)
          .map((value, k) => value - 2 * values[k + 1] + values[k])
          .filter((bend) => Math.abs(bend) > noise);
        return bends.filter((bend, k) => bend * bends[k - 1] < 0).length;
      },
    );
  });
  return ((largest(counts) > 2 ? HARMONICS : 1.5) * Math.PI * largest(counts)) / span || 0;
}

/** At times since the start. */
async function samplesOf(
  { interval }: Problem,
  { laws, nodes }: Space,
  times: readonly number[],
  pause: Pause,
): Promise<Float64Array[]> {
  const compiled = laws.map(({ sites, formula }) => sites.compile(formula));
  const samples: Float64Array[] = [];
  for (const time of times) {
    await pause();
    samples.push(
      laws.reduce<Float64Array>(
        (all, law, k) => scatter(all, law, compiled[k]([interval[0] + time])),
        new Float64Array(nodes[0].length),
      ),
    );
  }
  return samples;
}

/** In shares of the time, and in their inverse. */
const FIT = {
  times: [
    ...Array.from({ length: 100 }, (_, k) => 10 ** (-7 + (5 * k) / 99)),
    ...Array.from({ length: 200 }, (_, k) => 0.01 + 0.99 * Math.sin((k * Math.PI) / 398) ** 2),
  ],
  rates: [0, ...Array.from({ length: 62 }, (_, k) => 0.25 * 1.25 ** k)],
  price: 1e-11,
  accepted: 1e-5,
};

/** Of a sum of falling exponentials that matches the data up to the time, if there is one. It suits contours to the left. */
export async function fittedData(
  problem: Problem,
  space: Space,
  time: number,
  pause: Pause,
): Promise<DataTransform | undefined> {
  const samples = await samplesOf(
    problem,
    space,
    FIT.times.map((share) => share * time),
    pause,
  );
  const fit = LeastSquares.damped(
    FIT.rates.map((rate) => Float64Array.from(FIT.times, (share) => Math.sqrt(share) * Math.exp(-rate * share))),
    FIT.price,
  );
  const size = samples[0].length;
  const parts = FIT.rates.map((rate) => ({
    values: new Float64Array(size),
    at: (s: Complex) => div(ONE, add(s, complex(rate / time))),
  }));
  for (const { rows } of space.laws) {
    let [worst, longest] = [0, 0];
    for (const row of rows) {
      await pause();
      const weighted = Float64Array.from(FIT.times, (share, k) => Math.sqrt(share) * samples[k][row]);
      const { values, miss } = fit.solve(weighted);
      for (const [k, value] of values.entries()) parts[k].values[row] = value;
      [worst, longest] = [Math.max(worst, miss), Math.max(longest, Math.sqrt(dot(weighted, weighted)))];
    }
    if (!(worst <= FIT.accepted * longest)) return undefined;
  }
  return sumOf(parts, size);
}

const PANELS = { even: 32, graded: 30, nodes: 16 };

/** The integral up to twice the time, which suits only so many points on a vertical line. Nothing if the data end before that. */
export async function integratedData(
  problem: Problem,
  space: Space,
  time: number,
  points: number,
  pause: Pause,
): Promise<DataTransform | undefined> {
  const panels = Math.max(PANELS.even, Math.ceil(points / 2));
  const ends = [
    ...Array.from({ length: PANELS.graded }, (_, k) => 4 ** (k - PANELS.graded)),
    ...Array.from({ length: panels }, (_, k) => k + 1),
  ].map((end) => (2 * time * end) / panels);
  const { nodes, weights } = caputoQuadrature(0, PANELS.nodes);
  const rule = ends
    .flatMap((end, k) => {
      const from = ends[k - 1] ?? 0;
      return nodes.map((node, j) => ({ at: from + (end - from) * node, weight: (end - from) * weights[j] }));
    })
    .filter(({ at }) => problem.interval[0] + at > problem.interval[0]);
  const samples = await samplesOf(
    problem,
    space,
    rule.map(({ at }) => at),
    pause,
  );
  if (!samples.every((values) => values.every(Number.isFinite))) return undefined;
  return sumOf(
    rule.map(({ at, weight }, k) => ({ values: samples[k], at: (s: Complex) => scale(exp(scale(s, -at)), weight) })),
    samples[0].length,
  );
}
