import type { Group } from "../analysis/roots/root-registry.ts";
import type { AnyPrecision, BackendName } from "../kernel/backends/engine.ts";
import { ABSENT, OUTCOMES } from "../language/stop-rule.ts";
import type { Point } from "../numbers/point.ts";
import type { Scene } from "../scene/scene.ts";
import type { Size, View } from "../scene/view.ts";

export interface Attractor extends Group {
  /** The share of all pixels that reach it. */
  readonly share: number;
  /** The mean is null if no pixel reaches it, or if it is no root. */
  readonly meanIterations: number | null;
  /** The place in a palette is the same in every view. It is null where the colour comes from the position instead. */
  readonly paletteIndex: number | null;
}

/** How intricate the boundaries between labels are. Each is null where the plane is too small or too plain to have it. */
export interface BoundaryMeasures {
  /** The mean entropy of the labels in a box. */
  readonly basinEntropy: number | null;
  /** The same over the boxes with two labels or more. Above ln 2, the boundary is fractal. */
  readonly boundaryEntropy: number | null;
  readonly boxDimension: number | null;
  readonly uncertaintyExponent: number | null;
}

export const NO_TIME = { compile: 0, compute: 0, check: 0, write: 0 };

/** The account of a plane, but for the measures of its boundaries. */
export interface PlaneFacts {
  readonly backend: BackendName;
  readonly device: string;
  readonly precision: AnyPrecision;
  /** The digits, if the precision is multiprecision. */
  readonly digits?: number;
  /** So many first iterations were interpolated between orbits in multiprecision, and a kernel did the rest. */
  readonly skipped?: number;
  /** The kind is left out if it is `basins`. */
  readonly kind?: Scene["kind"];
  /** The parameter on an axis. */
  readonly vary?: string;
  /** The most critical or strange fixed points at one of its values in view, whichever of them `branch` picks. */
  readonly branches?: number;
  /** How many orbits a bifurcation diagram or an attractor is drawn from. `converged` and `outcomes` are then shares of these. */
  readonly orbits?: number;
  /** How many iterates such a picture holds. Those of further orbits, which fill a thin view, are among them. */
  readonly iterates?: number;
  /** The iterations of all its orbits, drawn or not. */
  readonly iterations?: number;
  /** If it was thin and had to be filled: the iterations after which the filling would stop in any case. */
  readonly iterationBound?: number;
  readonly size: Size;
  readonly view: View;
  /** The view with every digit, where the view is narrow enough for rounding to show. */
  readonly exactView?: View<string>;
  /** A label of 0 or more is an index into this list. */
  readonly attractors: readonly Attractor[];
  /** The share of pixels that reach a root. */
  readonly converged: number;
  /** The mean over those pixels, or null if there are none. */
  readonly meanIterations: number | null;
  /** The mean over all pixels, those that reach no root counting as `maxIter`. */
  readonly meanIterationsAll: number;
  /** The shares of the other pixels. */
  readonly outcomes: Readonly<Record<keyof typeof OUTCOMES, number> & { absent?: number }>;
  /** The share of a sample of pixels whose label is the one that float64, or a finer precision, gives. */
  readonly agreement: number;
  /** The share of pixels that broke down in f32 or df64 and were computed again in f64. */
  readonly rechecked: number;
  readonly seconds: {
    /** This is all that comes before the first row: reading the scene, finding roots, compiling and the trial. */
    readonly compile: number;
    readonly compute: number;
    readonly check: number;
    readonly write: number;
  };
  readonly warnings: readonly string[];
}

export interface Report extends PlaneFacts, BoundaryMeasures {}

/** A line over a diagram. */
export interface Curve {
  /** Whether it is that of the fixed point at infinity. The others come in the order of their points. */
  readonly isOfInfinity?: boolean;
  /** Unbroken pieces, with the parameter as x. */
  readonly lines: readonly (readonly Point[])[];
}

export interface Plane {
  /** `label[i * x.length + j]` belongs to `(x[j], y[i])`. Below 0 it is -1 limit, -2 escaped, -3 singular, -4 stalled, -5 absent. */
  readonly label: Int32Array;
  readonly iterations: Int32Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** What `x` and `y` are rounded from, if more than float64 was in play. */
  readonly exact?: { readonly x: readonly string[]; readonly y: readonly string[] };
  /** What a diagram is drawn from, as columns of equal length. */
  readonly table?: Readonly<Record<string, Float64Array>>;
  readonly curves?: readonly Curve[];
  readonly report: Report;
  /** The scene that gives this plane again, with its view written out. */
  readonly scene: Scene;
}

/** A plane's scene with its size, which the scene itself may have left to a default or to a figure's width. */
export const sizedSceneOf = ({ scene, report }: Plane): Scene => ({ size: report.size, ...scene });

export function outcomesBy(shareOf: (label: number) => number): Report["outcomes"] {
  const shares = Object.entries(OUTCOMES).map(([name, label]) => [name, shareOf(label)]);
  return Object.fromEntries(shareOf(ABSENT) > 0 ? [...shares, ["absent", shareOf(ABSENT)]] : shares);
}
