import type { PackedFates } from "../../kernel/backends/engine.ts";
import { returnSharedMemory } from "../../kernel/threads/shared-memory.ts";
import { partOf } from "../../kernel/tiles/packed.ts";

/** Some rows of a plane, which stay as they are until they are given back. */
export interface Loan {
  /** The pieces come from the top down. Within a piece the rows ascend. */
  readonly pieces: readonly PackedFates[];
  giveBack(): void;
}

interface HeldBand {
  readonly fates: PackedFates;
  readonly top: number;
  readonly bottom: number;
  /** The loans that have rows of it, and the window itself while it holds the band. */
  users: number;
}

/** The bands of a streamed plane that are still needed. Rows are counted from the top. */
export class BandWindow {
  /** So many rows have come. */
  bottom = 0;
  private readonly width: number;
  private bands: HeldBand[] = [];

  constructor(width: number) {
    this.width = width;
  }

  /** Takes over the band just below the one before. */
  add(fates: PackedFates): void {
    const top = this.bottom;
    this.bottom += fates.label.length / this.width;
    this.bands.push({ fates, top, bottom: this.bottom, users: 1 });
  }

  lend(from: number, to: number): Loan {
    const bands = this.bands.filter(({ top, bottom }) => top < to && bottom > from);
    for (const band of bands) band.users++;
    const pieces = bands.map(({ fates, top, bottom }) =>
      partOf(fates, this.width * Math.max(0, bottom - to), this.width * (bottom - Math.max(top, from))),
    );
    return { pieces, giveBack: () => bands.forEach(release) };
  }

  /** No row above this one will be lent again. */
  dropAbove(row: number): void {
    this.bands.filter(({ bottom }) => bottom <= row).forEach(release);
    this.bands = this.bands.filter(({ bottom }) => bottom > row);
  }
}

function release(band: HeldBand): void {
  band.users--;
  if (band.users === 0) returnSharedMemory(band.fates.label);
}
