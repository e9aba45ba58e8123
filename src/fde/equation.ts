// What a program gives to `solveEquation`. These types are public, so they name no internal one.

import type { Scene } from "../scene/scene.ts";
import type { EquationSolution } from "./solution.ts";

/** A scene in which a program may give functions for formulas. */
export interface Equation extends Omit<Scene, "equation" | "exact" | "order"> {
  /** A function is the right side of D^order y = f(t, y). For a system, `order` is a list, and so are y and the result. */
  equation?: Scene["equation"] | ((t: number, y: number) => number) | ((t: number, y: number[]) => ArrayLike<number>);
  order?: number | readonly number[];
  /** A function takes t, or x, or the coordinates and then t. */
  exact?: Scene["exact"] | ((...variables: number[]) => number | ArrayLike<number>);
  /** Sources and coefficients that the equation calls by name, as in `g(t)`. */
  functions?: Readonly<Record<string, (...args: number[]) => number>>;
}

export interface EquationOptions {
  /** Stops the work. The promise then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Is told how much of a partial differential equation's run is done. The share starts again with each n. */
  readonly onProgress?: (share: number) => void;
}

/** Rejects with an `InputError` for a bad scene, and with a `SolverError` where the solver fails. */
export type SolveEquation = (equation: Equation, options?: EquationOptions) => Promise<EquationSolution>;
