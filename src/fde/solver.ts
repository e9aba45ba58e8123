import type { Backends } from "../kernel/backends/backends.ts";
import { largest } from "../numbers/lu.ts";
import type { Pause } from "../pause.ts";
import type { Scene, SolverSettings } from "../scene/scene.ts";
import type { Problem } from "./problem/problem.ts";

export type SolverName = Exclude<NonNullable<Scene["solver"]>, "auto">;

export interface Computed {
  /** Of the variable, or in a partial differential equation of x. Then `across` has y and z. */
  readonly points: Float64Array;
  readonly across?: readonly Float64Array[];
  /** A row for each unknown, or in a partial differential equation for each wanted time. */
  readonly values: readonly Float64Array[];
  /** Anywhere between the points. */
  at(row: number, ...position: number[]): number;
  /** From a solver that has a second way to the values: those. */
  readonly check?: { readonly by: string; readonly values: readonly Float64Array[] };
  /** Whether the data need more points, whatever the estimate says. */
  readonly isCoarse?: boolean;
  /** An error that is small beside the initial values. */
  readonly noise?: number;
  readonly warnings: readonly string[];
}

export const coordinatesOf = ({ points, across = [] }: Pick<Computed, "points" | "across">): Float64Array[] => [
  points,
  ...across,
];

export interface Aids {
  readonly backends: Backends;
  /** Absent in a run that only serves the estimate of another. */
  readonly onProgress?: (share: number) => void;
}

/** Rejects with a `SolverError`. */
export type SolverRun = (n: number, pause: Pause, aids: Aids) => Promise<Computed>;

/** What n counts, and its range. Left open, n grows from `usual` up to `plenty` until the error is small. */
export interface Sizes {
  readonly unit: string;
  readonly least: number;
  readonly usual: number;
  readonly plenty: number;
  readonly most: number;
  readonly step?: number;
  /** Whether a run with 2n costs too much for an estimate, which then comes from runs with less. */
  readonly isCostly?: boolean;
}

export interface Solver {
  readonly name: SolverName;
  readonly title: string;
  readonly sizes: Sizes | ((problem: Problem) => Sizes);
  /** The keys and the settings that it reads, and that not every solver does. */
  readonly keys?: readonly (keyof Scene | keyof SolverSettings)[];
  /** Or why the problem is outside its class, in words that can follow "since". */
  prepare(problem: Problem): SolverRun | string;
}

export interface Candidate {
  readonly solver: Solver;
  readonly run: SolverRun;
  readonly sizes: Sizes;
}

export const sizeOf = (values: readonly Float64Array[]): number => largest(values.map(largest));

export const evenly = ([from, to]: readonly [number, number], intervals: number): Float64Array =>
  Float64Array.from({ length: intervals + 1 }, (_, k) => (k === intervals ? to : from + ((to - from) * k) / intervals));

/** By the parabola through a pair of steps, the first `count` values being known. `steps` is counted from the first. */
export function parabolaAt(values: Float64Array, steps: number, count = values.length): number {
  const first = Math.max(0, Math.min(2 * Math.floor(steps / 2), count - 3));
  const s = steps - first;
  return (
    ((s - 1) * (s - 2) * values[first]) / 2 + s * (2 - s) * values[first + 1] + (s * (s - 1) * values[first + 2]) / 2
  );
}
