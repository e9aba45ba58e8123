const BAR_WIDTH = 30;

function formatSeconds(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** On a terminal, a bar that is redrawn in place. In a log, a line now and then. Short work shows nothing. */
export class ProgressBar {
  private readonly began = performance.now();
  private readonly isTerminal = process.stderr.isTTY;
  private shownAt = this.began;
  /** The pace is measured from here, since a deep view's trial takes seconds before any pixel is done. */
  private first: { at: number; done: number } | undefined;
  private last = 0;

  readonly update = (done: number): void => {
    const now = performance.now();
    // A solver that refines starts again.
    if (!this.first || done < this.last) this.first = { at: now, done };
    this.last = done;
    const [elapsed, progress] = [now - this.first.at, done - this.first.done];
    if (Math.min(now - this.shownAt, 5 * elapsed) < (this.isTerminal ? 250 : 5000) || progress === 0) return;
    this.shownAt = now;
    const left = ((elapsed / 1000) * (1 - done)) / progress;
    const text = `${Math.floor(100 * done)}%, ${formatSeconds(left)} left`;
    const bar = "#".repeat(Math.round(BAR_WIDTH * done)).padEnd(BAR_WIDTH, ".");
    process.stderr.write(this.isTerminal ? `\r[${bar}] ${text}\x1b[K` : `${text}\n`);
  };

  clear(): void {
    if (this.isTerminal && this.shownAt > this.began) process.stderr.write("\r\x1b[K");
  }
}
