/** Lets a signal stop the work, and throws its reason if it has. */
export type Pause = () => Promise<void>;

/** Work on this thread would otherwise keep timers, and with them cancellation, from ever running. */
export function pausing(signal: AbortSignal | undefined, everySeconds = 0.05): Pause {
  let last = performance.now();
  return async () => {
    if (performance.now() - last >= 1000 * everySeconds) {
      await new Promise((resume) => setTimeout(resume));
      last = performance.now();
    }
    signal?.throwIfAborted();
  };
}
