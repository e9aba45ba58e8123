import type { Expr } from "../../language/expression.ts";
import type { Condition } from "../problem/conditions.ts";
import { type Domain, isOnSide, type Position } from "../problem/domain.ts";
import { type LinearTerm, termsWithCoefficients } from "../problem/linear-terms.ts";
import type { Problem } from "../problem/problem.ts";
import { NORMAL, SPACE } from "../problem/slots.ts";
import { brief, SolverError } from "../solver-error.ts";
import type { Cloud } from "./cloud.ts";
import { type Nodes, positionOf } from "./neighbours.ts";
import { type Column, Sites } from "./sites.ts";

/** The equation or a boundary condition, with the rows of a cloud at which it is imposed. */
export interface Law {
  readonly formula: Expr;
  readonly terms: readonly LinearTerm[];
  readonly rows: readonly number[];
  readonly sites: Sites;
}

export interface Laws {
  /** The equation comes first. */
  readonly all: readonly Law[];
  readonly normals: Cloud["normals"];
}

const isDirichlet = ({ terms }: Condition): boolean => terms.every(({ space }) => !space);

export function sitesAt(
  { evaluator }: Problem,
  nodes: Nodes,
  rows: readonly number[] = [...nodes[0].keys()],
  normals: Cloud["normals"] = [],
): Sites {
  const fixed: Column[] = [];
  for (const [axis, parts] of nodes.entries()) {
    fixed[SPACE + axis] = Float64Array.from(rows, (row) => parts[row]);
    fixed[NORMAL + axis] = Float64Array.from(rows, (row) => normals[row]?.[axis] ?? 0);
  }
  return new Sites(evaluator, fixed, rows.length);
}

export function lawsOn(problem: Problem, cloud: Cloud): Laws {
  const { formulas, conditions, evaluator } = problem;
  const chosen = cloud.normals.map(
    (normal, row) => normal && conditionAt(problem, positionOf(cloud.nodes, row), normal),
  );
  const normals = chosen.map((one) => one?.normal);
  const lawOf = (formula: Expr, condition?: Condition): Law => {
    const rows = [...chosen.keys()].filter((row) => chosen[row]?.condition === condition);
    return {
      formula,
      rows,
      terms: termsWithCoefficients(evaluator.slots, formula),
      sites: sitesAt(problem, cloud.nodes, rows, normals),
    };
  };
  const onBoundary = conditions.map((condition) => lawOf(condition.formula, condition));
  const idle = conditions.find(
    ({ terms: [{ at }] }, k) => (at !== undefined || !problem.space?.isBox) && onBoundary[k].rows.length === 0,
  );
  if (idle)
    throw new SolverError(
      `no boundary node lies where ${idle.place.source.text.trim()} holds; check where that is, or raise n`,
    );
  return { all: [lawOf(formulas[0]), ...onBoundary], normals };
}

/** Where sides meet, a given value wins. */
function conditionAt(
  { conditions, space }: Problem,
  position: Position,
  normal: Position,
): { condition: Condition; normal: Position } {
  const domain = space as Domain;
  const onSides = conditions.filter(
    ({ terms: [{ at, axis = 0 }] }) => at !== undefined && isOnSide(domain, axis, at, position[axis]),
  );
  const sides = domain.box.filter((ends, axis) => ends.includes(position[axis])).length;
  const general =
    onSides.length < Math.max(1, sides) ? conditions.filter(({ terms: [{ at }] }) => at === undefined) : [];
  const condition = [...onSides, ...general].find(isDirichlet) ?? onSides[0] ?? general[0];
  const [{ at, axis = 0 }] = condition.terms;
  const end = domain.box[axis].findIndex((one) => at !== undefined && isOnSide(domain, axis, at, one));
  return { condition, normal: end < 0 ? normal : normal.map((_, k) => (k === axis ? 2 * end - 1 : 0)) };
}

/** The values, if they are all finite. */
export function finiteOn(
  nodes: Nodes,
  rows: readonly number[] | undefined,
  values: Float64Array,
  what: string,
  time?: number,
): Float64Array {
  const k = values.findIndex((value) => !Number.isFinite(value));
  if (k < 0) return values;
  const where = positionOf(nodes, rows?.[k] ?? k).map((part) => brief(part));
  throw new SolverError(
    `${what} has no finite value at (${where.join(", ")})${time === undefined ? "" : ` and t = ${brief(time)}`}; check it`,
    time,
  );
}
