import { binary, type Expr } from "../../language/expression.ts";
import { InputError, type KeyPath, type Place, type Source } from "../../language/input-error.ts";
import type { Quantity, Scene } from "../../scene/scene.ts";
import { isLinearIn, type LinearTerm, termsWithCoefficients } from "./linear-terms.ts";
import { parseText, type Scope } from "./vocabulary.ts";

export type Interval = readonly [from: number, to: number];

/** The sum of the terms and the rest is 0. */
export interface Condition {
  readonly terms: readonly LinearTerm[];
  /** The whole formula, which with its terms at 0 is the rest. */
  readonly formula: Expr;
  readonly place: Place;
}

type Entry = Quantity | readonly Quantity[];

/** The entries of a key with their paths. Conditions may also stand in one text, with commas between them. */
export function entriesOf(value: Scene["initial"], key: string): [Entry, KeyPath][] {
  if (value === undefined) return [];
  return typeof value === "object" ? value.map((entry, k) => [entry, [key, k]]) : [[value, [key]]];
}

export const sourceOf = (value: Entry, path: KeyPath): Source => ({ path, text: String(value) });

export const isCondition = (entry: Entry): boolean => typeof entry === "string" && entry.includes("=");

/** Each keeps its place in the text, the others being blanked. */
function partsOf({ path, text }: Source): Source[] {
  const parts = [...text.matchAll(/(?:[^,;(]|\((?:[^()]|\([^()]*\))*\)|\()+/g)].filter(([part]) => part.trim());
  if (!parts.every(([part]) => part.includes("="))) return [{ path, text }];
  return parts.map(({ 0: part, index }) => ({ path, text: " ".repeat(index) + part }));
}

export function readConditions(source: Source, scope: Scope): Condition[] {
  return partsOf(source).map((part) => conditionOf(parseText(part, scope, "condition"), scope));
}

function conditionOf(formula: Expr, { evaluator, variables, unknowns }: Scope): Condition {
  const place = formula.place as Place;
  const terms = termsWithCoefficients(evaluator.slots, formula);
  const example = `${unknowns[0]}${variables.length > 1 ? "" : "(0)"} = 1`;
  const unplaced = variables.length > 1 ? undefined : terms.find(({ at }) => at === undefined);
  if (terms.length === 0 || unplaced)
    throw new InputError(
      `a condition says where an unknown is taken; write one such as ${example}`,
      unplaced?.place ?? place,
    );
  const curved = terms.find((term) => !isLinearIn(evaluator.slots, term));
  if (curved)
    throw new InputError("a condition has to be linear in the unknown; solve it for this value", curved.place);
  return { terms, formula, place };
}

/** That a derivative of an unknown has a value at a point. */
export function valueCondition(
  unknown: number,
  order: number,
  at: number | undefined,
  source: Source,
  scope: Scope,
): Condition {
  const value = parseText(source, scope, "formula");
  const term = scope.evaluator.slots.term(
    { unknown, family: "caputo", order, space: "", delay: 0, at, axis: scope.variables.length > 1 ? 0 : undefined },
    value.place as Place,
  );
  return conditionOf({ ...binary("-", term, value), place: value.place }, scope);
}

/** The value of its one term, as a function of time. */
export function solvedValue(
  { terms: [term], formula }: Condition,
  { evaluator }: Scope,
  at = 0,
): (time: number) => number {
  const [rest, factor] = [formula, term.coefficient].map((expr) => evaluator.ofVariables(expr));
  return (time) => (0 - rest(time, at)) / factor(time, at);
}
