import type { Pause } from "../../pause.ts";
import type { Scene } from "../../scene/scene.ts";
import type { Problem } from "../problem.ts";

export type SolverName = Exclude<NonNullable<Scene["solver"]>, "auto">;

export interface Computed {
  /** Of the first variable, or in a partial differential equation of the second at the final time. */
  readonly points: Float64Array;
  /** For each unknown. */
  readonly values: readonly Float64Array[];
  /** Anywhere between the points. */
  at(unknown: number, point: number): number;
  /** From a solver that has a second way to the values: those. Otherwise it is run with other n. */
  readonly check?: { readonly by: string; readonly values: readonly Float64Array[] };
  readonly warnings: readonly string[];
}

/** Rejects with a `SolverError`. */
export type Run = (n: number, pause: Pause) => Promise<Computed>;

export interface Solver {
  readonly name: SolverName;
  readonly title: string;
  /** What n counts, and its range. Left open, n doubles from `usual` up to `plenty` until the error is small. */
  readonly sizes: {
    readonly unit: string;
    readonly least: number;
    readonly usual: number;
    readonly plenty: number;
    readonly most: number;
    readonly step?: number;
  };
  /** The keys that only it reads. */
  readonly keys?: readonly (keyof Scene)[];
  /** Or why the problem is outside its class, in words that can follow "since". */
  prepare(problem: Problem): Run | string;
}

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
