import { binary, type Expr } from "../../language/expression.ts";
import { InputError, type Place, type Source } from "../../language/input-error.ts";
import { type Entry, partOf, sourceOf } from "./entries.ts";
import { isLinearIn, type LinearTerm, termsWithCoefficients } from "./linear-terms.ts";
import { isPartial, type Scope } from "./scope.ts";
import { parseText } from "./vocabulary.ts";

/** An initial or a boundary condition: the sum of the terms and the rest is 0. */
export interface Condition {
  readonly terms: readonly LinearTerm[];
  /** The whole formula, which with its terms at 0 is the rest. */
  readonly formula: Expr;
  readonly place: Place;
}

/** Whether an entry is typed as `y(0) = 1`, and not as a bare value. */
export const isCondition = ({ value }: Entry): boolean => typeof value === "string" && value.includes("=");

/** Text up to a comma or a semicolon that stands outside brackets, which may be nested two deep. */
const LIST_ITEM = /(?:[^,;(]|\((?:[^()]|\([^()]*\))*\)|\()+/g;

/** One text may have several conditions, with commas between them. */
function splitConditions(source: Source): Source[] {
  const items = [...source.text.matchAll(LIST_ITEM)].filter(([item]) => item.trim() !== "");
  if (!items.every(([item]) => item.includes("="))) return [source];
  return items.map((item) => partOf(source, item.index, item.index + item[0].length));
}

export function readConditions(entries: readonly Entry[], scope: Scope): Condition[] {
  const sources = entries.map(sourceOf).flatMap(splitConditions);
  return sources.map((source) => conditionOf(parseText(source, scope, "condition"), scope));
}

function conditionOf(formula: Expr, scope: Scope): Condition {
  const { evaluator, unknowns } = scope;
  const place = formula.place as Place;
  const terms = termsWithCoefficients(evaluator.slots, formula);
  // In a partial equation, a term without a place holds on every side.
  const unplaced = isPartial(scope) ? undefined : terms.find(({ at }) => at === undefined);
  if (terms.length === 0 || unplaced) {
    const example = `${unknowns[0]}${isPartial(scope) ? "" : "(0)"} = 1`;
    throw new InputError(
      `a condition says where an unknown is taken; write one such as ${example}`,
      unplaced?.place ?? place,
    );
  }
  const nonlinear = terms.find((term) => !isLinearIn(evaluator.slots, term));
  if (nonlinear)
    throw new InputError("a condition has to be linear in the unknown; solve it for this value", nonlinear.place);
  return { terms, formula, place };
}

/** The condition that a derivative of an unknown has the entry's value at a point, or on the whole boundary. */
export function valueCondition(
  entry: Entry,
  { unknown, order, at }: { unknown: number; order: number; at?: number },
  scope: Scope,
): Condition {
  const value = parseText(sourceOf(entry), scope, "formula");
  const axis = isPartial(scope) ? 0 : undefined;
  const term = scope.evaluator.slots.term(
    { unknown, family: "caputo", order, space: "", delay: 0, at, axis },
    value.place as Place,
  );
  return conditionOf({ ...binary("-", term, value), place: value.place }, scope);
}

/** The value that a condition with one term gives that term at the coordinate `at`, as a function of time. */
export function solvedValue({ terms, formula }: Condition, { evaluator }: Scope, at = 0): (time: number) => number {
  const rest = evaluator.ofVariables(formula);
  const coefficient = evaluator.ofVariables(terms[0].coefficient);
  // A plain minus sign would turn 0 into -0.
  return (time) => (0 - rest(time, at)) / coefficient(time, at);
}
