// The arithmetic of a slider: its ends, and the rounding of its values.

import type { Pair } from "../pair.ts";

/** A slider reaches at least this many times as far as the value that it began with. */
const HEADROOM = 1.25;
const BOUND_FOR_ZERO = 5;
/** A slider has at least so many steps from end to end. */
const LEAST_STEPS = 400;
/** The lower end of a parameter's own range is not part of it, so a slider stops this share of the range short. */
const SHORT_OF_OPEN_END = 0.001;
/** Further digits of a value are rounding error. */
const MAX_DIGITS = 15;

const powerOfTenBelow = (value: number): number => 10 ** Math.floor(Math.log10(value));

export const clamped = (value: number, [low, high]: Pair): number => Math.max(low, Math.min(value, high));

export const holds = (ends: Pair, value: number): boolean => clamped(value, ends) === value;

/** Round ends that leave a value of this size some room, or else those of the parameter's own range. */
export function usualEnds(size: number, range: Pair | undefined): Pair {
  if (range) return [range[0] + SHORT_OF_OPEN_END * (range[1] - range[0]), range[1]];
  const least = HEADROOM * size || BOUND_FOR_ZERO;
  const unit = powerOfTenBelow(least);
  const bound = tidy(unit * ([2, 5].find((candidate) => candidate * unit >= least) ?? 10));
  return [-bound, bound];
}

/** An end that is typed beyond the other one takes that along. Gives nothing if no such ends fit the parameter's range. */
export function withEnd([low, high]: Pair, side: "low" | "high", typed: number, range?: Pair): Pair | undefined {
  const span = high - low;
  let ends: Pair = [typed, typed < high ? high : tidy(typed + span)];
  if (side === "high") ends = [typed > low ? low : tidy(typed - span), typed];
  return withinRange(ends, range);
}

/** As much of some ends as the parameter may have, unless that is nothing. */
export function withinRange([low, high]: Pair, range: Pair | undefined): Pair | undefined {
  const [least, most] = range ?? [-Infinity, Infinity];
  const ends: Pair = [low <= least ? usualEnds(0, range)[0] : low, Math.min(high, most)];
  return ends[0] < ends[1] && Number.isFinite(ends[1] - ends[0]) ? ends : undefined;
}

/** `gain` is below 1 for fine steps. */
export const stepOf = ([low, high]: Pair, gain = 1): number => powerOfTenBelow((gain * (high - low)) / LEAST_STEPS);

/** The nearest multiple of the step between the ends. */
export function onStep(value: number, ends: Pair, gain = 1): number {
  const step = stepOf(ends, gain);
  return clamped(tidy(Math.round(value / step) * step), ends);
}

const tidy = (value: number): number => Number(value.toPrecision(MAX_DIGITS));
