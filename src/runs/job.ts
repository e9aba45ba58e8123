import type { Expr } from "../language/expression.ts";
import type { Iteration } from "../language/iteration.ts";
import type { Stop } from "../language/stop-rule.ts";
import type { Point } from "../numbers/point.ts";

/** One run, in a form that can be sent to a thread. Sizes are binary logarithms, since 1e-900 is no float64. */
export interface Job {
  readonly iteration: Iteration;
  /** Formulas without names, one for each unknown. */
  readonly start: readonly Expr[];
  /** Without digits, the run is in float64. */
  readonly digits: number | undefined;
  readonly stop: Stop;
  readonly maxIter: number;
  /** Whether it does `maxIter` iterations whatever the stop rule says. */
  readonly isFixed: boolean;
  readonly log2Tol: number;
  /** How near a root a run that stops by its step has to be. */
  readonly log2RootRadius: number;
  readonly log2EscapeRadius: number;
  /** If there are any, only these count for `stop: root`. */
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
  /** The length of the step to each finite iterate. */
  readonly log2Steps: readonly number[];
  /** The residual at the start, and at each finite iterate. */
  readonly log2Residuals: readonly number[];
  /** The norm of the last iterate. */
  readonly log2Size: number;
  /** The length of Newton's correction at the last iterate, if that was worth computing. */
  readonly log2Correction: number | undefined;
  /** The root's multiplicity, if there is one unknown and the residual has come down to rounding noise. Otherwise 1. */
  readonly multiplicity: number;
  /** A fractional derivative by quadrature had so many nodes, and they gave so many bits. */
  readonly quadrature?: { readonly nodes: number; readonly bits: number };
  readonly seconds: number;
}

export const succeeded = (outcome: Outcome): boolean => outcome === "converged" || outcome === "completed";
