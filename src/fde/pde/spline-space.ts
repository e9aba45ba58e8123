import { asComplex, multiplyReal, patternOf, realParts } from "../../numbers/sparse/matrix.ts";
import { sparseSolver } from "../../numbers/sparse/solve.ts";
import type { Domain } from "../problem/domain.ts";
import { evenly } from "../solver.ts";
import { finiteOn, lawsOn } from "./laws.ts";
import { type Discretise, onNodes } from "./space.ts";

/** Of a one-sided difference of order 4. */
const END_SLOPE = [-25 / 12, 4, -3, 4 / 3, -1 / 4];

/** Extended cubic B-splines (Akram and others, Fractal and Fractional 5(3), 85, 2021). Each end has two rows: its condition, and the equation. */
export const splineSpace: Discretise = async (problem, n) => {
  const [[from, to]] = (problem.space as Domain).box;
  const { rho = 0 } = problem.scene.settings ?? {};
  const [knots, h] = [evenly([from, to], n), (to - from) / n];
  const nodes = [Float64Array.of(from, ...knots, to)];
  const normals = Array.from(nodes[0], (_, row) => (row === 0 ? [-1] : row === n + 2 ? [1] : undefined));
  const pattern = patternOf(normals.map((_, row) => [0, 1, 2].map((k) => Math.min(n, Math.max(0, row - 1)) + k)));
  const [value, slope] = [[4 - rho, 16 + 2 * rho, 4 - rho].map((part) => part / 24), [-0.5 / h, 0, 0.5 / h]];
  const matrixOf = (rowOf: (normal: number) => number[]): Float64Array =>
    Float64Array.from(normals.flatMap((normal) => rowOf(normal?.[0] ?? 0)));
  const values = matrixOf(() => value);
  return {
    ...{ nodes, pattern, laws: lawsOn(problem, { nodes, normals }).all },
    weights: new Map([
      ["", values],
      ["x", matrixOf(() => slope)],
      ["n", matrixOf((normal) => slope.map((part) => normal * part))],
      ["xx", matrixOf(() => [1, -2, 1].map((part) => (part * (2 + rho)) / (2 * h * h)))],
    ]),
    warnings: rho
      ? [
          `with rho = ${rho} these splines solve another equation, whose second derivative is ${1 + rho / 2} times as large; remove rho`,
        ]
      : [],
    coefficientsOf(profile) {
      const at = problem.evaluator.ofVariables(profile);
      const slopeAt = (end: number, step: number): number =>
        END_SLOPE.reduce((sum, weight, k) => sum + weight * at(problem.interval[0], end + k * step), 0) / step;
      const given = nodes[0].map((x, row) =>
        normals[row] ? slopeAt(x, (-normals[row][0] * h) / 4) : at(problem.interval[0], x),
      );
      const solve = sparseSolver({ ...pattern, values: asComplex(matrixOf((normal) => (normal ? slope : value))) });
      return realParts(solve(asComplex(finiteOn(nodes, undefined, given, "initial"))) as Float64Array);
    },
    solution: (coefficients) =>
      onNodes(
        [knots],
        coefficients.map((own) => multiplyReal(pattern, values, own).slice(1, -1)),
      ),
  };
};
