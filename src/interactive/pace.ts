import { secondsSince } from "../progress.ts";

/** However near a wait is to the latency, so much of it counts as work. This bounds how fast pieces grow. */
const LEAST_WORKING_SHARE = 1 / 8;

/** The time that a pixel takes on one device in one precision, apart from the time that the device takes to answer. */
export class Pace {
  /** It is undefined until some work has been timed. */
  secondsPerPixel: number | undefined;
  private pixelsUnderWay = 0;

  async timing<T>(pixels: number, latency: number, work: () => Promise<T>): Promise<T> {
    const began = performance.now();
    this.pixelsUnderWay += pixels;
    // The work waits for all that was begun before it.
    const waitedFor = this.pixelsUnderWay;
    try {
      const result = await work();
      const seconds = secondsSince(began);
      const latest = Math.max(seconds - latency, LEAST_WORKING_SHARE * seconds) / waitedFor;
      // A clock may be too coarse to see a short run.
      this.secondsPerPixel = Math.max(1e-10, Math.sqrt(latest * (this.secondsPerPixel ?? latest)));
      return result;
    } finally {
      this.pixelsUnderWay -= pixels;
    }
  }
}

/** A pace for each name. */
export class Paces {
  private readonly paces = new Map<string, Pace>();

  of(name: string): Pace {
    const pace = this.paces.get(name) ?? new Pace();
    this.paces.set(name, pace);
    return pace;
  }
}
