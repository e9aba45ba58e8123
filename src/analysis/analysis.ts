// What an analysis returns. `analyze-iteration.ts` chooses which of the `strategies/` finds it.

import type { Point } from "../numbers/point.ts";
import type { View } from "../scene/view.ts";

/** A point of the sphere. Infinity is a word, since JSON has no infinite number. */
export type Place = Point | "infinity";

export type Stability = "superattracting" | "attracting" | "neutral" | "saddle" | "repelling";

/** How a fixed point or a cycle acts on its neighbours. Complex numbers are pairs. */
export interface Linearisation {
  /** The derivative, for an analytic map of one unknown. */
  readonly multiplier?: Point;
  /** The eigenvalues of the Jacobian for any other map, the larger first. */
  readonly eigenvalues?: readonly [Point, Point];
}

export interface FixedPoint extends Linearisation {
  readonly point: Place;
  readonly type: "root" | "strange";
  readonly stability: Stability;
}

export interface CriticalPoint {
  readonly point: Place;
  /** Whether the point is neither a root nor a pole. */
  readonly free: boolean;
  readonly pole: boolean;
  /** The multiplicity as a zero of the derivative, where that is known exactly. */
  readonly multiplicity?: number;
  /** The index of the attractor that its orbit reaches, or null if it reaches none. */
  readonly attractor: number | null;
}

export interface AnalysedAttractor extends Linearisation {
  readonly type: "root" | "fixed" | "cycle" | "chaotic";
  /** A cycle in the order of its orbit, or consecutive iterates in a chaotic set. */
  readonly points: readonly Place[];
  readonly period?: number;
  /** The largest exponent of one iteration, or null where that is minus infinity, as at a superattracting point. */
  readonly lyapunov: number | null;
  /** The rectangle that a long orbit in a chaotic set spans. */
  readonly extent?: View;
}

export interface Analysis {
  /** Whether the lists are all there is, as for a rational operator. Otherwise they come from a search of the view. */
  readonly complete: boolean;
  /** Why the step could not be analysed exactly, if the lists are not complete. */
  readonly reason?: string;
  /** The step, with common factors cancelled. `text` is a formula that `map` takes. */
  readonly operator?: { readonly degree: number; readonly text: string; readonly latex: string };
  readonly fixedPoints: readonly FixedPoint[];
  readonly criticalPoints: readonly CriticalPoint[];
  readonly attractors: readonly AnalysedAttractor[];
  /** The analysis of each unknown on its own, in the complex plane, for a system whose equations separate. */
  readonly coordinates?: readonly Analysis[];
  readonly warnings: readonly string[];
}
