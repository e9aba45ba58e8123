import type { Scene } from "../scene/scene.ts";
import type { SolverName } from "./solvers/solver.ts";

export interface Errors {
  /** The largest in size, over the points and the unknowns. */
  readonly max: number;
  /** Over the unknowns, at the last point. */
  readonly final: number;
  readonly rms: number;
}

export interface ConvergenceRow {
  readonly n: number;
  /** Against `exact`, or else estimated. */
  readonly error: number;
  /** From the row before. */
  readonly order: number | null;
  /** Of an initial value problem: the same at the end of the interval. */
  readonly finalError?: number;
  readonly finalOrder?: number | null;
}

export interface EquationReport {
  readonly solver: SolverName;
  /** Why, if `auto` chose it. */
  readonly chosen?: string;
  readonly n: number;
  /** What n counts. */
  readonly unit: string;
  /** The variable of the points, and the unknowns. */
  readonly variable: string;
  readonly unknowns: readonly string[];
  /** Of a partial differential equation: the time of the values. */
  readonly time?: number;
  /** Of the largest error, without `exact`. Null if it was not asked for. */
  readonly estimate: number | null;
  readonly estimatedBy: string | null;
  /** Against `exact`. */
  readonly error?: Errors;
  /** If n is a list. The rest is then about its last entry. */
  readonly convergence?: readonly ConvergenceRow[];
  readonly seconds: number;
  readonly warnings: readonly string[];
}

export interface EquationSolution {
  /** By name: the points, and then each unknown at them. */
  readonly columns: Readonly<Record<string, Float64Array>>;
  /** For each unknown: its value less the exact one, or else the estimate of that. */
  readonly errors?: Readonly<Record<string, Float64Array>>;
  readonly report: EquationReport;
  readonly scene: Scene;
}
