import { InputError } from "../language/input-error.ts";
import { LIMITS } from "../limits.ts";
import { Decimal, type ExactPoint } from "../numbers/decimal.ts";
import type { Point } from "../numbers/point.ts";
import type { SceneWithDefaults } from "./defaults.ts";
import { exactOf, exactPointOf, isFormula } from "./quantities.ts";
import { asksForDigits, type Quantity, type QuantityPair, type Scene } from "./scene.ts";

export type Range<T = number> = readonly [low: T, high: T];
export type Size = readonly [width: number, height: number];

export interface View<T = number> {
  readonly x: Range<T>;
  readonly y: Range<T>;
}

export type ExactView = View<Decimal>;

export const middleOf = ([low, high]: Range<Decimal>): Decimal => low.plus(high).times(0.5);
export const spanOf = ([low, high]: Range<Decimal>): Decimal => high.minus(low);
const around = (middle: Decimal, span: Decimal): Range<Decimal> => [
  middle.minus(span.times(0.5)),
  middle.plus(span.times(0.5)),
];
const scaled = (span: Decimal, above: number, below: number): Decimal =>
  span.sign === 0 ? span : span.times(above).dividedBy(below, span.order - 20);

/** How many leading digits the ends have in common, about. */
const sharedDigits = (range: Range<Decimal>): number =>
  Math.max(...range.map((end) => end.log10())) - spanOf(range).log10();

/** Whether rounding its ends to float64 could show. */
export const isNarrow = ({ x, y }: ExactView): boolean =>
  [x, y].some((range) => sharedDigits(range) > 3 || spanOf(range).order < -290);

export const mapView = <T, U>({ x, y }: View<T>, change: (end: T) => U): View<U> => ({
  x: [change(x[0]), change(x[1])],
  y: [change(y[0]), change(y[1])],
});

export const sizeOf = ({ size }: Pick<SceneWithDefaults, "size">): Size =>
  typeof size === "number" ? [size, size] : size;

/** What the scene leaves open is chosen so that the roots are in sight and the pixels are square. */
export async function resolveView(scene: SceneWithDefaults, roots: readonly Point[]): Promise<ExactView> {
  const other = (["center", "width"] as const).find((key) => scene[key] !== undefined);
  if (other && (scene.x || scene.y))
    throw new InputError("give the view either as x and y, or as center and width", [other]);

  let view = await viewTo(undefined, scene, roots);
  const hasFormula = [scene.x, scene.y, scene.center, scene.width].flat().some(isFormula);
  if (hasFormula && (isNarrow(view) || asksForDigits(scene))) {
    // Only the view itself tells how many digits its formulas need.
    for (let digits = Math.max(60, scene.digits ?? 0); digits <= LIMITS.digits; digits *= 2) {
      view = await viewTo(digits, scene, roots);
      if ([view.x, view.y].every((range) => sharedDigits(range) + 25 < digits)) break;
    }
    const place = Math.min(spanOf(view.x).order, spanOf(view.y).order) - Math.max(20, scene.digits ?? 0);
    if (isNarrow(view) && Number.isFinite(place)) view = mapView(view, (end) => end.rounded(place));
  }
  for (const key of ["x", "y"] as const)
    checkRange(view[key], scene, other ?? (scene[key] ? key : scene.x ? "x" : "y"));
  return view;
}

async function viewTo(
  digits: number | undefined,
  scene: SceneWithDefaults,
  roots: readonly Point[],
): Promise<ExactView> {
  const pairOf = async (key: "x" | "y" | "center"): Promise<ExactPoint | undefined> =>
    scene[key] && exactPointOf(scene[key], [key], digits);
  const [x, y] = [await pairOf("x"), await pairOf("y")];
  if (x && y) return { x, y };
  const [columns, rows] = sizeOf(scene);
  const fit = fitAround(roots);
  const center = (await pairOf("center")) ?? fit.center.map(Decimal.from);
  const given = scene.width === undefined ? x && spanOf(x) : await exactOf(scene.width, ["width"], digits);
  const width = given ?? scaled(y ? spanOf(y) : Decimal.from(fit.span), y ? columns : Math.max(columns, rows), rows);
  return { x: x ?? around(center[0], width), y: y ?? around(center[1], scaled(width, rows, columns)) };
}

