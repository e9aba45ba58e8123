import { SolverError, TooLargeError } from "../fde/solver-error.ts";
import { DeviceError } from "../kernel/backends/engine.ts";
import { InputError } from "../language/input-error.ts";
import { isSystemError, WriteError } from "../platform/node/file-faults.ts";

export const EXIT = { done: 0, failure: 1, badInput: 2 };

/** Whether its message is enough. Any other error is a fault of dynplane's, and its stack is wanted. */
const isExplained = (error: unknown): error is Error =>
  error instanceof InputError ||
  error instanceof DeviceError ||
  error instanceof SolverError ||
  error instanceof WriteError ||
  isSystemError(error);

/** The engine gives this error no code, so only its words tell. */
const isOutOfMemory = (error: unknown): boolean =>
  error instanceof RangeError && /allocation failed|could not allocate|out of memory/i.test(error.message);

/** Prints what went wrong, and gives the exit status. */
export function reportFailure(error: unknown): number {
  if (isOutOfMemory(error))
    console.error("there is not enough memory; lower the size, or ask for a figure without --data");
  else console.error(isExplained(error) ? error.message : error);
  return error instanceof InputError || error instanceof TooLargeError ? EXIT.badInput : EXIT.failure;
}
