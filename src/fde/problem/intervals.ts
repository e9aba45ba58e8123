import { InputError, type KeyPath, type Source } from "../../language/input-error.ts";
import type { Scene } from "../../scene/scene.ts";
import { type Interval, sourceOf } from "./conditions.ts";
import { parseText, type Scope } from "./vocabulary.ts";

export function numberOf(source: Source, scope: Scope): number {
  const formula = parseText(source, scope, "formula");
  const value = scope.evaluator.constant(formula);
  if (value !== undefined && Number.isFinite(value)) return value;
  throw new InputError(
    "expected a finite number; give one, or a formula in the parameters",
    formula.place ?? source.path,
  );
}

export function intervalOf(typed: Scene["t"], path: KeyPath, scope: Scope): Interval {
  const [name, example] = path[0] === "t" ? ["t", "t: [0, 5]"] : [path.at(-1), `domain: { ${path.at(-1)}: [0, 1] }`];
  if (typed === undefined) throw new InputError(`the interval of ${name} is missing; give it as ${example}`, []);
  const [from, to] = typed.map((end, k) => numberOf(sourceOf(end, [...path, k]), scope));
  if (from < to) return [from, to];
  throw new InputError(`expected [low, high] with low < high, as in ${example}`, path);
}

/** The history of a solution on an interval is drawn from so many. */
const HISTORY_TIMES = 60;

/** At which a partial differential equation's values are wanted. */
export function timesOf({ times, plot }: Scene, [from, to]: Interval, scope: Scope): number[] {
  if (!times && plot !== "history") return [to];
  if (!times)
    return Array.from({ length: HISTORY_TIMES + 1 }, (_, k) => to - (to - from) * (1 - k / HISTORY_TIMES)).with(
      0,
      from,
    );
  const values = times.map((time, k) => numberOf(sourceOf(time, ["times", k]), scope));
  const stray = values.findIndex((time, k) => time < from || time > to || time <= values[k - 1]);
  if (stray < 0) return values;
  throw new InputError(`the times have to rise, from ${from} to ${to}; sort them, or change t`, ["times", stray]);
}
