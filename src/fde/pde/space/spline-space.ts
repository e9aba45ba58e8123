import { asComplex, multiplyReal, patternOf, realParts } from "../../../numbers/sparse/matrix.ts";
import { sparseSolver } from "../../../numbers/sparse/solve.ts";
import type { Domain } from "../../problem/domain.ts";
import type { Problem } from "../../problem/problem.ts";
import { evenly } from "../../solver.ts";
import { finiteOn, lawsOn } from "./laws.ts";
import { onNodes, type Space } from "./space.ts";

/** The weights of f(x), f(x + h), ..., f(x + 4h) in the one-sided difference of order 4 for h f'(x). */
const ONE_SIDED_SLOPE = [-25 / 12, 4, -3, 4 / 3, -1 / 4];

/**
 * Extended cubic B-splines, after Akram and others, Fractal and Fractional 5(3), 85 (2021). With n cells of length h,
 * u = sum_i c_i B_i has n + 3 coefficients. At knot i, the weights of (c_(i-1), c_i, c_(i+1)) are
 *
 *     in u:  (4 - ρ, 16 + 2ρ, 4 - ρ) / 24,    in u_x:  (-1, 0, 1) / 2h,    in u_xx:  (2 + ρ) (1, -2, 1) / 2h².
 *
 * The equation is imposed at all n + 1 knots. The first and the last row repeat the end knots, for their conditions.
 */
export async function splineSpace(problem: Problem, n: number): Promise<Space> {
  const [ends] = (problem.space as Domain).box;
  const [from, to] = ends;
  const [startTime] = problem.interval;
  const { rho = 0 } = problem.scene.settings ?? {};
  const h = (to - from) / n;
  const knots = evenly(ends, n);

  // Each row has a knot, and an outward direction that is 0 where the equation holds.
  const rows = [
    { knot: 0, outwards: -1 },
    ...Array.from(knots, (_, knot) => ({ knot, outwards: 0 })),
    { knot: n, outwards: 1 },
  ];
  const nodes = [Float64Array.of(from, ...knots, to)];
  const normals = rows.map(({ outwards }) => (outwards === 0 ? undefined : [outwards]));
  const pattern = patternOf(rows.map(({ knot }) => [knot, knot + 1, knot + 2]));
  const matrixOf = (weightsOf: (outwards: number) => number[]): Float64Array =>
    Float64Array.from(rows.flatMap(({ outwards }) => weightsOf(outwards)));

  const value = [4 - rho, 16 + 2 * rho, 4 - rho].map((weight) => weight / 24);
  const slope = [-0.5 / h, 0, 0.5 / h];
  const curvature = [1, -2, 1].map((weight) => (weight * (2 + rho)) / (2 * h * h));
  const valueMatrix = matrixOf(() => value);
  const { equation, conditions } = lawsOn(problem, { nodes, normals });
  return {
    nodes,
    pattern,
    laws: [equation, ...conditions],
    weights: new Map([
      ["", valueMatrix],
      ["x", matrixOf(() => slope)],
      ["n", matrixOf((outwards) => slope.map((weight) => outwards * weight))],
      ["xx", matrixOf(() => curvature)],
    ]),
    warnings: warningsOf(rho),
    // The spline has the profile's values at the knots, and its slopes at the ends.
    coefficientsOf(profile) {
      const ofTimeAndX = problem.evaluator.ofVariables(profile);
      const profileAt = (x: number): number => ofTimeAndX(startTime, x);
      const given = nodes[0].map((x, row) => {
        const { outwards } = rows[row];
        return outwards === 0 ? profileAt(x) : oneSidedSlope(profileAt, x, (-outwards * h) / 4);
      });
      const matrix = matrixOf((outwards) => (outwards === 0 ? value : slope));
      const solve = sparseSolver({ ...pattern, values: asComplex(matrix) });
      const right = asComplex(finiteOn(nodes, undefined, given, "initial"));
      return realParts(solve(right) as Float64Array);
    },
    solution(coefficientsByTime) {
      const atRows = coefficientsByTime.map((coefficients) => multiplyReal(pattern, valueMatrix, coefficients));
      const atKnots = atRows.map((values) => values.filter((_, row) => rows[row].outwards === 0));
      return onNodes([knots], atKnots);
    },
  };
}

const oneSidedSlope = (f: (x: number) => number, x: number, step: number): number =>
  ONE_SIDED_SLOPE.reduce((sum, weight, k) => sum + weight * f(x + k * step), 0) / step;

function warningsOf(rho: number): string[] {
  if (rho === 0) return [];
  return [
    `with rho = ${rho} these splines solve another equation, whose second derivative is ${1 + rho / 2} times as large; remove rho`,
  ];
}
