import { ticks } from "d3-array";
import { withMinusSign } from "../../language/minus-sign.ts";
import { Decimal } from "../../numbers/decimal.ts";
import { middleOf, type Range, spanOf } from "../../scene/view.ts";

export interface Ticks {
  /** `share` runs from 0 at the low end to 1 at the high end. */
  readonly ticks: readonly { readonly share: number; readonly text: string }[];
  /** The texts are (value - offset) times 10^exponent, so that they stay short in a deep zoom. */
  readonly offset: string | undefined;
  readonly exponent: number;
}

/** This much allows for rounding, in a logarithm or as a share of the axis. */
const ALLOWANCE = 1e-9;
/** An axis that is more than so many of its own lengths from zero is numbered from an offset. */
const MAX_SPANS_FROM_ZERO = 2000;
/** Numbers of these orders of magnitude are written without a power of ten. */
const PLAIN_ORDERS = { least: -2, most: 4 };
/** A longer offset would not fit beside an axis, and shows only its head and tail. The figure's scene has all of it. */
const OFFSET_CHARACTERS = { most: 32, head: 16, tail: 10 };

const orderOfMagnitude = (log10: number): number => Math.floor(log10 + ALLOWANCE);

/** About `count` round values, and at least two. */
export function chooseTicks(range: Range<Decimal>, count: number): Ticks {
  const [low, high] = range;
  const span = spanOf(range);
  const needsOffset = range.some((end) => Math.abs(end.over(span)) > MAX_SPANS_FROM_ZERO);
  const offset = needsOffset ? middleOf(range).rounded(orderOfMagnitude(span.log10())) : Decimal.from(0);
  const order = Math.max(...range.map((end) => orderOfMagnitude(end.minus(offset).log10())));
  const exponent = order > PLAIN_ORDERS.most || order < PLAIN_ORDERS.least ? -order : 0;

  // The ends move out a little, which keeps a tick that rounding has put just outside.
  const from = low.minus(offset).plus(span.times(-ALLOWANCE)).shifted(exponent).toNumber();
  const to = high.minus(offset).plus(span.times(ALLOWANCE)).shifted(exponent).toNumber();
  let values: number[] = [];
  for (let wanted = count; values.length < 2; wanted++) values = ticks(from, to, wanted);
  const decimals = Math.max(0, -orderOfMagnitude(Math.log10(values[1] - values[0])));
  return {
    ticks: values.map((value) => ({
      share: (value - from) / (to - from),
      text: withMinusSign(value.toFixed(decimals)),
    })),
    offset: needsOffset ? subtractionOf(offset) : undefined,
    exponent,
  };
}

/** The text that takes the offset from the axis's variable, such as "+ 0.7937" for -0.7937. */
function subtractionOf(offset: Decimal): string {
  const digits = String(offset.times(offset.sign));
  const { most, head, tail } = OFFSET_CHARACTERS;
  const shown = digits.length > most ? `${digits.slice(0, head)}…${digits.slice(-tail)}` : digits;
  return `${offset.sign < 0 ? "+" : "−"} ${shown}`;
}

/** Each name has an equal part of the axis. Every `stride`th gets a tick in the middle of its part. */
export function categoryTicks(names: readonly string[], stride: number): Ticks {
  const all = names.map((text, k) => ({ share: (k + 0.5) / names.length, text }));
  return { ticks: all.filter((_, k) => k % stride === 0), offset: undefined, exponent: 0 };
}

/** What an axis shows if not real numbers: whole numbers, or the names of its equal parts. */
export type Scale = "whole" | readonly string[];
