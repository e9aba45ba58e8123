import type { Pause } from "../pause.ts";

/**
 * Equations F(x) = 0, with the guess at x that Newton's method improves in place. The system owns the linear algebra,
 * which may be scalar, tridiagonal, dense, sparse or by least squares. One system can serve every step of a solver, so
 * a step need not allocate. Iterations count from 1.
 */
export interface NewtonSystem {
  /** Replaces x by x - F'(x)^(-1) F(x). It returns false on a breakdown, such as a value that is not finite. */
  correct(iteration: number): boolean;
  /** Whether the correction that was just made may be the last. */
  hasConverged(iteration: number): boolean;
}

type Verdict = "converged" | "failed" | "unfinished";

/** One iteration. Only here is a guess accepted as a root, or given up. */
function iterate(system: NewtonSystem, iteration: number, maxIterations: number): Verdict {
  if (!system.correct(iteration)) return "failed";
  if (system.hasConverged(iteration)) return "converged";
  return iteration < maxIterations ? "unfinished" : "failed";
}

/** Newton's method from the system's guess. It returns whether the guess has become a root. */
export function solveByNewton(system: NewtonSystem, maxIterations: number): boolean {
  for (let iteration = 1; ; iteration++) {
    const verdict = iterate(system, iteration, maxIterations);
    if (verdict !== "unfinished") return verdict === "converged";
  }
}

/** `solveByNewton` for iterations so long that the caller must be able to cancel between them. */
export async function solveByNewtonWithPauses(
  system: NewtonSystem,
  maxIterations: number,
  pause: Pause,
): Promise<boolean> {
  for (let iteration = 1; ; iteration++) {
    await pause();
    const verdict = iterate(system, iteration, maxIterations);
    if (verdict !== "unfinished") return verdict === "converged";
  }
}
