import { largest } from "../../../numbers/lu.ts";
import { overGamma } from "../../../numbers/special/gamma.ts";
import type { Domain } from "../../problem/domain.ts";
import type { LinearTerm } from "../../problem/linear-terms.ts";
import type { Problem } from "../../problem/problem.ts";
import { evenly, type SolverRun, sizeOf } from "../../solver.ts";
import { brief, SolverError } from "../../solver-error.ts";
import { stehfest } from "../laplace/inversion.ts";
import { lawsOn } from "../space/laws.ts";
import type { Column } from "../space/sites.ts";
import { largestDifference, onNodes } from "../space/space.ts";
import { homotopyTerms } from "./corrections.ts";
import type { Polynomial } from "./polynomial.ts";
import { applyOperator, type Series } from "./series.ts";

/** The cells of the grid on which the solution is given. */
const OUTPUT_CELLS = 50;
const USUAL_STEHFEST_COUNT = 16;
/** An error above this share of the solution's size gets a warning. */
const TOLERANCE = 1e-3;

/** The factor by which the inversion of the Laplace transform of t^exponent is off. */
type Gain = (exponent: number) => number;

/** Summing the series as it stands inverts its transform exactly. */
const EXACT: Gain = () => 1;

/** Sums the homotopy series with n corrections at each point of a grid, after Javidi and Ahmad. */
export function byHomotopy(problem: Problem, polynomial: Polynomial, lead: LinearTerm): SolverRun {
  const { scene, times, interval } = problem;
  const [ends] = (problem.space as Domain).box;
  const points = evenly(ends, OUTPUT_CELLS);
  const usesStehfest = scene.settings?.inversion === "stehfest";
  const gain = usesStehfest ? stehfestGain(scene.contour ?? USUAL_STEHFEST_COUNT) : EXACT;

  return async (n, pause, { onProgress }) => {
    const termsByPoint: Series[][] = [];
    for (const [k, x] of points.entries()) {
      await pause();
      onProgress?.(k / points.length);
      termsByPoint.push(homotopyTerms(problem, polynomial, lead, x, n));
    }
    const partialSums = (corrections: number, gainOf: Gain): Float64Array[] =>
      times.map((time) =>
        Float64Array.from(termsByPoint, (terms) => sumAt(terms.slice(0, corrections + 1), time - interval[0], gainOf)),
      );
    const values = partialSums(n, gain);
    const broken = points.find((_, k) => values.some((row) => !Number.isFinite(row[k])));
    if (broken !== undefined)
      throw new SolverError(`the series has no finite value at x = ${brief(broken)}; lower n, or use another solver`);

    const withoutLast = partialSums(n - 1, gain);
    const warnings = warningsOf(sizeOf(values), {
      boundary: boundaryMiss(problem, points, termsByPoint, gain),
      lastTerm: largestDifference(values, withoutLast),
      inversion: largestDifference(values, partialSums(n, EXACT)),
    });
    return { ...onNodes([points], values), check: { by: "the last term", values: withoutLast }, warnings };
  };
}

/** Stehfest's rule at t = 1, applied to the transform Γ(q + 1) / s^(q + 1) of t^q. The paper inverts in this way. */
function stehfestGain(count: number): Gain {
  const quadrature = stehfest(count)(1, 0);
  return (exponent) => {
    const sum = quadrature.reduce((total, { point, weight }) => total + weight.re * point.re ** (-exponent - 1), 0);
    return sum / overGamma(exponent + 1);
  };
}

/** The sum of some series at their own x, and at a time that is counted from the start. */
function sumAt(terms: readonly Series[], time: number, gainOf: Gain): number {
  let sum = 0;
  for (const series of terms) {
    for (const [exponent, [value]] of series) sum += value * gainOf(exponent) * time ** exponent;
  }
  return sum;
}

/** The largest residual of the boundary conditions, which never enter the series. */
function boundaryMiss(problem: Problem, points: Float64Array, termsByPoint: readonly Series[][], gain: Gain): number {
  if (problem.conditions.length === 0) return 0;
  const ends = [
    { point: 0, outwards: -1 },
    { point: points.length - 1, outwards: 1 },
  ];
  const { conditions } = lawsOn(problem, {
    nodes: [Float64Array.from(ends, ({ point }) => points[point])],
    normals: ends.map(({ outwards }) => [outwards]),
  });
  const termAt = (term: LinearTerm, row: number, time: number): number => {
    const { point, outwards } = ends[row];
    const applied = termsByPoint[point].map((series) => applyOperator(term, series));
    const sign = term.space === "n" ? outwards : 1;
    return sign * sumAt(applied, time - problem.interval[0], gain);
  };
  const residuals: number[] = [];
  for (const { terms, rows, sites, formula } of conditions) {
    const residualOf = sites.compile(formula);
    for (const time of problem.times) {
      const columns: Column[] = [time];
      for (const term of terms) columns[term.slot] = Float64Array.from(rows, (row) => termAt(term, row, time));
      residuals.push(...residualOf(columns));
    }
  }
  return largest(residuals);
}

function warningsOf(size: number, errors: { boundary: number; lastTerm: number; inversion: number }): string[] {
  const tolerance = TOLERANCE * size;
  const warnings: string[] = [];
  if (!(errors.boundary <= tolerance))
    warnings.push(
      `the series ignores the boundary data, and misses them by ${brief(errors.boundary, 2)}, so it does not solve this problem; use auto`,
    );
  if (errors.lastTerm > tolerance)
    warnings.push(
      `the last term of the series has the size ${brief(errors.lastTerm, 2)}; raise n, or if that grows, use auto`,
    );
  if (errors.inversion > tolerance)
    warnings.push(
      `Stehfest's rule is ${brief(errors.inversion, 2)} from the sum of the series; remove inversion from settings`,
    );
  return warnings;
}
