import type { Expr } from "../../language/expression.ts";
import type { Equations } from "../problem/equations.ts";
import { type LinearTerm, termsWithCoefficients } from "../problem/linear-terms.ts";
import { quoted } from "../requirements.ts";

/** The one derivative in a formula. It equals minus the rest of the formula over its coefficient. */
export interface LeadingTerm extends LinearTerm {
  readonly formula: Expr;
}

/** Each unknown's leading term, or why the equations cannot be written as D^a y = f(t, y). */
export function explicitForm({ evaluator: { slots }, formulas, unknowns }: Equations): LeadingTerm[] | string {
  const leading: LeadingTerm[] = [];
  for (const formula of formulas) {
    const [term, second] = termsWithCoefficients(slots, formula).filter(({ order }) => order !== 0);
    if (!term) return "an equation has no derivative";
    if (second) return `an equation has both ${quoted(term)} and ${quoted(second)}`;
    if (term.order < 0 || term.delay > 0 || term.family === "right" || term.family === "fabrizio")
      return `it has the term ${quoted(term)}`;
    if (slots.termsIn(term.coefficient).some(({ slot }) => slot === term.slot))
      return `it is nonlinear in ${quoted(term)}`;
    if (leading[term.unknown]) return `two equations have a derivative of ${unknowns[term.unknown]}`;
    leading[term.unknown] = { ...term, formula };
  }
  return leading;
}
