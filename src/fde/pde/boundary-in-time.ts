// A boundary condition may have operators in time that the equation lacks. The initial values are counted by the
// equation's order, and a solver is chosen by the equation's terms, so such a condition can ask for more than there is.

import type { LinearTerm } from "../problem/linear-terms.ts";
import type { Problem } from "../problem/problem.ts";
import { quoted, takenAsCaputo } from "../requirements.ts";
import { conditionTerms, hasRuleInTime } from "./requirements.ts";

/** What every solver that takes such conditions has to warn of. */
export function conditionWarnings(problem: Problem): string[] {
  const terms = conditionTerms(problem);
  const warnings: string[] = [];
  const [highest] = terms.toSorted((a, b) => b.order - a.order);
  if (highest.order > problem.profiles.length) warnings.push(missingValuesWarning(problem, highest));
  const foreign = terms.find((term) => !hasRuleInTime(term));
  if (foreign) warnings.push(takenAsCaputo(foreign));
  return warnings;
}

/** A solver that takes steps has one more warning, since its rules end at the order 2. */
export function steppedConditionWarnings(problem: Problem): string[] {
  const warnings = conditionWarnings(problem);
  const tooHigh = conditionTerms(problem).find(({ order }) => order > 2);
  if (tooHigh)
    warnings.push(
      `steps have no rule for an order above 2, so ${quoted(tooHigh)} in boundary may come out wrong; lower it, or use rbf-talbot`,
    );
  return warnings;
}

/** An operator of order a reads the derivatives of the orders below a at the start. */
function missingValuesWarning({ unknowns: [u], profiles }: Problem, term: LinearTerm): string {
  const missing: string[] = [];
  for (let order = profiles.length; order < term.order; order++) missing.push(`${u}_${"t".repeat(order)}`);
  return `${quoted(term)} in boundary needs ${missing.join(" and ")} at the start, for which 0 is taken, since initial has only what the equation needs; check that 0 is meant, or lower that order`;
}
