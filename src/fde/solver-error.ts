/** A solver has failed on a problem of its class. Nothing that it computed is to be trusted. */
export class SolverError extends Error {
  override readonly name = "SolverError";
  /** Where it failed, if it goes step by step. */
  readonly time: number | undefined;

  constructor(message: string, time?: number) {
    super(message);
    this.time = time;
  }
}

export const brief = (value: number, digits = 6): number => Number(value.toPrecision(digits));

/** The settings ask for more than a limit allows. */
export class TooLargeError extends SolverError {}
