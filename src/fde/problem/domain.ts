import { InputError, type Source, wrongValue } from "../../language/input-error.ts";
import type { DomainKeys, Scene } from "../../scene/scene.ts";
import { Evaluator } from "./evaluate.ts";
import { levelOfInequalities } from "./inequalities.ts";
import { type Interval, intervalOf } from "./intervals.ts";
import type { Scope } from "./scope.ts";
import { AXES, Slots, SPACE } from "./slots.ts";
import { parseText } from "./vocabulary.ts";

export type Position = readonly number[];

/** A row has a node's coordinates, and on the boundary those of the outward normal after them. */
type NodeRows = NonNullable<DomainKeys["nodes"]>;

/** Where a partial differential equation holds. */
export interface Domain {
  /** The interval of each axis, in a box around the domain. */
  readonly box: readonly Interval[];
  readonly isBox: boolean;
  /** A function that is below 0 inside a domain with a shape. */
  readonly level?: (position: Position) => number;
  readonly radius?: (angle: number) => number;
  readonly nodes?: NodeRows;
}

/** A radius is checked at so many angles. */
const ANGLES = 720;
/** The box around a radius is a little wider than the samples, so that it cuts nothing off. */
const WIDENING = 1.002;

export const lengthOf = ([from, to]: Interval): number => to - from;

export const isOnSide = ({ box }: Domain, axis: number, side: number, coordinate: number): boolean =>
  Math.abs(coordinate - side) <= 1e-9 * lengthOf(box[axis]);

export function readDomain({ domain, x }: Scene, scope: Scope): Domain {
  if (!domain) return { box: [intervalOf(x, ["x"], scope)], isBox: true };
  const axes = AXES.slice(0, scope.variables.length - SPACE);
  const whole = (["nodes", "radius"] as const).find((key) => domain[key] !== undefined);
  const other = whole && Object.keys(domain).find((key) => key !== whole);
  if (other) throw new InputError(`${whole} is the whole domain; remove ${other}`, ["domain", other]);
  if (domain.nodes) return domainOfNodes(domain.nodes, axes.length);
  if (domain.radius !== undefined)
    return domainOfRadius({ path: ["domain", "radius"], text: String(domain.radius) }, scope);

  const box = axes.map((axis) => intervalOf(domain[axis], ["domain", axis], scope));
  if (domain.where === undefined) return { box, isBox: true };
  const path = ["domain", "where"];
  if (axes.length === 1) throw new InputError("an interval has no shape; remove this, or give y too", path);
  return { box, isBox: false, level: levelOfInequalities({ path, text: domain.where }, scope) };
}

const spanOf = (values: readonly number[]): Interval => [
  values.reduce((a, b) => Math.min(a, b)),
  values.reduce((a, b) => Math.max(a, b)),
];

function domainOfNodes(nodes: NodeRows, dimension: number): Domain {
  const path = ["domain", "nodes"];
  const odd = nodes.findIndex((row) => row.length !== dimension && row.length !== 2 * dimension);
  if (odd >= 0)
    throw wrongValue(`expected ${dimension} coordinates, and on the boundary as many for the normal`, [...path, odd]);
  const hasNormal = (row: readonly number[]): boolean => row.slice(dimension).some((part) => part !== 0);
  if (!nodes.some(hasNormal))
    throw new InputError(
      "no node is on the boundary; give the outward normal after the coordinates of those that are",
      path,
    );
  const seen = new Set<string>();
  for (const [k, row] of nodes.entries()) {
    const position = row.slice(0, dimension).join();
    if (seen.has(position)) throw new InputError("this node is there twice; remove one", [...path, k]);
    seen.add(position);
  }
  const box = Array.from({ length: dimension }, (_, axis) => spanOf(nodes.map((row) => row[axis])));
  if (box.some((ends) => lengthOf(ends) === 0))
    throw new InputError("these nodes have one coordinate in common; remove it", path);
  if (normalsPointInwards(nodes, box)) throw new InputError("these normals point inwards; change their signs", path);
  return { box, isBox: false, nodes };
}

/** The nodes that touch the box decide by majority, since there it is plain which way is out. */
function normalsPointInwards(nodes: NodeRows, box: readonly Interval[]): boolean {
  let outwards = 0;
  for (const [axis, [low, high]] of box.entries()) {
    for (const row of nodes) {
      const direction = Math.sign(row[box.length + axis] ?? 0);
      if (row[axis] === low) outwards -= direction;
      if (row[axis] === high) outwards += direction;
    }
  }
  return outwards < 0;
}

/** The domain r < radius(theta) in polar coordinates. */
function domainOfRadius(source: Source, scope: Scope): Domain {
  const parameters = new Map(scope.evaluator.parameters);
  parameters.delete("theta");
  const evaluator = new Evaluator(new Slots(), parameters);
  const formula = parseText(source, { ...scope, evaluator, unknowns: [], variables: ["theta"] }, "formula");
  const radius = evaluator.ofVariables(formula);

  const angles = Array.from({ length: ANGLES + 1 }, (_, k) => (2 * Math.PI * k) / ANGLES);
  const radii = angles.map((angle) => radius(angle));
  if (!radii.every((one) => one > 0 && Number.isFinite(one)) || Math.abs(radii[ANGLES] / radii[0] - 1) > 1e-6)
    throw new InputError("a radius has to be positive, and the same at theta = 0 and 2 pi; check it", source.path);
  const spanAlong = (project: (angle: number) => number): Interval =>
    spanOf(angles.map((angle, k) => WIDENING * radii[k] * project(angle)));
  // The angle runs from 0 to 2 pi, as it does in the formula.
  const level = ([x, y]: Position): number => Math.hypot(x, y) - radius(Math.PI + Math.atan2(-y, -x));
  return { box: [spanAlong(Math.cos), spanAlong(Math.sin)], isBox: false, radius, level };
}
