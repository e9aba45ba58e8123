import { InputError, type Source, wrongValue } from "../../language/input-error.ts";
import { partOf } from "./entries.ts";
import type { OfVariables } from "./evaluate.ts";
import type { Scope } from "./scope.ts";
import { parseText } from "./vocabulary.ts";

/** It is below 0 where a condition on the position holds. */
type Level = (position: readonly number[]) => number;

// The language of formulas has none of these, so the text is cut at them before it is parsed.
const OR = /\bor\b/g;
const AND = /\band\b/g;
const COMPARISON = /[<>]=?|[≤≥]/g;
const LESS = ["<", "<=", "≤"];

/** Reads inequalities joined by `and` and `or`, of which `and` binds tighter. They become a maximum and a minimum. */
export function levelOfInequalities(source: Source, scope: Scope): Level {
  const alternatives = split(source, OR).map((alternative) =>
    split(alternative, AND).flatMap((chain) => levelsOfChain(chain, scope)),
  );
  return (position) => Math.min(...alternatives.map((all) => Math.max(...all.map((level) => level(position)))));
}

function split(source: Source, separator: RegExp): Source[] {
  const cuts = [...source.text.matchAll(separator)];
  const starts = [0, ...cuts.map((cut) => cut.index + cut[0].length)];
  return starts.map((start, k) => partOf(source, start, cuts[k]?.index));
}

/** A chain such as `0 < x < y` has a level for each comparison. */
function levelsOfChain(chain: Source, scope: Scope): Level[] {
  const signs = [...chain.text.matchAll(COMPARISON)].map(([comparison]) => (LESS.includes(comparison) ? 1 : -1));
  if (signs.length === 0) throw wrongValue("expected inequalities such as x < 0.5 or y < 0.5", chain.path);
  const sides = split(chain, COMPARISON).map((side) => readSide(side, scope));
  return signs.map((sign, k) => (position) => sign * (sides[k](0, ...position) - sides[k + 1](0, ...position)));
}

function readSide(side: Source, scope: Scope): OfVariables {
  const formula = parseText(side, scope, "formula");
  if (scope.evaluator.slots.hasTime(formula))
    throw new InputError("a domain cannot move; take t out", formula.place ?? side.path);
  return scope.evaluator.ofVariables(formula);
}
