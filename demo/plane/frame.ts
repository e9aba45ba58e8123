// Views of the plane, in exact decimals so that a zoom can go deeper than float64.
// A place in a region is given in shares, which run from 0 to 1 rightwards and downwards like the screen.

import type { Scene } from "dynplane";
import { Decimal } from "dynplane/interactive";
import type { Pair } from "../pair.ts";
import { figureOf } from "../state/workspace.ts";
import type { InspectedScene } from "../worker/protocol.ts";

/** A rectangle of the plane, by its middle. */
export interface Region {
  readonly x: Decimal;
  readonly y: Decimal;
  readonly width: Decimal;
  /** Height over width. */
  readonly ratio: number;
}

/** The scene's view. A pane shows all of it, and more on two sides unless it `fills`. */
export interface Frame extends Region {
  /** Height over width on the screen, or if it fills, in print. */
  readonly shape: number;
  /** Where the axes measure different things, each is stretched to the pane. */
  readonly fills: boolean;
}

/** Where one region lies, in shares of another. */
export interface Placement {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** The powers of ten between which a zoom keeps the width, which is within what a scene allows. */
const WIDTH_ORDERS = { least: -4900, most: 150 };
/** The digits that a position has beyond those of the width. */
const SPARE_DIGITS = 7;
/** A height comes from a ratio in float64, whose further digits are rounding error. */
const HEIGHT_DIGITS = 15;
const VISIBLE_WIDTH_DIGITS = 9;
/** Pixels whose sides have a ratio this close to 1 are square. */
const SQUARE_TOLERANCE = 1e-12;

export const significant = (value: Decimal, digits: number): Decimal => value.rounded(value.order + 1 - digits);

export const exactPoint = ([x, y]: Pair<number | string>): Pair<Decimal> => [Decimal.from(x), Decimal.from(y)];

const heightOf = ({ width, ratio }: Region): Decimal => significant(width.times(ratio), HEIGHT_DIGITS);

/** A figure draws a view to scale if its height over its width is in this range, and otherwise as a square. */
export const isUsualShape = (ratio: number): boolean => ratio >= 0.2 && ratio <= 5;

export function frameOf({ scene, inspection: { view, aspect } }: InspectedScene): Frame {
  const [left, right] = view.x.map(Decimal.from);
  const [bottom, top] = view.y.map(Decimal.from);
  const width = right.minus(left);
  const ratio = top.minus(bottom).over(width);
  const defaultShape = isUsualShape(ratio) ? ratio : 1;
  return {
    x: left.plus(right).times(0.5),
    y: bottom.plus(top).times(0.5),
    width,
    ratio,
    shape: figureOf(scene).aspect ?? aspect ?? defaultShape,
    fills: aspect !== undefined,
  };
}

export function rangesOf(region: Region): Record<"x" | "y", Pair<number | string>> {
  const around = (middle: Decimal, span: Decimal): Pair<number | string> => [
    middle.minus(span.times(0.5)).toJSON(),
    middle.plus(span.times(0.5)).toJSON(),
  ];
  return { x: around(region.x, region.width), y: around(region.y, heightOf(region)) };
}

/** The keys that give a scene this view: a centre and a width if the scene's size gives the height, or else ranges. */
export function keysOf(frame: Frame, [columns, rows]: Pair): Scene {
  const isStretched = Math.abs((frame.ratio * columns) / rows - 1) > SQUARE_TOLERANCE;
  if (frame.fills || isStretched) return rangesOf(frame);
  return { center: [frame.x.toJSON(), frame.y.toJSON()], width: frame.width.toJSON() };
}

/** All that a pane of this size shows. */
export function visibleRegion(frame: Frame, [columns, rows]: Pair): Region {
  if (frame.fills) return frame;
  const widening = Math.max(1, (columns * frame.shape) / rows);
  const width = widening === 1 ? frame.width : significant(frame.width.times(widening), VISIBLE_WIDTH_DIGITS);
  const ratio = (frame.ratio / frame.shape) * (rows / columns);
  return { ...frame, width, ratio };
}

/** The point at some shares of a region, with so many digits beyond those of the region's size. */
export function pointAt(region: Region, [u, v]: Pair, digits = SPARE_DIGITS): Pair<Decimal> {
  const along = (middle: Decimal, span: Decimal, share: number): Decimal =>
    middle.plus(span.times(share)).rounded(span.order - digits);
  return [along(region.x, region.width, u - 0.5), along(region.y, heightOf(region), 0.5 - v)];
}

export function sharesOf(region: Region, [x, y]: Pair<Decimal>): Pair {
  const u = 0.5 + x.minus(region.x).over(region.width);
  const v = 0.5 - y.minus(region.y).over(region.width) / region.ratio;
  return [u, v];
}

/** Narrows a frame by `factor`, such that the point at the shares `held` of the visible region comes to lie at `goal`. */
export function moved(frame: Frame, size: Pair, held: Pair, goal: Pair, factor: number): Frame {
  // A pan by whole pixels can keep all that stays in sight. Rounding both places keeps a long drag from drifting.
  const [from, [toU, toV]] = [held, goal].map((shares) => (factor === 1 ? atPixelCorner(shares, size) : shares));
  const width = zoomedWidth(frame.width, factor);
  const [heldX, heldY] = pointAt(visibleRegion(frame, size), from, 2 * SPARE_DIGITS);
  // Seen from the point that is held, the new middle lies opposite to the goal.
  const aroundHeld = visibleRegion({ ...frame, x: heldX, y: heldY, width }, size);
  const [x, y] = pointAt(aroundHeld, [1 - toU, 1 - toV]);
  return { ...frame, x, y, width };
}

function atPixelCorner([u, v]: Pair, [columns, rows]: Pair): Pair {
  return [Math.round(u * columns) / columns, Math.round(v * rows) / rows];
}

function zoomedWidth(width: Decimal, factor: number): Decimal {
  const wanted = factor === 1 ? width : significant(width.times(1 / factor), SPARE_DIGITS);
  const isTooNarrow = wanted.order < WIDTH_ORDERS.least;
  const isTooWide = wanted.order > WIDTH_ORDERS.most && factor < 1;
  return isTooNarrow || isTooWide ? width : wanted;
}

export function placementOf(region: Region, within: Region): Placement {
  const [u, v] = sharesOf(within, [region.x, region.y]);
  const width = region.width.over(within.width);
  const height = (width * region.ratio) / within.ratio;
  return { left: u - width / 2, top: v - height / 2, width, height };
}
