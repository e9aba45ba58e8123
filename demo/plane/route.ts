// Where a flight to an attractor ends, and the frames on the way. It works in exact decimals, so it can begin at any depth.

import { Decimal } from "dynplane/interactive";
import type { Pair } from "../pair.ts";
import { type Frame, significant } from "./frame.ts";

/** A framed set has this many times its own size. */
const MARGIN = 1.6;
const WIDTH_DIGITS = { end: 3, between: 7 };
/** The digits that a centre has beyond those of the width. */
const CENTER_DIGITS = 7;
/** A set smaller than this share of its distance from zero is one point, as far as float64 can tell. */
const NEGLIGIBLE_SIZE = 1e-12;
/** Widths that differ by fewer powers of ten than this make a pan and no zoom. */
const LEAST_DECADES = 1e-3;

/** The frame about some points. A single point is shown as far as halfway to the nearest of its neighbours. */
export function frameAround(points: readonly Pair[], neighbours: readonly Pair[], like: Frame): Frame {
  const [[left, right], [bottom, top]] = [0, 1].map((axis) => {
    const values = points.map((point) => point[axis]);
    return [Math.min(...values), Math.max(...values)];
  });
  const x = (left + right) / 2;
  const y = (bottom + top) / 2;
  const modulus = Math.hypot(x, y);
  const size = Math.max(right - left, (top - bottom) / like.ratio);
  const distances = neighbours.map(([u, v]) => Math.hypot(u - x, v - y)).filter((distance) => distance > 0);
  const room = distances.length > 0 ? Math.min(...distances) : modulus || 1;
  const width = significant(Decimal.from(size > NEGLIGIBLE_SIZE * modulus ? MARGIN * size : room), WIDTH_DIGITS.end);
  return centered({ ...like, width }, Decimal.from(x), Decimal.from(y));
}

function centered(frame: Frame, x: Decimal, y: Decimal): Frame {
  const place = frame.width.order - CENTER_DIGITS;
  return { ...frame, x: x.rounded(place), y: y.rounded(place) };
}

export interface Route {
  /** The powers of ten through which it zooms, out and in together. */
  readonly decades: number;
  at(share: number): Frame;
}

/** It zooms out until both ends are in sight, and then in. */
export function routeBetween(start: Frame, end: Frame): Route {
  const summit = summitOf(start, end);
  const [out, back] = [start, end].map(({ width }) => summit.width.log10() - width.log10());
  const decades = out + back;
  function at(share: number): Frame {
    if (share >= 1) return end;
    if (decades < LEAST_DECADES) return towards(start, end, share, start.width);
    const flown = share * decades;
    return flown < out ? below(summit, start, out - flown) : below(summit, end, flown - out);
  }
  return { decades, at };
}

function summitOf(start: Frame, end: Frame): Frame {
  const wider = start.width.over(end.width) > 1 ? start : end;
  const gaps = [end.x.minus(start.x), end.y.minus(start.y).times(1 / start.ratio)];
  const [gap] = gaps.map((one) => one.times(one.sign)).sort((a, b) => b.minus(a).sign);
  if (gap.over(wider.width) <= 0.5) return wider;
  return towards(start, end, 0.5, significant(gap.plus(wider.width), WIDTH_DIGITS.between));
}

/** The frame so many powers of ten below a wide one, in the zoom about one fixed point that leads to a narrow one. */
function below(wide: Frame, narrow: Frame, decades: number): Frame {
  const whole = Math.floor(decades);
  const width = significant(wide.width.times(10 ** (whole - decades)).shifted(-whole), WIDTH_DIGITS.between);
  const span = wide.width.minus(narrow.width);
  if (span.sign === 0) return narrow;
  // The share stays a decimal, since it may be far below the range of float64.
  const excess = width.minus(narrow.width);
  const share = excess.dividedBy(span, width.order - span.order - 2 * CENTER_DIGITS);
  return towards(narrow, wide, share, width);
}

function towards(from: Frame, to: Frame, share: Decimal | number, width: Decimal): Frame {
  const [x, y] = (["x", "y"] as const).map((axis) => from[axis].plus(to[axis].minus(from[axis]).times(share)));
  return centered({ ...from, width }, x, y);
}
