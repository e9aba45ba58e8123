import { InputError, wrongValue } from "../language/input-error.ts";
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

/** A length that is computed has so many digits, and the ends of a narrow view so many beyond those that they share. */
const KEPT_DIGITS = 20;

/** The span times `above / below`. */
const scaled = (span: Decimal, above: number, below: number): Decimal =>
  span.sign === 0 ? span : span.times(above).dividedBy(below, span.order - KEPT_DIGITS);

/** About how many leading digits the ends have in common. */
const sharedDigits = (range: Range<Decimal>): number =>
  Math.max(...range.map((end) => end.log10())) - spanOf(range).log10();

/** A view is narrow if its ends share more digits than this, or if its span is near the end of float64's range. */
const NARROW = { sharedDigits: 3, order: -290 };

/** Whether rounding its ends to float64 could show. */
export const isNarrow = ({ x, y }: ExactView): boolean =>
  [x, y].some((range) => sharedDigits(range) > NARROW.sharedDigits || spanOf(range).order < NARROW.order);

export const mapView = <T, U>({ x, y }: View<T>, change: (end: T) => U): View<U> => ({
  x: [change(x[0]), change(x[1])],
  y: [change(y[0]), change(y[1])],
});

export const sizeOf = ({ size }: Pick<SceneWithDefaults, "size">): Size =>
  typeof size === "number" ? [size, size] : size;

type ViewKey = "x" | "y" | "center" | "width";

/** What the scene leaves open is chosen so that the roots are in sight and the pixels are square. */
export async function resolveView(scene: SceneWithDefaults, roots: readonly Point[]): Promise<ExactView> {
  const centerOrWidth = (["center", "width"] as const).find((key) => scene[key] !== undefined);
  if (centerOrWidth && (scene.x || scene.y))
    throw new InputError("give the view either as x and y, or as center and width", [centerOrWidth]);

  let view = await evaluateView(scene, roots);
  const hasFormula = [scene.x, scene.y, scene.center, scene.width].flat().some(isFormula);
  if (hasFormula && (isNarrow(view) || asksForDigits(scene))) view = await evaluateViewPrecisely(scene, roots);
  for (const axis of ["x", "y"] as const) checkRange(view[axis], scene, centerOrWidth ?? rangeKeyBehind(axis, scene));
  return view;
}

/** An axis that the scene leaves open follows from the other, which is then to blame for it. */
function rangeKeyBehind(axis: "x" | "y", scene: Scene): ViewKey {
  if (scene[axis]) return axis;
  return scene.x ? "x" : "y";
}

const FIRST_DIGITS = 60;
/** Formulas are evaluated to so many digits more than the ends share. */
const GUARD_DIGITS = 25;

/** Only the view itself tells how many digits its formulas need, so they are doubled until they suffice. */
async function evaluateViewPrecisely(scene: SceneWithDefaults, roots: readonly Point[]): Promise<ExactView> {
  const askedDigits = scene.digits ?? 0;
  const suffice = (digits: number, { x, y }: ExactView): boolean =>
    [x, y].every((range) => sharedDigits(range) + GUARD_DIGITS < digits);
  let digits = Math.max(FIRST_DIGITS, askedDigits);
  let view = await evaluateView(scene, roots, digits);
  while (!suffice(digits, view) && 2 * digits <= LIMITS.digits) {
    digits *= 2;
    view = await evaluateView(scene, roots, digits);
  }
  const lastPlace = Math.min(spanOf(view.x).order, spanOf(view.y).order) - Math.max(KEPT_DIGITS, askedDigits);
  return isNarrow(view) && Number.isFinite(lastPlace) ? mapView(view, (end) => end.rounded(lastPlace)) : view;
}

/** Formulas are evaluated to so many `digits`, or without them in float64. */
async function evaluateView(scene: SceneWithDefaults, roots: readonly Point[], digits?: number): Promise<ExactView> {
  const pairOf = async (key: "x" | "y" | "center"): Promise<ExactPoint | undefined> =>
    scene[key] && exactPointOf(scene[key], [key], digits);
  const x = await pairOf("x");
  const y = await pairOf("y");
  if (x && y) return { x, y };

  const [columns, rows] = sizeOf(scene);
  const fit = fitAround(roots);
  const [centerX, centerY] = (await pairOf("center")) ?? fit.center.map(Decimal.from);
  let width: Decimal;
  if (scene.width !== undefined) width = await exactOf(scene.width, ["width"], digits);
  else if (x) width = spanOf(x);
  else if (y) width = scaled(spanOf(y), columns, rows);
  else width = scaled(Decimal.from(fit.span), Math.max(columns, rows), rows);
  return { x: x ?? around(centerX, width), y: y ?? around(centerY, scaled(width, rows, columns)) };
}

