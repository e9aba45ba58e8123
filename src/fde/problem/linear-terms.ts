import { differentiate } from "../../language/differentiate.ts";
import type { Expr } from "../../language/expression.ts";
import type { PlacedTerm, Slots } from "./slots.ts";

export interface LinearTerm extends PlacedTerm {
  readonly coefficient: Expr;
}

/** A term's coefficient is the formula's derivative by it, which is free of terms if the formula is linear. */
export const termsWithCoefficients = (slots: Slots, formula: Expr): LinearTerm[] =>
  slots.termsIn(formula).map((term) => ({ ...term, coefficient: differentiate(formula, term.slot) }));

export const isLinearIn = (slots: Slots, { coefficient }: LinearTerm): boolean =>
  slots.termsIn(coefficient).length === 0;
