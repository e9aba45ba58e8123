import { DeviceError } from "../backends/engine.ts";
import { SolverError } from "../fde/solver-error.ts";
import { InputError } from "../language/input-error.ts";

export const EXIT = { done: 0, failure: 1, badInput: 2 };

/** Whether its message is enough. Any other error is a fault of dynplane's, and its stack is wanted. */
export const isExplained = (error: unknown): error is Error =>
  error instanceof InputError ||
  error instanceof DeviceError ||
  error instanceof SolverError ||
  (error instanceof Error && "syscall" in error);
