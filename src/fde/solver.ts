// What every solver offers, and the few helpers that they all use.

import type { Backends } from "../kernel/backends/backends.ts";
import { largest } from "../numbers/lu.ts";
import type { Pause } from "../pause.ts";
import type { Scene, SolverSettings } from "../scene/scene.ts";
import type { Problem } from "./problem/problem.ts";
import type { SolverName } from "./solution.ts";

/** What one run of a solver gives. */
export interface Computed {
  /** The values of the variable, or in a partial differential equation the nodes' x. */
  readonly points: Float64Array;
  /** The nodes' y and z. */
  readonly across?: readonly Float64Array[];
  /** A row for each unknown, or in a partial differential equation for each wanted time. */
  readonly values: readonly Float64Array[];
  /** The value of a row anywhere between the points. */
  at(row: number, ...position: number[]): number;
  /** The same values by a second way, if the solver has one. */
  readonly check?: { readonly by: string; readonly values: readonly Float64Array[] };
  /** Whether the data need more points, whatever the estimate says. */
  readonly isCoarse?: boolean;
  /** An error of this size is small beside the initial values. */
  readonly noise?: number;
  readonly warnings: readonly string[];
}

export const coordinatesOf = ({ points, across = [] }: Pick<Computed, "points" | "across">): Float64Array[] => [
  points,
  ...across,
];

export interface Aids {
  readonly backends: Backends;
  /** This is absent in a run that only serves the estimate of another. */
  readonly onProgress?: (share: number) => void;
}

/** Solves a problem at the size n, or rejects with a `SolverError`. */
export type SolverRun = (n: number, pause: Pause, aids: Aids) => Promise<Computed>;

/** What n counts, and its range. Left open, n grows from `usual` up to `plenty` until the error is small. */
export interface Sizes {
  readonly unit: string;
  readonly least: number;
  readonly usual: number;
  readonly plenty: number;
  readonly most: number;
  /** n is rounded up to a multiple of this. */
  readonly step?: number;
  /** Whether a run with 2n costs too much for an estimate, which then comes from smaller runs. */
  readonly isCostly?: boolean;
}

export interface Solver {
  readonly name: SolverName;
  readonly title: string;
  readonly sizes: Sizes | ((problem: Problem) => Sizes);
  /** The keys and the settings that it reads, and that not every solver does. */
  readonly keys?: readonly (keyof Scene | keyof SolverSettings)[];
  /** Gives the run, or why the problem is outside the solver's class, in words that can follow "since". */
  prepare(problem: Problem): SolverRun | string;
}

/** A solver that has accepted a problem. */
export interface Candidate {
  readonly solver: Solver;
  readonly run: SolverRun;
  readonly sizes: Sizes;
}

/** The largest absolute value in any row. */
export const sizeOf = (values: readonly Float64Array[]): number => largest(values.map(largest));

/** Equally spaced points, of which the last is exactly the end. */
export const evenly = ([from, to]: readonly [number, number], intervals: number): Float64Array =>
  Float64Array.from({ length: intervals + 1 }, (_, k) => (k === intervals ? to : from + ((to - from) * k) / intervals));

/**
 * Interpolates equally spaced values at a place that is `steps` steps after the first, by Lagrange's parabola through
 * the pair of steps around it. Only the first `count` values are known.
 */
export function parabolaAt(values: Float64Array, steps: number, count = values.length): number {
  const first = Math.max(0, Math.min(2 * Math.floor(steps / 2), count - 3));
  const s = steps - first;
  return (
    ((s - 1) * (s - 2) * values[first]) / 2 + s * (2 - s) * values[first + 1] + (s * (s - 1) * values[first + 2]) / 2
  );
}
