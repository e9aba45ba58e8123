import { Decimal, type Scene } from "dynplane";
import { figureOf } from "../state/workspace.ts";
import type { Understood } from "../worker/tasks.ts";

export type Pair<T = number> = readonly [T, T];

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

/** Within what a scene allows, in powers of ten. */
const WIDTHS = { least: -4900, most: 150 };
/** The digits that a position has beyond those of the width. */
const SPARE_DIGITS = 7;

const significant = (value: Decimal, digits: number): Decimal => value.rounded(value.order + 1 - digits);
const heightOf = ({ width, ratio }: Region): Decimal => significant(width.times(ratio), 15);

export function frameOf({ scene, inspection: { view, aspect } }: Understood): Frame {
  const [[left, right], [bottom, top]] = [view.x, view.y].map((range) => range.map(Decimal.from));
  const width = right.minus(left);
  const ratio = top.minus(bottom).over(width);
  const shape = figureOf(scene).aspect ?? aspect ?? (ratio >= 0.2 && ratio <= 5 ? ratio : 1);
  return {
    x: left.plus(right).times(0.5),
    y: bottom.plus(top).times(0.5),
    width,
    ratio,
    shape,
    fills: aspect !== undefined,
  };
}

export function rangesOf(region: Region): Pick<Scene, "x" | "y"> {
  const around = (middle: Decimal, span: Decimal): Pair<number | string> => [
    middle.minus(span.times(0.5)).toJSON(),
    middle.plus(span.times(0.5)).toJSON(),
  ];
  return { x: around(region.x, region.width), y: around(region.y, heightOf(region)) };
}

/** The shorter form if the scene's size gives the height. */
export function keysOf(frame: Frame, [columns, rows]: Pair): Scene {
  if (frame.fills || Math.abs((frame.ratio * columns) / rows - 1) > 1e-12) return rangesOf(frame);
  return { center: [frame.x.toJSON(), frame.y.toJSON()], width: frame.width.toJSON() };
}

export function visibleRegion(frame: Frame, [width, height]: Pair): Region {
  if (frame.fills) return frame;
  const widening = Math.max(1, (width * frame.shape) / height);
  const ratio = (frame.ratio / frame.shape) * (height / width);
  return { ...frame, width: widening === 1 ? frame.width : significant(frame.width.times(widening), 9), ratio };
}

/** Shares run from 0 to 1 across a region, rightwards and downwards like the screen. */
export function pointAt(region: Region, [u, v]: Pair, digits = SPARE_DIGITS): Pair<Decimal> {
  const along = (middle: Decimal, span: Decimal, share: number): Decimal =>
    middle.plus(span.times(share)).rounded(span.order - digits);
  return [along(region.x, region.width, u - 0.5), along(region.y, heightOf(region), 0.5 - v)];
}

export function sharesOf(region: Region, [x, y]: Pair<Decimal>): Pair {
  return [0.5 + x.minus(region.x).over(region.width), 0.5 - y.minus(region.y).over(region.width) / region.ratio];
}

/** Narrower by `factor`, such that the point at the shares `from` of the visible region comes to lie at `to`. */
export function moved(frame: Frame, size: Pair, from: Pair, to: Pair, factor = 1): Frame {
  const wanted = factor === 1 ? frame.width : significant(frame.width.times(1 / factor), SPARE_DIGITS);
  const width = wanted.order < WIDTHS.least || (wanted.order > WIDTHS.most && factor < 1) ? frame.width : wanted;
  const [x, y] = pointAt(visibleRegion(frame, size), from, 2 * SPARE_DIGITS);
  const middle = pointAt(visibleRegion({ ...frame, x, y, width }, size), [1 - to[0], 1 - to[1]]);
  return { ...frame, x: middle[0], y: middle[1], width };
}

/** Where one region lies, in shares of another. */
export function placeOf(own: Region, within: Region): Record<"left" | "top" | "width" | "height", number> {
  const [u, v] = sharesOf(within, [own.x, own.y]);
  const width = own.width.over(within.width);
  const height = (width * own.ratio) / within.ratio;
  return { left: u - width / 2, top: v - height / 2, width, height };
}
