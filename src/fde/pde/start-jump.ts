import { largest } from "../../numbers/lu.ts";
import type { Domain } from "../problem/domain.ts";
import type { Problem } from "../problem/problem.ts";
import { SPACE, type Term, TIME } from "../problem/slots.ts";
import type { SolverRun } from "../solver.ts";
import { cloudOf } from "./space/cloud.ts";
import { positionOf } from "./space/neighbours.ts";
import { profileFunctions } from "./space/profiles.ts";

/** The equation is tested at the inner nodes of a grid with this many cells. */
const TESTED_CELLS = 7;
/** A residual above this share of the terms' size is more than rounding. */
const TOLERANCE = 1e-8;

const JUMP_WARNING =
  "the initial values do not satisfy the equation at the start, where Caputo and Fabrizio's derivative is 0, so the solution jumps there; check initial and the source";

/**
 * Caputo and Fabrizio's derivative is 0 at the start. If the equation has no other derivative in time, the rest of it
 * has to hold there already. This adds a warning to a run where it does not.
 */
export function withJumpWarning(problem: Problem, run: SolverRun): SolverRun {
  const { terms, evaluator, profiles } = problem;
  const isKnownAtStart = ({ order, family }: Term): boolean => order <= 0 || (family === "fabrizio" && order < 1);
  // A program's function has no derivatives to put into the equation.
  if (!terms.every(isKnownAtStart) || evaluator.slots.hasCall(profiles[0])) return run;
  return async (n, pause, aids) => {
    const jumps = jumpsAtStart(problem);
    const computed = await run(n, pause, aids);
    return jumps ? { ...computed, warnings: [...computed.warnings, JUMP_WARNING] } : computed;
  };
}

function jumpsAtStart(problem: Problem): boolean {
  const { terms, evaluator, formulas, interval } = problem;
  const { nodes, normals } = cloudOf(problem.space as Domain, TESTED_CELLS);
  const residualOf = evaluator.compile(formulas[0]);
  const profilesAt = profileFunctions(problem);
  const values = evaluator.slots.values();
  values[TIME] = interval[0];
  const residuals: number[] = [];
  let size = 0;
  for (const [node, normal] of normals.entries()) {
    const position = positionOf(nodes, node);
    values.set(position, SPACE);
    for (const { slot, order, space } of terms) {
      values[slot] = order === 0 ? profilesAt(position, space)[0] : 0;
      size = Math.max(size, Math.abs(values[slot]));
    }
    if (!normal) residuals.push(residualOf(values));
  }
  return largest(residuals) > TOLERANCE * (size || 1);
}
