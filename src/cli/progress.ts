const BAR_WIDTH = 30;
/** The milliseconds between two updates. */
const INTERVAL = { terminal: 250, log: 5000 };
/** The time that is left is shown once the pace has been measured for this part of an interval. */
const MEASURING_SHARE = 1 / 5;
const CLEAR_TO_END_OF_LINE = "\x1b[K";

function formatSeconds(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  const minutes = seconds / 60;
  return minutes < 90 ? `${Math.round(minutes)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** A terminal gets a bar that is redrawn in place, and a log a line now and then. Short work shows nothing. */
export class ProgressBar {
  private readonly began = performance.now();
  private readonly isTerminal = process.stderr.isTTY;
  private shownAt = this.began;
  /** The pace is measured from here, since a deep view's trial takes seconds before any pixel is done. */
  private first: { at: number; done: number } | undefined;
  private lastDone = 0;

  readonly update = (done: number): void => {
    const now = performance.now();
    // A solver that refines starts again.
    if (!this.first || done < this.lastDone) this.first = { at: now, done };
    this.lastDone = done;
    const elapsed = now - this.first.at;
    const progress = done - this.first.done;
    const interval = this.isTerminal ? INTERVAL.terminal : INTERVAL.log;
    if (now - this.shownAt < interval || elapsed < MEASURING_SHARE * interval || progress === 0) return;
    this.shownAt = now;
    this.show(done, ((elapsed / 1000) * (1 - done)) / progress);
  };

  clear(): void {
    if (this.isTerminal && this.shownAt > this.began) process.stderr.write(`\r${CLEAR_TO_END_OF_LINE}`);
  }

  private show(done: number, secondsLeft: number): void {
    const text = `${Math.floor(100 * done)}%, ${formatSeconds(secondsLeft)} left`;
    const bar = "#".repeat(Math.round(BAR_WIDTH * done)).padEnd(BAR_WIDTH, ".");
    process.stderr.write(this.isTerminal ? `\r[${bar}] ${text}${CLEAR_TO_END_OF_LINE}` : `${text}\n`);
  }
}
