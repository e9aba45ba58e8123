/** A solver has failed on a problem of its class. Nothing that it computed is to be trusted. */
export class SolverError extends Error {
  override readonly name = "SolverError";
  /** Where the solver failed, if it goes step by step. */
  readonly time: number | undefined;

  constructor(message: string, time?: number) {
    super(message);
    this.time = time;
  }
}

/** The settings ask for more than a limit allows. */
export class TooLargeError extends SolverError {}

/** The result of some work, or nothing if a solver fails in it. Every other error passes. */
export async function unlessSolverFails<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof SolverError) return undefined;
    throw error;
  }
}

/** Rounds a number for a message. */
export const brief = (value: number, digits = 6): number => Number(value.toPrecision(digits));
