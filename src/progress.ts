/** How a caller follows and stops a long computation. */
export interface RenderOptions {
  /** Stops the work between two tiles. The promise then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called with the share of the work that is done, rising to 1. */
  readonly onProgress?: (done: number) => void;
}

/** `began` is a reading of `performance.now()`. */
export const secondsSince = (began: number): number => (performance.now() - began) / 1000;
