// What `solveEquation` gives back. These types are public, so they name no internal one.

import type { Scene } from "../scene/scene.ts";

export type SolverName = Exclude<NonNullable<Scene["solver"]>, "auto">;

export interface EquationErrors {
  /** The largest error in size, over the points and the unknowns. */
  readonly max: number;
  /** The largest error at the last point, or in a partial differential equation at the last time. */
  readonly final: number;
  readonly rms: number;
}

export interface ConvergenceRow {
  readonly n: number;
  /** The largest error, against `exact` or else estimated. */
  readonly error: number;
  /** The order that is observed between the row before and this one. */
  readonly order: number | null;
  /** An initial value problem also has the error and the order at the end of the interval. */
  readonly finalError?: number;
  readonly finalOrder?: number | null;
}

export interface EquationReport {
  readonly solver: SolverName;
  /** Why `auto` chose the solver, if it did. */
  readonly chosen?: string;
  readonly n: number;
  /** What n counts. */
  readonly unit: string;
  /** The name of the variable of the points. */
  readonly variable: string;
  readonly unknowns: readonly string[];
  /** The last time of a partial differential equation's values. */
  readonly time?: number;
  /** How many values a partial differential equation has at each time. */
  readonly nodes?: number;
  /** An estimate of the largest error that does not use `exact`. It is null if it was not asked for. */
  readonly estimate: number | null;
  readonly estimatedBy: string | null;
  /** The errors against `exact`. */
  readonly error?: EquationErrors;
  /** A row for each entry, if n is a list. The rest of the report is then about the last entry. */
  readonly convergence?: readonly ConvergenceRow[];
  readonly seconds: number;
  readonly warnings: readonly string[];
}

/** Where a partial differential equation holds, with its formulas worked out. */
export interface EquationDomain {
  /** The interval of each axis, in a box around the domain. */
  readonly box: readonly (readonly [from: number, to: number])[];
  /** Whether the domain is the whole box. */
  readonly isBox: boolean;
  /** A function that is below 0 inside, if the scene has `where` or `radius`. */
  readonly level?: (position: readonly number[]) => number;
  /** The scene's `radius`, as a function of the angle. */
  readonly radius?: (angle: number) => number;
  /** The scene's own `nodes`. */
  readonly nodes?: readonly (readonly number[])[];
}

/** The solution of a partial differential equation, by time and by node. */
export interface EquationField {
  readonly domain: EquationDomain;
  /** `nodes[axis][k]` is a coordinate of node k. */
  readonly nodes: readonly Float64Array[];
  readonly times: readonly number[];
  /** `values[j][k]` is the solution at `times[j]` and node k. */
  readonly values: readonly Float64Array[];
  /** Each value less the exact one, or else the estimate of that. */
  readonly errors?: readonly Float64Array[];
  /** The scene's `slice` as numbers: the coordinates at which a plot cuts the domain. */
  readonly slice: Readonly<Record<string, number>>;
}

export interface EquationSolution {
  /** The points and then each unknown at them, by name. With `times` the nodes repeat, and `t` comes first. */
  readonly columns: Readonly<Record<string, Float64Array>>;
  /** Each unknown's value less the exact one, or else the estimate of that. */
  readonly errors?: Readonly<Record<string, Float64Array>>;
  /** Only a partial differential equation has a field. */
  readonly field?: EquationField;
  readonly report: EquationReport;
  readonly scene: Scene;
}

export interface NamedSolution extends EquationSolution {
  /** What tells this solution from the others of a sweep. */
  readonly name: string;
}
