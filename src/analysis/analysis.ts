import type { Point } from "../numbers/point.ts";
import type { View } from "../scene/view.ts";

/** JSON has no infinite number. */
export type Place = Point | "infinity";

export type Stability = "superattracting" | "attracting" | "neutral" | "saddle" | "repelling";

/** How a fixed point or a cycle acts on its neighbours. Complex numbers are pairs. */
export interface Linearisation {
  /** For an analytic map of one unknown. */
  readonly multiplier?: Point;
  /** Otherwise these, the larger first. */
  readonly eigenvalues?: readonly [Point, Point];
}

export interface FixedPoint extends Linearisation {
  readonly point: Place;
  readonly type: "root" | "strange";
  readonly stability: Stability;
}

export interface CriticalPoint {
  readonly point: Place;
  /** Neither a root nor a pole. */
  readonly free: boolean;
  readonly pole: boolean;
  /** As a zero of the derivative, where that is known exactly. */
  readonly multiplicity?: number;
  /** The index of the attractor that its orbit reaches, or null if it reaches none. */
  readonly attractor: number | null;
}

export interface AnalysedAttractor extends Linearisation {
  readonly type: "root" | "fixed" | "cycle" | "chaotic";
  /** A cycle in the order of its orbit, or consecutive iterates in a chaotic set. */
  readonly points: readonly Place[];
  readonly period?: number;
  /** The largest exponent, for one iteration. Null where it is minus infinity, as at a superattracting point. */
  readonly lyapunov: number | null;
  /** Of a chaotic set, over a long orbit. */
  readonly extent?: View;
}

export interface Analysis {
  /** Whether the lists are all there is, as for a rational operator. Otherwise they come from a search of the view. */
  readonly complete: boolean;
  /** If not, why the exact way was closed. */
  readonly reason?: string;
  /** With common factors cancelled. `text` is a formula that `map` takes. */
  readonly operator?: { readonly degree: number; readonly text: string; readonly latex: string };
  readonly fixedPoints: readonly FixedPoint[];
  readonly criticalPoints: readonly CriticalPoint[];
  readonly attractors: readonly AnalysedAttractor[];
  /** Of a system whose equations separate: each unknown on its own, in the complex plane. */
  readonly coordinates?: readonly Analysis[];
  readonly warnings: readonly string[];
}