function checkRange(range: Range<Decimal>, scene: Scene, key: "x" | "y" | "center" | "width"): void {
  const span = spanOf(range);
  if (span.sign <= 0) {
    if (key === "center" || key === "width")
      throw new InputError(`expected a positive number, but got ${scene.width}`, ["width"]);
    const fix = span.sign < 0 ? `write [${scene[key]?.toReversed().join(", ")}]` : "these are equal, so widen the view";
    throw new InputError(`expected [low, high] with low < high; ${fix}`, [key]);
  }
  const path = [key === "center" && scene.width !== undefined ? "width" : key];
  if (![span, ...range].every((length) => Number.isFinite(length.toNumber())))
    throw new InputError("a view ends at 1e308; rescale the problem", path);
  if (Math.max(sharedDigits(range), -span.order) > LIMITS.depth)
    throw new InputError(`a view is at least 1e-${LIMITS.depth} wide; widen it`, path);
}

/** Centred on the origin, as papers draw it, unless the roots huddle far from there. */
function fitAround(roots: readonly Point[]): { center: Point; span: number } {
  const reachFrom = ([x, y]: Point): number =>
    Math.max(0, ...roots.flatMap((root) => [Math.abs(root[0] - x), Math.abs(root[1] - y)]));
  const middleAlong = (axis: 0 | 1): number =>
    Math.min(...roots.map((root) => root[axis])) / 2 + Math.max(...roots.map((root) => root[axis])) / 2;
  const middle: Point = [middleAlong(0), middleAlong(1)];
  const center: Point = roots.length > 1 && reachFrom([0, 0]) > 8 * reachFrom(middle) ? middle : [0, 0];
  const half = 2 * (reachFrom(center) || 1);
  const unit = 10 ** Math.floor(Math.log10(half));
  return { center, span: Math.min(2 * Number((Math.round(half / unit) * unit).toPrecision(2)), Number.MAX_VALUE) };
}

/** Where a point lies, from 0 to 1 across the view. Of one that is very far away, only the direction is kept. */
export function sharesOf(view: ExactView, [x, y]: ExactPoint): Point {
  const [gaps, spans] = [
    [x.minus(view.x[0]), y.minus(view.y[0])],
    [spanOf(view.x), spanOf(view.y)],
  ];
  const excess = Math.max(0, ...gaps.map((gap, axis) => gap.order - spans[axis].order - 100));
  return [gaps[0].shifted(-excess).over(spans[0]), gaps[1].shifted(-excess).over(spans[1])];
}

/** The same view in the other pair of keys, so that an option can change one of a pair and keep the other. */
export function restateView({ x, y, center, width, size = 1 }: Scene): Scene {
  // (a + b * above / below) / divisor, which stays a formula if it has one in it, so that no digit is lost.
  const combine = (a: Quantity, b: Quantity, [above, below]: Size, divisor: 1 | 2 = 1): Quantity => {
    const [first, second] = [a, b].map((quantity) => Decimal.parse(String(quantity)));
    if (!first || !second) return `((${a}) + (${b}) * (${above}) / ${below}) / ${divisor}`;
    const term = below <= 2 ? second.times(above / below) : scaled(second, above, below);
    return first
      .plus(term)
      .times(1 / divisor)
      .toJSON();
  };
  if (x && y)
    return { center: [combine(...x, [1, 1], 2), combine(...y, [1, 1], 2)], width: combine(x[1], x[0], [-1, 1]) };
  if (center === undefined || width === undefined) return {};
  const [columns, rows] = sizeOf({ size });
  const ends = (middle: Quantity, above: number, below: number): QuantityPair => [
    combine(middle, width, [-above, 2 * below]),
    combine(middle, width, [above, 2 * below]),
  ];
  return { x: ends(center[0], 1, 1), y: ends(center[1], rows, columns) };
}

/** Round ends, a little beyond the values. */
export function padded(values: readonly number[]): Range {
  const finite = values.filter(Number.isFinite).sort((a, b) => a - b);
  const [low = 0, high = 0] = [finite[0], finite.at(-1)];
  const size = Math.max(Math.abs(low), Math.abs(high));
  const margin = high - low > 1e-6 * size ? (high - low) / 20 : size || 1;
  const unit = 10 ** Math.floor(Math.log10(margin));
  const tidy = (units: number): number => Number((units * unit).toPrecision(12));
  return [tidy(Math.floor((low - margin) / unit)), tidy(Math.ceil((high + margin) / unit))];
}
