// The ways in which a partial differential equation can be outside a solver's class. Each gives the reason, in words
// that can follow "since", or nothing.

import { type Expr, nodesOf } from "../../language/expression.ts";
import { TAYLOR_FUNCTIONS } from "../../numbers/taylor.ts";
import type { LinearTerm } from "../problem/linear-terms.ts";
import type { Problem } from "../problem/problem.ts";
import type { PlacedTerm } from "../problem/slots.ts";
import { hasOther, linearTerms, notLinear, notSingle, quoted } from "../requirements.ts";
import { ratesOf } from "./laplace/data-rates.ts";
import type { RuleName } from "./laplace/rule-choice.ts";
import { dimensionOf } from "./sizes.ts";

/** With more points than these, rounding ruins a rule. */
const MAX_CONTOUR = { stehfest: 30, talbot: 120, hyperbola: 60, euler: 10_000 };

export const conditionTerms = ({ conditions }: Problem): LinearTerm[] => conditions.flatMap(({ terms }) => terms);

const isCaputo = ({ family }: PlacedTerm): boolean => family === "caputo";

/** The transforms and the steps know these two kinds of operator in time. */
export const hasRuleInTime = ({ family }: PlacedTerm): boolean => family === "caputo" || family === "fabrizio";

export function notOnInterval(problem: Problem): string | undefined {
  return problem.space?.isBox && dimensionOf(problem) === 1 ? undefined : "its domain is no interval";
}

/** Every solver that discretises space needs a single, well-posed equation of at most second order. */
export function notDiscretisable(problem: Problem): string | undefined {
  const isTaken = (term: PlacedTerm): boolean => hasRuleInTime(term) && term.order <= 2 && term.space.length <= 2;
  return notSingle(problem) ?? illPosed(problem) ?? lacksConditions(problem) ?? hasOther(problem, isTaken);
}

/** Only a scene that names the homotopy series may have none, but every solver is asked about it. */
export function lacksConditions({ conditions }: Problem): string | undefined {
  return conditions.length === 0 ? "it has no boundary conditions" : undefined;
}

/** If a mode exp(s t + i k x) has s^a = -k² with a > 2, then the finer it is, the faster it grows. */
function illPosed({ terms, orders: [highestOrder] }: Problem): string | undefined {
  const [diffusion] = terms.filter(({ space }) => space.length === 2).sort((a, b) => b.order - a.order);
  if (!diffusion || highestOrder - diffusion.order <= 2) return undefined;
  return `its order in t is more than 2 above that of ${quoted(diffusion)}, which makes it ill-posed`;
}

function varyingInTime({ evaluator }: Problem, terms: readonly LinearTerm[]): string | undefined {
  const varying = terms.find(({ coefficient }) => evaluator.slots.hasTime(coefficient));
  return varying && `the coefficient of ${quoted(varying)} depends on t`;
}

export function notForTransform(problem: Problem, rule: RuleName): string | undefined {
  return (
    notDiscretisable(problem) ??
    notLinear(problem) ??
    varyingInTime(problem, [...linearTerms(problem), ...conditionTerms(problem)]) ??
    notForRule(problem, rule)
  );
}

function notForRule(problem: Problem, rule: RuleName): string | undefined {
  const { contour = 0, settings = {} } = problem.scene;
  const { window, inversion } = settings;
  if (inversion === "stehfest" && rule !== "stehfest") return "settings ask for Stehfest's rule";
  // Euler's rule replaces the solver's own, and takes any data.
  if (inversion === "euler") return undefined;
  const needsTable = rule === "stehfest" || (rule === "hyperbola" && window !== undefined);
  if (needsTable && !ratesOf(problem))
    return `its data are no sums of c(x) t^p exp(k t), which ${window ? "a window" : "that rule"} needs`;
  if (!window && contour > MAX_CONTOUR[rule])
    return `rounding ruins that rule beyond a contour of ${MAX_CONTOUR[rule]}`;
  return undefined;
}

export function notForMuntz(problem: Problem): string | undefined {
  const { evaluator, profiles } = problem;
  if (dimensionOf(problem) > 2) return "it has three dimensions";
  if (profiles.some((profile) => evaluator.slots.hasCall(profile)))
    return "its initial values are a function, which has no derivative";
  return (
    notDiscretisable(problem) ??
    hasOther(problem, isCaputo) ??
    varyingInTime(problem, conditionTerms(problem)) ??
    hasTimeOperatorInConditions(problem)
  );
}

function hasTimeOperatorInConditions(problem: Problem): string | undefined {
  const timed = conditionTerms(problem).find(({ order }) => order !== 0);
  return timed && `its conditions have the term ${quoted(timed)}`;
}

/** The terms of the highest order in time, the one with the fewest derivatives in space first. */
export function leadingTerms(problem: Problem): LinearTerm[] {
  const [highestOrder] = problem.orders;
  const leading = linearTerms(problem).filter(({ order }) => order === highestOrder);
  return leading.sort((a, b) => a.space.length - b.space.length);
}

export function notForHomotopy(problem: Problem): string | undefined {
  return (
    notOnInterval(problem) ??
    notSingle(problem) ??
    hasOther(problem, isCaputo) ??
    lacksPlainLead(problem) ??
    lacksTaylorSeries(problem)
  );
}

/** The highest order in time has to stand in just one term, of the form c(x) D^a u. */
function lacksPlainLead(problem: Problem): string | undefined {
  const { slots } = problem.evaluator;
  const [lead, rival] = leadingTerms(problem);
  if (lead.space || rival) return `it has the term ${quoted(rival ?? lead)}`;
  if (slots.hasTime(lead.coefficient) || slots.termsIn(lead.coefficient).length > 0)
    return `the coefficient of ${quoted(lead)} depends on more than x`;
  return undefined;
}

function lacksTaylorSeries({ evaluator, formulas, profiles }: Problem): string | undefined {
  const trees = [formulas[0], ...profiles];
  const hasNoSeries = (node: Expr): boolean =>
    node.kind === "call" && !(node.name in TAYLOR_FUNCTIONS) && evaluator.constant(node) === undefined;
  const lacksOne = nodesOf(trees).some(hasNoSeries) || trees.some((tree) => evaluator.slots.hasCall(tree));
  return lacksOne ? "it has a function whose Taylor series is not known here" : undefined;
}
