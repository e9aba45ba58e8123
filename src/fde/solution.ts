import type { Scene } from "../scene/scene.ts";
import type { Domain } from "./problem/domain.ts";
import type { SolverName } from "./solver.ts";

export interface Errors {
  /** The largest in size, over the points and the unknowns. */
  readonly max: number;
  /** Over the unknowns, at the last point. In a partial differential equation, at the last time. */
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
  /** Of a partial differential equation: the last time of the values, and how many there are at each time. */
  readonly time?: number;
  readonly nodes?: number;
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

/** The solution of a partial differential equation, as its plots need it. */
export interface Field {
  readonly domain: Domain;
  /** For each axis. */
  readonly nodes: readonly Float64Array[];
  readonly times: readonly number[];
  /** For each time. */
  readonly values: readonly Float64Array[];
  readonly errors?: readonly Float64Array[];
  readonly slice: Readonly<Record<string, number>>;
}

export interface EquationSolution {
  /** By name: the points, and then each unknown at them. With `times` the nodes repeat, and `t` comes first. */
  readonly columns: Readonly<Record<string, Float64Array>>;
  /** For each unknown: its value less the exact one, or else the estimate of that. */
  readonly errors?: Readonly<Record<string, Float64Array>>;
  readonly field?: Field;
  readonly report: EquationReport;
  readonly scene: Scene;
}

export interface NamedSolution extends EquationSolution {
  /** What tells it from the others of a sweep. */
  readonly name: string;
}
