// The ways in which a problem can be outside a solver's class. Each gives the reason, or nothing.

import { typedText } from "../language/token-stream.ts";
import { isLinearIn, type LinearTerm, termsWithCoefficients } from "./problem/linear-terms.ts";
import type { Problem } from "./problem/problem.ts";
import type { PlacedTerm } from "./problem/slots.ts";

/** A term as the user typed it. */
export const quoted = ({ place }: PlacedTerm): string => `"${typedText(place)}"`;

export function notSingle(problem: Problem): string | undefined {
  if (problem.slope) return "its right side is a function";
  return problem.unknowns.length > 1 ? "it is a system" : undefined;
}

export const notInitial = ({ initial }: Problem): string | undefined =>
  initial ? undefined : "its conditions are not initial values";

export function hasOther({ terms }: Problem, isTaken: (term: PlacedTerm) => boolean): string | undefined {
  const other = terms.find((term) => !isTaken(term));
  return other && `it has the term ${quoted(other)}`;
}

/** The terms of the first equation, with their coefficients. */
export const linearTerms = ({ evaluator, formulas }: Problem): LinearTerm[] =>
  termsWithCoefficients(evaluator.slots, formulas[0]);

export function notLinear(problem: Problem): string | undefined {
  const nonlinear = linearTerms(problem).find((term) => !isLinearIn(problem.evaluator.slots, term));
  return nonlinear && `it is nonlinear in ${quoted(nonlinear)}`;
}

/** The warning about a term of a condition whose kind of operator the solver does not know there. */
export const takenAsCaputo = (term: PlacedTerm): string =>
  `${quoted(term)} is taken as Caputo's operator, since no solver has this kind in a condition; write it with D or I`;
