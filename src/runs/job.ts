import type { Expr } from "../language/expression.ts";
import type { Iteration } from "../language/iteration.ts";
import type { StopRule } from "../language/stop-rule.ts";
import type { Point } from "../numbers/point.ts";

/** One run, in a form that can be sent to a thread. Sizes are binary logarithms, since 1e-900 is no float64. */
export interface Job {
  readonly iteration: Iteration;
  /** Formulas without names, one for each unknown. */
  readonly start: readonly Expr[];
  /** Float64 without them. */
  readonly digits: number | undefined;
  readonly stop: StopRule["stop"];
  readonly maxIter: number;
  /** Whether it does `maxIter` iterations whatever the stop rule says. */
  readonly isFixed: boolean;
  readonly tol: number;
  /** How near a root a run that stops by its step has to be. */
  readonly rootRadius: number;
  readonly escapeRadius: number;
  /** The only ones that count for `stop: root`, if any. */
  readonly roots: readonly Point[];
  /** Whether the quadrature may have more nodes than the iteration says. */
  readonly choosesNodes: boolean;
  readonly keepsIterates: boolean;
}

/** A run that is `completed` did its fixed number of iterations. */
export type Outcome = "converged" | "completed" | "limit" | "diverged" | "singular" | "left-domain" | "stalled";

export interface Result {
  readonly outcome: Outcome;
  readonly iterations: number;
  /** From the start on, or the last alone. Each is the unknowns, or a real and an imaginary part, with every digit. */
  readonly iterates: readonly (readonly string[])[];
  /** Of each finite iterate. The residuals begin with the start's. */
  readonly steps: readonly number[];
  readonly residuals: readonly number[];
  /** Of the last iterate, and of Newton's correction there, if that was worth computing. */
  readonly size: number;
  readonly correction: number | undefined;
  /** Of the root, if it is one unknown and the residual has come down to rounding noise. Otherwise 1. */
  readonly multiplicity: number;
  /** Of a fractional derivative by quadrature: the nodes, and the bits that they give. */
  readonly quadrature?: { readonly nodes: number; readonly bits: number };
  readonly seconds: number;
}

export const succeeded = (outcome: Outcome): boolean => outcome === "converged" || outcome === "completed";
