import { InputError } from "../language/input-error.ts";
import type { Point } from "../numbers/point.ts";
import { pointOf, realOf } from "./quantities.ts";
import type { Scene, SceneWithDefaults } from "./scene.ts";

export type Range = readonly [low: number, high: number];
export type Size = readonly [width: number, height: number];

export interface View {
  readonly x: Range;
  readonly y: Range;
}

const middleOf = ([low, high]: Range): number => low / 2 + high / 2;
const spanOf = ([low, high]: Range): number => high - low;
const around = (middle: number, span: number): Range => [middle - span / 2, middle + span / 2];

export const sizeOf = ({ size }: Pick<SceneWithDefaults, "size">): Size =>
  typeof size === "number" ? [size, size] : size;

/** What the scene leaves open is chosen so that the roots are in sight and the pixels are square. */
export function resolveView(scene: SceneWithDefaults, roots: readonly Point[]): View {
  const [x, y] = [rangeOf(scene, "x"), rangeOf(scene, "y")];
  const other = (["center", "width"] as const).find((key) => scene[key] !== undefined);
  if (other && (x || y)) throw new InputError("give the view either as x and y, or as center and width", [other]);

  const [columns, rows] = sizeOf(scene);
  const fit = fitAround(roots);
  const center = scene.center ? pointOf(scene.center, ["center"]) : fit.center;
  const fitted = x ? spanOf(x) : y ? (spanOf(y) * columns) / rows : fit.span * Math.max(1, columns / rows);
  const width = scene.width === undefined ? fitted : realOf(scene.width, ["width"]);
  if (!(width > 0)) throw new InputError(`expected a positive number, but got ${scene.width}`, ["width"]);
  const view = { x: x ?? around(center[0], width), y: y ?? around(center[1], (width * rows) / columns) };
  if ([view.x, view.y].every((range) => spanOf(range) > 0 && Number.isFinite(spanOf(range)))) return view;
  throw new InputError("float64 cannot hold a view of this width at this place; change the width", [
    other ?? (x ? "x" : "y"),
  ]);
}

function rangeOf(scene: Scene, key: "x" | "y"): Range | undefined {
  const given = scene[key];
  const range = given && pointOf(given, [key]);
  if (!range || range[0] < range[1]) return range;
  const fix =
    range[0] > range[1] ? `write [${given[1]}, ${given[0]}]` : "these are equal in float64, so widen the view";
  throw new InputError(`expected [low, high] with low < high; ${fix}`, [key]);
}

/** Centred on the origin, as papers draw it, unless the roots huddle far from there. */
function fitAround(roots: readonly Point[]): { center: Point; span: number } {
  const reachFrom = ([x, y]: Point): number =>
    Math.max(0, ...roots.flatMap((root) => [Math.abs(root[0] - x), Math.abs(root[1] - y)]));
  const extent = (axis: 0 | 1): Range => [
    Math.min(...roots.map((root) => root[axis])),
    Math.max(...roots.map((root) => root[axis])),
  ];
  const middle: Point = [middleOf(extent(0)), middleOf(extent(1))];
  const center: Point = roots.length > 1 && reachFrom([0, 0]) > 8 * reachFrom(middle) ? middle : [0, 0];
  const half = 2 * (reachFrom(center) || 1);
  const unit = 10 ** Math.floor(Math.log10(half));
  return { center, span: 2 * Number((Math.round(half / unit) * unit).toPrecision(2)) };
}

export function axisSamples([low, high]: Range, count: number, grid: SceneWithDefaults["grid"]): Float64Array {
  if (grid === "centers" || count === 1) {
    return Float64Array.from({ length: count }, (_, i) => low + ((high - low) * (i + 0.5)) / count);
  }
  return Float64Array.from({ length: count }, (_, i) =>
    i === count - 1 ? high : low + ((high - low) * i) / (count - 1),
  );
}

/** The same view in the other pair of keys, so that an option can change one of a pair and keep the other. */
export function restateView(scene: Scene): Scene {
  const [x, y] = [rangeOf(scene, "x"), rangeOf(scene, "y")];
  if (x && y) return { center: [middleOf(x), middleOf(y)], width: spanOf(x) };
  if (scene.center === undefined || scene.width === undefined) return {};
  const [[cx, cy], width, [columns, rows]] = [
    pointOf(scene.center, ["center"]),
    realOf(scene.width, ["width"]),
    sizeOf({ size: scene.size ?? 1 }),
  ];
  return { x: around(cx, width), y: around(cy, (width * rows) / columns) };
}
