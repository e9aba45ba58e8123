import type { Expr } from "../../../language/expression.ts";
import type { Condition } from "../../problem/conditions.ts";
import { type Domain, isOnSide, type Position } from "../../problem/domain.ts";
import { type LinearTerm, termsWithCoefficients } from "../../problem/linear-terms.ts";
import type { Problem } from "../../problem/problem.ts";
import { NORMAL, SPACE } from "../../problem/slots.ts";
import { brief, SolverError } from "../../solver-error.ts";
import type { Cloud } from "./cloud.ts";
import { type Nodes, positionOf } from "./neighbours.ts";
import { type Column, Sites } from "./sites.ts";

/** The equation or a boundary condition, as formula = 0, with the rows of a cloud at which it is imposed. */
export interface Law {
  readonly formula: Expr;
  readonly terms: readonly LinearTerm[];
  readonly rows: readonly number[];
  readonly sites: Sites;
}

export interface Laws {
  readonly equation: Law;
  readonly conditions: readonly Law[];
  /** These are the cloud's normals, except that a node under the condition of one side has that side's. */
  readonly normals: Cloud["normals"];
}

/** The condition that holds at a boundary node, and the normal that it means. */
interface Imposed {
  readonly condition: Condition;
  readonly normal: Position;
}

const isDirichlet = ({ terms }: Condition): boolean => terms.every(({ space }) => !space);

/** Whether a condition names a side of the box, as u(0, y, t) = 1 does. Any other holds on the whole boundary. */
const namesSide = ({ terms: [first] }: Condition): boolean => first.at !== undefined;

/** The sites at some rows of a cloud, by default all. */
export function sitesAt(
  { evaluator }: Problem,
  nodes: Nodes,
  rows: readonly number[] = [...nodes[0].keys()],
  normals: Cloud["normals"] = [],
): Sites {
  const fixed: Column[] = [];
  for (const [axis, coordinates] of nodes.entries()) {
    fixed[SPACE + axis] = Float64Array.from(rows, (row) => coordinates[row]);
    fixed[NORMAL + axis] = Float64Array.from(rows, (row) => normals[row]?.[axis] ?? 0);
  }
  return new Sites(evaluator, fixed, rows.length);
}

/** Gives each node of a cloud one law: the equation inside, and a condition on the boundary. */
export function lawsOn(problem: Problem, cloud: Cloud): Laws {
  const { formulas, conditions, evaluator } = problem;
  const imposed = cloud.normals.map(
    (normal, row) => normal && conditionAt(problem, positionOf(cloud.nodes, row), normal),
  );
  const normals = imposed.map((one) => one?.normal);
  const lawOf = (formula: Expr, condition?: Condition): Law => {
    const rows = [...imposed.keys()].filter((row) => imposed[row]?.condition === condition);
    return {
      formula,
      rows,
      terms: termsWithCoefficients(evaluator.slots, formula),
      sites: sitesAt(problem, cloud.nodes, rows, normals),
    };
  };
  const onBoundary = conditions.map((condition) => lawOf(condition.formula, condition));
  // In a box, the conditions of the sides may leave no node to a general one.
  const needsNodes = (condition: Condition): boolean => namesSide(condition) || !problem.space?.isBox;
  const idle = conditions.find((condition, k) => needsNodes(condition) && onBoundary[k].rows.length === 0);
  if (idle)
    throw new SolverError(
      `no boundary node lies where ${idle.place.source.text.trim()} holds; check where that is, or raise n`,
    );
  return { equation: lawOf(formulas[0]), conditions: onBoundary, normals };
}

/** A side's own condition comes before a general one. Where sides meet, a given value wins. */
function conditionAt({ conditions, space }: Problem, position: Position, normal: Position): Imposed {
  const domain = space as Domain;
  const ofSides = conditions.filter((condition) => {
    const [{ at, axis = 0 }] = condition.terms;
    return at !== undefined && isOnSide(domain, axis, at, position[axis]);
  });
  const sidesHere = domain.box.filter((ends, axis) => ends.includes(position[axis])).length;
  const isCovered = ofSides.length >= Math.max(1, sidesHere);
  const general = isCovered ? [] : conditions.filter((condition) => !namesSide(condition));
  const candidates = [...ofSides, ...general];
  const condition = candidates.find(isDirichlet) ?? candidates[0];
  return { condition, normal: normalOfSide(domain, condition) ?? normal };
}

/** The outward normal of the side of the box that a condition names, if it names one. */
function normalOfSide(domain: Domain, { terms: [{ at, axis = 0 }] }: Condition): Position | undefined {
  if (at === undefined) return undefined;
  const end = domain.box[axis].findIndex((coordinate) => isOnSide(domain, axis, at, coordinate));
  if (end < 0) return undefined;
  const outwards = end === 0 ? -1 : 1;
  return domain.box.map((_, k) => (k === axis ? outwards : 0));
}

/** Gives back the values if all are finite, and otherwise says where `what` is not. Without rows, each node has one. */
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
  const when = time === undefined ? "" : ` and t = ${brief(time)}`;
  throw new SolverError(`${what} has no finite value at (${where.join(", ")})${when}; check it`, time);
}
