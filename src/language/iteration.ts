import { findNonAnalytic } from "./differentiate.ts";
import { type Expr, nodesOf, withoutPlaces } from "./expression.ts";
import { polynomialDegree } from "./polynomial.ts";
import type { Scheme } from "./scheme.ts";

export const DIVIDED_DIFFERENCES = ["symmetric", "yx", "xy"] as const;
export const FRACTIONAL_DERIVATIVES = ["caputo", "riemann-liouville"] as const;

/** A problem and the way to iterate on it: all that the reference interprets and the compiler compiles. */
export interface Iteration {
  /** Real unknowns, as many as equations. Otherwise one complex unknown. */
  readonly isSystem: boolean;
  /** What vanishes at a root. For a map g it is g(x) - x. */
  readonly equations: readonly Expr[];
  readonly rule: { readonly scheme: Scheme } | { readonly map: readonly Expr[] };
  /** Formulas without names, so that each arithmetic rounds them itself. */
  readonly parameters: ReadonlyMap<string, Expr>;
  readonly dividedDifference: (typeof DIVIDED_DIFFERENCES)[number];
  readonly derivative: (typeof FRACTIONAL_DERIVATIVES)[number];
  /** The lower terminal of the fractional derivative. */
  readonly terminal: Expr;
  /** Quadrature nodes for the fractional derivative of anything but a polynomial. */
  readonly nodes: number;
}

const ruleTrees = (rule: Iteration["rule"]): readonly Expr[] =>
  "map" in rule ? rule.map : rule.scheme.map((step) => step.value);

export const ruleNodes = (rule: Iteration["rule"]): Expr[] => nodesOf(ruleTrees(rule));

export const isFractional = ({ rule }: Iteration): boolean =>
  ruleNodes(rule).some((node) => node.kind === "fractional");

export const isFractionalOrder = (alpha: number): boolean => alpha > 0 && alpha <= 1;

/** Whether a step is an analytic function of one complex unknown. */
export const isAnalytic = ({ isSystem, equations, rule }: Iteration): boolean =>
  !isSystem && ![...equations, ...ruleTrees(rule)].some(findNonAnalytic);

export const hasMemory = ({ rule }: Iteration): boolean =>
  ruleNodes(rule).some((node) => node.kind === "local" && node.name === "prev");

/** On a coupled system, such a divided difference lowers the order of most methods. */
export const hasOneSidedDifference = ({ rule, dividedDifference }: Iteration): boolean =>
  dividedDifference !== "symmetric" && ruleNodes(rule).some((node) => node.kind === "divided");

/** A polynomial's fractional derivative has a closed form. */
export const usesQuadrature = (iteration: Iteration): boolean =>
  isFractional(iteration) && polynomialDegree(iteration.equations[0]) === undefined;

export const withParameter = (iteration: Iteration, name: string, value: Expr): Iteration => ({
  ...iteration,
  parameters: new Map(iteration.parameters).set(name, value),
});

/** The key is equal for iterations that differ only in where they were typed. */
export const iterationKey = (iteration: Iteration): string =>
  JSON.stringify({ ...iteration, parameters: [...iteration.parameters] }, withoutPlaces);
