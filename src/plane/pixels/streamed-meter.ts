import type { CpuThreads } from "../../kernel/backends/cpu/threads.ts";
import type { BoxGrid } from "../../kernel/tiles/boundary-survey.ts";
import type { BoundaryMeasures } from "../report.ts";
import type { BandWindow } from "./band-window.ts";
import { BoundaryMeter, type Stripe, stripesOf } from "./boundaries.ts";

/** Measures the boundaries of a plane as its bands pass through a window. */
export class StreamedMeter {
  private readonly threads: CpuThreads;
  private readonly grid: BoxGrid;
  private readonly meter: BoundaryMeter;
  private readonly waiting: Stripe[];
  private added: Promise<void> = Promise.resolve();

  constructor(threads: CpuThreads, grid: BoxGrid) {
    this.threads = threads;
    this.grid = grid;
    this.meter = new BoundaryMeter(grid);
    this.waiting = stripesOf(grid);
  }

  /** The highest row that it has yet to read, counted from the top. */
  get firstNeeded(): number {
    return this.grid.height - (this.waiting.at(0)?.reach ?? 0);
  }

  /** Hands out the stripes whose rows have all come. It first waits for the earlier ones, so that they cannot pile up. */
  async advance(window: BandWindow): Promise<void> {
    await this.added;
    const { grid, waiting } = this;
    const ready = waiting.filter(({ low }) => grid.height - low <= window.bottom);
    waiting.splice(0, ready.length);
    const surveys = ready.map(({ low, high, reach }) => {
      const { pieces, giveBack } = window.lend(grid.height - reach, grid.height - low);
      const labels = pieces.map(({ label }) => label);
      return this.threads.chore("surveyBoundaries", labels[0], labels, grid, low, high).finally(giveBack);
    });
    this.added = Promise.all(surveys).then((results) => {
      for (const [k, stripe] of ready.entries()) this.meter.add(stripe, results[k]);
    });
    // If the reader stops early, nobody is left to hear of a failure.
    this.added.catch(() => undefined);
  }

  async measures(): Promise<BoundaryMeasures> {
    await this.added;
    return this.meter.measures();
  }
}
