/** Firefox looks for a GPU's answers every 100 ms. A wait that is much longer than that was work. */
export const MOST_LATENCY = 0.12;
const REMEMBERED = 5;

/** The time that a device takes to answer, however little it is asked. Smaller pieces of work would not shorten it. */
class Latency {
  private readonly waits: number[] = [];

  /** Notes how long the least piece of work took. */
  note(seconds: number): void {
    this.waits.push(Math.min(seconds, MOST_LATENCY));
    if (this.waits.length > REMEMBERED) this.waits.shift();
  }

  get seconds(): number {
    return this.waits.toSorted((a, b) => a - b)[this.waits.length >> 1] ?? 0;
  }
}

const latencies = new Map<string, Latency>();

/** It belongs to the back end, and so outlasts each engine. */
export function latencyOf(backend: string): Latency {
  const latency = latencies.get(backend) ?? new Latency();
  latencies.set(backend, latency);
  return latency;
}
