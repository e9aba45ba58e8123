import { ticks } from "d3-array";
import { Decimal } from "../../numbers/decimal.ts";
import { middleOf, type Range, spanOf } from "../../scene/view.ts";

export interface Ticks {
  /** `share` runs from 0 at the low end to 1 at the high end. */
  readonly ticks: readonly { readonly share: number; readonly text: string }[];
  /** The texts are (value - offset) times 10^exponent, so that they stay short in a deep zoom. */
  readonly offset: string | undefined;
  readonly exponent: number;
}

export const withMinusSign = (text: string): string => text.replace(/-/g, "−");

const magnitude = (value: number): number => Math.floor(Math.log10(value) + 1e-9);

/** A longer number would not fit beside an axis. The figure's scene has all of it. */
const elided = (digits: string): string =>
  digits.length > 32 ? `${digits.slice(0, 16)}…${digits.slice(-10)}` : digits;

/** About `count` round values, and at least two. */
export function chooseTicks(range: Range<Decimal>, count: number): Ticks {
  const span = spanOf(range);
  const orderOf = (value: Decimal): number => Math.floor(value.log10() + 1e-9);
  const needsOffset = range.some((end) => Math.abs(end.over(span)) > 2000);
  const offset = needsOffset ? middleOf(range).rounded(orderOf(span)) : Decimal.from(0);
  const reach = Math.max(...range.map((end) => orderOf(end.minus(offset))));
  const exponent = reach >= 5 || reach <= -3 ? -reach : 0;
  // The allowance keeps a tick that rounding has put just outside an end.
  const [from, to] = [-1e-9, 1e-9].map((allowance, k) =>
    range[k].minus(offset).plus(span.times(allowance)).shifted(exponent).toNumber(),
  );
  let values: number[] = [];
  for (let wanted = count; values.length < 2; wanted++) values = ticks(from, to, wanted);
  const decimals = Math.max(0, -magnitude(values[1] - values[0]));
  return {
    ticks: values.map((value) => ({
      share: (value - from) / (to - from),
      text: withMinusSign(value.toFixed(decimals)),
    })),
    offset: needsOffset ? `${offset.sign < 0 ? "+" : "−"} ${elided(String(offset.times(offset.sign)))}` : undefined,
    exponent,
  };
}

/** In the middle of every `stride`th of some equal parts. */
export function categoryTicks(names: readonly string[], stride: number): Ticks {
  const ticks = names.map((text, k) => ({ share: (k + 0.5) / names.length, text }));
  return { ticks: ticks.filter((_, k) => k % stride === 0), offset: undefined, exponent: 0 };
}

/** Unless it is any real number: whole numbers, or the names of equal parts of the axis. */
export type Scale = "whole" | readonly string[];