/** `key` is the one that gave the range. */
function checkRange(range: Range<Decimal>, scene: Scene, key: ViewKey): void {
  const span = spanOf(range);
  if (span.sign <= 0) {
    if (key === "center" || key === "width")
      throw wrongValue(`expected a positive number, but got ${scene.width}`, ["width"]);
    const fix = span.sign < 0 ? `write [${scene[key]?.toReversed().join(", ")}]` : "these are equal, so widen the view";
    throw wrongValue(`expected [low, high] with low < high; ${fix}`, [key]);
  }
  const path = [key === "center" && scene.width !== undefined ? "width" : key];
  if (![span, ...range].every((length) => Number.isFinite(length.toNumber())))
    throw new InputError("a view ends at 1e308; rescale the problem", path);
  if (Math.max(sharedDigits(range), -span.order) > LIMITS.depth)
    throw new InputError(`a view is at least 1e-${LIMITS.depth} wide; widen it`, path);
}

/** Roots huddle if they reach so many times farther from the origin than from their own middle. */
const HUDDLE_RATIO = 8;

/** A square with round sides and twice the roots' reach. It is centred on the origin, as in papers, unless they huddle. */
function fitAround(roots: readonly Point[]): { center: Point; span: number } {
  const reachFrom = ([x, y]: Point): number =>
    Math.max(0, ...roots.flatMap((root) => [Math.abs(root[0] - x), Math.abs(root[1] - y)]));
  const middleAlong = (axis: 0 | 1): number =>
    Math.min(...roots.map((root) => root[axis])) / 2 + Math.max(...roots.map((root) => root[axis])) / 2;
  const middle: Point = [middleAlong(0), middleAlong(1)];
  const huddle = roots.length > 1 && reachFrom([0, 0]) > HUDDLE_RATIO * reachFrom(middle);
  const center: Point = huddle ? middle : [0, 0];
  const halfSide = toOneDigit(2 * (reachFrom(center) || 1));
  return { center, span: Math.min(2 * halfSide, Number.MAX_VALUE) };
}

const powerOfTenBelow = (value: number): number => 10 ** Math.floor(Math.log10(value));

function toOneDigit(value: number): number {
  const unit = powerOfTenBelow(value);
  // Going through text removes the rounding error of the product.
  return Number((Math.round(value / unit) * unit).toPrecision(2));
}

/** A point that is more than 10^100 views away is brought that near. */
const FARTHEST_ORDER = 100;

/** Where a point lies, from 0 to 1 across the view. Of one that is very far away, only the direction is kept. */
export function sharesOf(view: ExactView, [x, y]: ExactPoint): Point {
  const dx = x.minus(view.x[0]);
  const dy = y.minus(view.y[0]);
  const width = spanOf(view.x);
  const height = spanOf(view.y);
  const excess = Math.max(0, dx.order - width.order - FARTHEST_ORDER, dy.order - height.order - FARTHEST_ORDER);
  return [dx.shifted(-excess).over(width), dy.shifted(-excess).over(height)];
}

/** The same view in the other pair of keys, so that an option can change one of a pair and keep the other. */
export function restateView({ x, y, center, width, size = 1 }: Scene): Scene {
  if (x && y) {
    const mean = ([low, high]: QuantityPair): Quantity => combine(low, high, { divisor: 2 });
    return { center: [mean(x), mean(y)], width: combine(x[1], x[0], { above: -1 }) };
  }
  if (center === undefined || width === undefined) return {};
  const [columns, rows] = sizeOf({ size });
  const ends = (middle: Quantity, above: number, below: number): QuantityPair => [
    combine(middle, width, { above: -above, below: 2 * below }),
    combine(middle, width, { above, below: 2 * below }),
  ];
  return { x: ends(center[0], 1, 1), y: ends(center[1], rows, columns) };
}

/** Gives (a + b * above / below) / divisor. It stays a formula if `a` or `b` is one, so that no digit is lost. */
function combine(a: Quantity, b: Quantity, { above = 1, below = 1, divisor = 1 }): Quantity {
  const first = Decimal.parse(String(a));
  const second = Decimal.parse(String(b));
  if (!first || !second) return `((${a}) + (${b}) * (${above}) / ${below}) / ${divisor}`;
  // Dividing by 1 or 2 is exact.
  const term = below <= 2 ? second.times(above / below) : scaled(second, above, below);
  const sum = first.plus(term);
  return sum.times(1 / divisor).toJSON();
}

/** Values that differ by less than this share of their size count as one constant. */
const FLAT = 1e-6;

/** Round ends, about a twentieth of the values' spread beyond them. */
export function padded(values: readonly number[]): Range {
  const finite = values.filter(Number.isFinite).sort((a, b) => a - b);
  const low = finite.at(0) ?? 0;
  const high = finite.at(-1) ?? 0;
  const size = Math.max(Math.abs(low), Math.abs(high));
  const margin = high - low > FLAT * size ? (high - low) / 20 : size || 1;
  const unit = powerOfTenBelow(margin);
  // Going through text removes the rounding error of the product.
  const inUnits = (count: number): number => Number((count * unit).toPrecision(12));
  return [inUnits(Math.floor((low - margin) / unit)), inUnits(Math.ceil((high + margin) / unit))];
}
