import { InputError } from "../../language/input-error.ts";
import { LIMITS } from "../../limits.ts";

/** Folding and sharing seldom leave less than a third of what is built, so beyond this it is not worth going on. */
export const HOPELESS_SIZE = 3 * LIMITS.kernelOperations;

export function kernelTooLong(operations?: number): InputError {
  const reason = `one iteration takes ${operations ?? "too many"} operations, and a kernel holds ${LIMITS.kernelOperations}`;
  return new InputError(`${reason}; simplify the formula, or use the backend "reference"`, ["f"]);
}
