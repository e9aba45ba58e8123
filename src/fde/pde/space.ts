import type { Expr } from "../../language/expression.ts";
import { addMultiple } from "../../numbers/least-squares.ts";
import { type Pattern, patternOf } from "../../numbers/sparse/matrix.ts";
import type { Pause } from "../../pause.ts";
import type { Domain } from "../problem/domain.ts";
import type { Problem } from "../problem/problem.ts";
import { AXES } from "../problem/slots.ts";
import type { Computed } from "../solver.ts";
import { brief } from "../solver-error.ts";
import { cloudOf } from "./cloud.ts";
import { finiteOn, type Law, lawsOn, sitesAt } from "./laws.ts";
import type { Nodes } from "./neighbours.ts";
import { interpolation, Stencils } from "./stencils.ts";

/** A discretisation: as many coefficients as rows, and for each derivative a matrix from the one to the other. */
export interface Space {
  /** Of the rows. */
  readonly nodes: Nodes;
  readonly laws: readonly Law[];
  readonly pattern: Pattern;
  /** On the pattern, by the letters of the terms, and "" for the value. */
  readonly weights: ReadonlyMap<string, Float64Array>;
  readonly warnings: readonly string[];
  coefficientsOf(profile: Expr): Float64Array;
  /** From the coefficients at each wanted time. */
  solution(coefficients: readonly Float64Array[]): Omit<Computed, "warnings">;
}

export type Discretise = (problem: Problem, n: number, pause: Pause) => Promise<Space>;

export const onNodes = (
  nodes: Nodes,
  values: readonly Float64Array[],
  level?: Domain["level"],
): Omit<Computed, "warnings"> => ({
  ...{ points: nodes[0], across: nodes.slice(1), values },
  at: interpolation(nodes, values, level),
});

/** Beyond this, rounding is as large as the weights. */
const ILL_CONDITIONED = 1e15;

/** Local radial basis functions: a derivative at a node is a weighted sum of the values around it. */
export const rbfSpace: Discretise = async (problem, n, pause) => {
  const { settings = {} } = problem.scene;
  const cloud = cloudOf(problem.space as Domain, n);
  const [{ nodes }, { all: laws, normals }] = [cloud, lawsOn(problem, cloud)];
  const stencils = new Stencils(nodes, settings, problem.space?.level);
  const members = normals.map((_, row): readonly number[] => [row]);
  const rowsOf = new Map<string, Float64Array[]>();
  for (const { terms, rows } of laws) {
    const wanted = [...new Set(terms.map(({ space }) => space))].filter(Boolean);
    for (const row of wanted.length > 0 ? rows : []) {
      await pause();
      const { fit, members: own } = stencils.around(row);
      members[row] = own;
      const along = (normals[row] ?? []).map(
        (part, axis): Float64Array => fit.weights(AXES[axis]).map((weight) => part * weight),
      );
      for (const letters of wanted) {
        const list = rowsOf.get(letters) ?? [];
        list[row] = letters === "n" ? along.reduce((sum, part) => addMultiple(sum, 1, part)) : fit.weights(letters);
        rowsOf.set(letters, list);
      }
    }
  }
  const pattern = patternOf(members);
  rowsOf.set(
    "",
    members.map((own, row) => Float64Array.from(own, (member) => Number(member === row))),
  );
  const packed = (list: readonly Float64Array[]): Float64Array => {
    const values = new Float64Array(pattern.columns.length);
    for (const row of list.keys()) values.set(list[row] ?? [], pattern.starts[row]);
    return values;
  };
  const warnings = [
    stencils.condition > ILL_CONDITIONED &&
      `the stencils are ill-conditioned (${brief(stencils.condition, 2).toExponential()}), so rounding may spoil their weights; raise shape in settings, or remove it`,
    settings.degree === "none" &&
      "without a polynomial the error stops falling as n grows, and may be larger than estimated; remove degree from settings",
  ].filter((warning) => warning !== false);
  return {
    ...{ nodes, laws, pattern, warnings },
    weights: new Map([...rowsOf].map(([letters, list]) => [letters, packed(list)])),
    coefficientsOf: (profile) =>
      finiteOn(nodes, undefined, sitesAt(problem, nodes).compile(profile)([problem.interval[0]]), "initial"),
    solution: (coefficients) => onNodes(nodes, coefficients, problem.space?.level),
  };
};

/** Adds a term's weights on a law's rows to a matrix, each row times its factor. */
export function addRows(
  target: Float64Array,
  { pattern: { starts }, weights }: Space,
  { rows }: Law,
  letters: string,
  factors: Float64Array,
  scale = 1,
): void {
  const own = weights.get(letters) as Float64Array;
  for (let j = 0; j < rows.length; j++)
    for (let k = starts[rows[j]]; k < starts[rows[j] + 1]; k++) target[k] += scale * factors[j] * own[k];
}

export function scatter(target: Float64Array, { rows }: Law, values: Float64Array): Float64Array {
  for (let j = 0; j < rows.length; j++) target[rows[j]] = values[j];
  return target;
}
