// How fast the data grow and oscillate. The data are the source and the boundary values.

import type { Complex } from "../../../numbers/complex.ts";
import { largest } from "../../../numbers/lu.ts";
import { exponentialTerms } from "../../exponential-terms.ts";
import type { Problem } from "../../problem/problem.ts";
import { positionOf } from "../space/neighbours.ts";
import type { Space } from "../space/space.ts";

/** The data of each law are sampled at this many times and rows. */
const WATCHED = { times: 3000, rows: 4 };
/** Steps of the golden ratio's inverse, modulo 1, spread the watched rows evenly and off any symmetry. */
const ROW_SEQUENCE = { start: 0.31, stride: 0.618034 };
/** A second difference below this share of the data's size is rounding. */
const NOISE = 1e-10;
/** Data with more inflections than this are taken to repeat. */
const FEW_INFLECTIONS = 2;
/** The counted frequency is multiplied by a margin, which for data that repeat covers their harmonics. */
const MARGIN = { repeating: 5, otherwise: 1.5 };

/** The rates of the exponentials, if the data are sums of c(x) t^p exp(rate t). */
export function ratesOf({ formulas, conditions, evaluator, interval }: Problem): Complex[] | undefined {
  const lawFormulas = [formulas[0], ...conditions.map(({ formula }) => formula)];
  const tables = lawFormulas.map((formula) => exponentialTerms(formula, evaluator, interval[0]));
  return tables.every((table) => table !== undefined) ? tables.flat().map(({ rate }) => rate) : undefined;
}

/** Estimates the frequency of data without such rates. A sine of frequency ω has ω span / π inflections. */
export function sampledFrequency({ evaluator, interval }: Problem, { laws, nodes }: Space, span: number): number {
  const [from] = interval;
  let inflections = 0;
  for (const { formula, rows } of laws) {
    const dataAt = evaluator.ofVariables(formula);
    if (!evaluator.slots.hasTime(formula)) continue;
    for (let j = 0; j < Math.min(rows.length, WATCHED.rows); j++) {
      const share = (ROW_SEQUENCE.start + j * ROW_SEQUENCE.stride) % 1;
      const position = positionOf(nodes, rows[Math.floor(share * rows.length)]);
      const values = Float64Array.from({ length: WATCHED.times }, (_, k) =>
        dataAt(from + (span * (k + 1)) / WATCHED.times, ...position),
      );
      inflections = Math.max(inflections, countInflections(values));
    }
  }
  if (inflections === 0) return 0;
  const margin = inflections > FEW_INFLECTIONS ? MARGIN.repeating : MARGIN.otherwise;
  return (margin * Math.PI * inflections) / span;
}

/** Counts the changes of sign in the second differences of evenly spaced values. */
function countInflections(values: Float64Array): number {
  const noise = NOISE * largest(values);
  let count = 0;
  let lastBend = 0;
  for (let k = 2; k < values.length; k++) {
    const bend = values[k] - 2 * values[k - 1] + values[k - 2];
    if (!(Math.abs(bend) > noise)) continue;
    if (bend * lastBend < 0) count++;
    lastBend = bend;
  }
  return count;
}
