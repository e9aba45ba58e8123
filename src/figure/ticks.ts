import { ticks } from "d3-array";
import type { Range } from "../scene/view.ts";

export interface Ticks {
  /** `share` runs from 0 at the low end to 1 at the high end. */
  readonly ticks: readonly { readonly share: number; readonly text: string }[];
  /** The texts are (value - offset) times 10^exponent, so that they stay short in a deep zoom. */
  readonly offset: string | undefined;
  readonly exponent: number;
}

export const withMinusSign = (text: string): string => text.replace(/-/g, "−");

const magnitude = (value: number): number => Math.floor(Math.log10(value) + 1e-9);

/** About `count` round values, and at least two. */
export function chooseTicks([low, high]: Range, count: number): Ticks {
  const span = high - low;
  const needsOffset = Math.max(Math.abs(low), Math.abs(high)) > 2000 * span;
  const unit = magnitude(span);
  const offset = needsOffset ? Number(`${Math.round((low + span / 2) / 10 ** unit)}e${unit}`) : 0;
  const reach = magnitude(Math.max(Math.abs(low - offset), Math.abs(high - offset)));
  const exponent = reach >= 5 || reach <= -3 ? -reach : 0;
  // The allowance keeps a tick that rounding has put just outside an end.
  const [from, to] = [low - offset - 1e-9 * span, high - offset + 1e-9 * span].map((end) => end * 10 ** exponent);
  let values: number[] = [];
  for (let wanted = count; values.length < 2; wanted++) values = ticks(from, to, wanted);
  const decimals = Math.max(0, -magnitude(values[1] - values[0]));
  return {
    ticks: values.map((value) => ({
      share: (value - from) / (to - from),
      text: withMinusSign(value.toFixed(decimals)),
    })),
    offset: needsOffset ? `${offset < 0 ? "+" : "−"} ${Math.abs(offset)}` : undefined,
    exponent,
  };
}
