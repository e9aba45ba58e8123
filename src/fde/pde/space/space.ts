import type { Expr } from "../../../language/expression.ts";
import type { Pattern } from "../../../numbers/sparse/matrix.ts";
import type { Pause } from "../../../pause.ts";
import type { Domain } from "../../problem/domain.ts";
import type { Problem } from "../../problem/problem.ts";
import { type Computed, sizeOf } from "../../solver.ts";
import { interpolation } from "./interpolation.ts";
import type { Law } from "./laws.ts";
import type { Nodes } from "./neighbours.ts";

/** A solution at the wanted times. */
export type Tabulated = Omit<Computed, "warnings">;

/**
 * A discretisation of space. A function is a vector of coefficients. Each derivative is a square sparse matrix, which
 * takes the coefficients to that derivative's value at each row. One law is imposed at each row.
 */
export interface Space {
  /** The position of each row. */
  readonly nodes: Nodes;
  /** The equation comes first, and then the boundary conditions. */
  readonly laws: readonly Law[];
  /** All the matrices have this pattern. */
  readonly pattern: Pattern;
  /** The entries of each derivative's matrix, by its letters: "xx", "n" for the normal one, and "" for the value. */
  readonly weights: ReadonlyMap<string, Float64Array>;
  readonly warnings: readonly string[];
  coefficientsOf(profile: Expr): Float64Array;
  /** The solution that has these coefficients at the wanted times. */
  solution(coefficients: readonly Float64Array[]): Tabulated;
}

export type Discretise = (problem: Problem, n: number, pause: Pause) => Promise<Space>;

/** The solution that has these values at the nodes, one row for each wanted time. */
export function onNodes(nodes: Nodes, values: readonly Float64Array[], level?: Domain["level"]): Tabulated {
  const [points, ...across] = nodes;
  return { points, across, values, at: interpolation(nodes, values, level) };
}

/** The largest difference between two solutions' values at the same times and nodes. */
export const largestDifference = (a: Tabulated["values"], b: Tabulated["values"]): number =>
  sizeOf(a.map((row, k) => row.map((value, i) => value - b[k][i])));

/** Adds scale diag(factors) D to a matrix on the rows of a law, where D is the derivative with these letters. */
export function addRows(
  target: Float64Array,
  space: Space,
  { rows }: Law,
  letters: string,
  factors: Float64Array,
  scale = 1,
): void {
  const { starts } = space.pattern;
  const weights = space.weights.get(letters) as Float64Array;
  for (let j = 0; j < rows.length; j++) {
    for (let k = starts[rows[j]]; k < starts[rows[j] + 1]; k++) target[k] += scale * factors[j] * weights[k];
  }
}

/** Writes the values at a law's rows into a vector of all rows. */
export function scatter(target: Float64Array, { rows }: Law, values: Float64Array): Float64Array {
  for (let j = 0; j < rows.length; j++) target[rows[j]] = values[j];
  return target;
}
