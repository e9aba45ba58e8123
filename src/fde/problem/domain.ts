import { InputError, type Source } from "../../language/input-error.ts";
import type { DomainKeys, Scene } from "../../scene/scene.ts";
import type { Interval } from "./conditions.ts";
import { Evaluator } from "./evaluate.ts";
import { intervalOf } from "./intervals.ts";
import { AXES, Slots } from "./slots.ts";
import { parseText, type Scope } from "./vocabulary.ts";

export type Position = readonly number[];

/** Where a partial differential equation holds. */
export interface Domain {
  /** Around it. */
  readonly box: readonly Interval[];
  readonly isBox: boolean;
  /** Below 0 inside. */
  readonly level?: (place: Position) => number;
  readonly radius?: (angle: number) => number;
  readonly nodes?: DomainKeys["nodes"];
}

export const lengthOf = ([from, to]: Interval): number => to - from;

export const isOnSide = ({ box }: Domain, axis: number, side: number, coordinate: number): boolean =>
  Math.abs(coordinate - side) <= 1e-9 * lengthOf(box[axis]);

export function readDomain({ domain, x }: Scene, scope: Scope): Domain {
  const keys = domain ?? {};
  const axes = AXES.slice(0, scope.variables.length - 1);
  const whole = (["nodes", "radius"] as const).find((key) => keys[key] !== undefined);
  const other = whole && Object.keys(keys).find((key) => key !== whole);
  if (other) throw new InputError(`${whole} is the whole domain; remove ${other}`, ["domain", other]);
  if (keys.nodes) return ofNodes(keys.nodes, axes.length);
  if (keys.radius !== undefined) return ofRadius({ path: ["domain", "radius"], text: String(keys.radius) }, scope);
  const box = axes.map((axis) =>
    domain ? intervalOf(keys[axis], ["domain", axis], scope) : intervalOf(x, ["x"], scope),
  );
  if (keys.where === undefined) return { box, isBox: true };
  if (axes.length === 1)
    throw new InputError("an interval has no shape; remove this, or give y too", ["domain", "where"]);
  return { box, isBox: false, level: levelOf(keys.where, scope) };
}

const spanOf = (values: readonly number[]): Interval => [
  values.reduce((a, b) => Math.min(a, b)),
  values.reduce((a, b) => Math.max(a, b)),
];

function ofNodes(nodes: NonNullable<DomainKeys["nodes"]>, dimension: number): Domain {
  const path = ["domain", "nodes"];
  const odd = nodes.findIndex((row) => row.length !== dimension && row.length !== 2 * dimension);
  if (odd >= 0)
    throw new InputError(`expected ${dimension} coordinates, and on the boundary as many for the normal`, [
      ...path,
      odd,
    ]);
  if (!nodes.some((row) => row.slice(dimension).some(Boolean)))
    throw new InputError(
      "no node is on the boundary; give the outward normal after the coordinates of those that are",
      path,
    );
  const seen = new Set<string>();
  const repeated = nodes.findIndex((row) => seen.size === seen.add(row.slice(0, dimension).join()).size);
  if (repeated >= 0) throw new InputError("this node is there twice; remove one", [...path, repeated]);
  const box = AXES.slice(0, dimension).map((_, axis) => spanOf(nodes.map((row) => row[axis])));
  if (box.some((ends) => lengthOf(ends) === 0))
    throw new InputError("these nodes have one coordinate in common; remove it", path);
  const outwards = box.flatMap((ends, axis) =>
    ends.flatMap((end, k) =>
      nodes.filter((row) => row[axis] === end).map((row) => (2 * k - 1) * Math.sign(row[dimension + axis] ?? 0)),
    ),
  );
  if (outwards.reduce((sum, sign) => sum + sign) < 0)
    throw new InputError("these normals point inwards; change their signs", path);
  return { box, isBox: false, nodes };
}

const ANGLES = 720;

function ofRadius(source: Source, scope: Scope): Domain {
  const evaluator = new Evaluator(
    new Slots(),
    new Map([...scope.evaluator.parameters].filter(([name]) => name !== "theta")),
  );
  const radius = evaluator.ofVariables(
    parseText(source, { ...scope, evaluator, unknowns: [], variables: ["theta"] }, "formula"),
  );
  const angles = Array.from({ length: ANGLES + 1 }, (_, k) => (2 * Math.PI * k) / ANGLES);
  const radii = angles.map((angle) => radius(angle));
  if (!radii.every((one) => one > 0 && Number.isFinite(one)) || Math.abs(radii[ANGLES] / radii[0] - 1) > 1e-6)
    throw new InputError("a radius has to be positive, and the same at theta = 0 and 2 pi; check it", source.path);
  // A little wider, so that the box cuts nothing off.
  const box = [Math.cos, Math.sin].map((along) => spanOf(angles.map((angle, k) => 1.002 * radii[k] * along(angle))));
  return { box, isBox: false, radius, level: ([x, y]) => Math.hypot(x, y) - radius(Math.PI + Math.atan2(-y, -x)) };
}

/** Of inequalities joined by `and` and `or`, of which `and` binds tighter. Each part keeps its place in the text. */
function levelOf(whole: string, scope: Scope): (place: Position) => number {
  const path = ["domain", "where"];
  const split = (text: string, separator: RegExp): string[] => {
    const cuts = [...text.matchAll(separator)];
    const starts = [0, ...cuts.map((cut) => cut.index + cut[0].length)];
    return starts.map((start, k) => " ".repeat(start) + text.slice(start, cuts[k]?.index));
  };
  const comparisons = (text: string): ((place: Position) => number)[] => {
    const signs = [...text.matchAll(/[<>]=?|[≤≥]/g)].map(([sign]) => (/[<≤]/.test(sign) ? 1 : -1));
    if (signs.length === 0) throw new InputError("expected inequalities such as x < 0.5 or y < 0.5", path);
    const sides = split(text, /[<>]=?|[≤≥]/g).map((side) => {
      const formula = parseText({ path, text: side }, scope, "formula");
      if (scope.evaluator.slots.hasTime(formula))
        throw new InputError("a domain cannot move; take t out", formula.place ?? path);
      return scope.evaluator.ofVariables(formula);
    });
    return signs.map((sign, k) => (place) => sign * (sides[k](0, ...place) - sides[k + 1](0, ...place)));
  };
  const alternatives = split(whole, /\bor\b/g).map((part) => split(part, /\band\b/g).flatMap(comparisons));
  return (place) => Math.min(...alternatives.map((all) => Math.max(...all.map((level) => level(place)))));
}
