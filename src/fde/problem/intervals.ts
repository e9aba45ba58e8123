import { InputError, type KeyPath, wrongValue } from "../../language/input-error.ts";
import type { Scene } from "../../scene/scene.ts";
import { type Entry, entriesOf, sourceOf } from "./entries.ts";
import type { Scope } from "./scope.ts";
import { parseText } from "./vocabulary.ts";

export type Interval = readonly [from: number, to: number];

/** The history of a solution on an interval is drawn from so many steps. */
const HISTORY_STEPS = 60;

/** A number that may be typed as a formula in the parameters. */
export function numberOf(entry: Entry, scope: Scope): number {
  const formula = parseText(sourceOf(entry), scope, "formula");
  const value = scope.evaluator.constant(formula);
  if (value !== undefined && Number.isFinite(value)) return value;
  throw wrongValue("expected a finite number; give one, or a formula in the parameters", formula.place ?? entry.path);
}

export function intervalOf(typed: Scene["t"], path: KeyPath, scope: Scope): Interval {
  const name = path.at(-1);
  const example = name === "t" ? "t: [0, 5]" : `domain: { ${name}: [0, 1] }`;
  if (typed === undefined) throw new InputError(`the interval of ${name} is missing; give it as ${example}`, []);
  const [from, to] = entriesOf(typed, path).map((end) => numberOf(end, scope));
  if (from < to) return [from, to];
  throw wrongValue(`expected [low, high] with low < high, as in ${example}`, path);
}

/** The times at which a partial differential equation's values are wanted. */
export function timesOf({ times, plot }: Scene, [from, to]: Interval, scope: Scope): number[] {
  if (!times) return plot === "history" ? historyTimes(from, to) : [to];
  const values = entriesOf(times, ["times"]).map((time) => numberOf(time, scope));
  const stray = values.findIndex((time, k) => time < from || time > to || (k > 0 && time <= values[k - 1]));
  if (stray < 0) return values;
  throw new InputError(`the times have to rise, from ${from} to ${to}; sort them, or change t`, ["times", stray]);
}

/** Both ends are exact. */
const historyTimes = (from: number, to: number): number[] =>
  Array.from({ length: HISTORY_STEPS + 1 }, (_, k) => (k === 0 ? from : to - (to - from) * (1 - k / HISTORY_STEPS)));
