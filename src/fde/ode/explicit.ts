import type { Expr } from "../../language/expression.ts";
import type { Equations } from "../problem/equations.ts";
import { type LinearTerm, termsWithCoefficients } from "../problem/linear-terms.ts";
import { quoted } from "../requirements.ts";

/** For each unknown, its one derivative and the formula that has it. The derivative is minus the rest over its coefficient. */
export function explicitForm({
  evaluator: { slots },
  formulas,
  unknowns,
}: Equations): (LinearTerm & { formula: Expr })[] | string {
  const found: (LinearTerm & { formula: Expr })[] = [];
  for (const formula of formulas) {
    const [term, second] = termsWithCoefficients(slots, formula).filter(({ order }) => order !== 0);
    if (!term) return "an equation has no derivative";
    if (second) return `an equation has both ${quoted(term)} and ${quoted(second)}`;
    if (term.order < 0 || term.delay > 0 || term.family === "right" || term.family === "fabrizio")
      return `it has the term ${quoted(term)}`;
    if (slots.termsIn(term.coefficient).some(({ slot }) => slot === term.slot))
      return `it is nonlinear in ${quoted(term)}`;
    if (found[term.unknown]) return `two equations have a derivative of ${unknowns[term.unknown]}`;
    found[term.unknown] = { ...term, formula };
  }
  return found;
}
