import { signal } from "@preact/signals";
import { type Fate, failureOf } from "../fates.ts";
import type { Pair } from "../pair.ts";
import { painter } from "../worker/client.ts";

/** Fetches single pixels of a picture that has stayed on the GPU, one at a time. */
export class Readout {
  private readonly pane: number;
  private readonly last = signal<{ readonly picture: string; readonly place: string; fate?: Fate } | undefined>(
    undefined,
  );
  private isAsking = false;

  constructor(pane: number) {
    this.pane = pane;
  }

  /**
   * The fate at a pixel of a finished picture. Until that has come it gives the last one of the same picture, so that
   * the text does not flicker. Whoever reads it within a signal's effect is run again then.
   */
  at(picture: string, [column, row]: Pair): Fate | undefined {
    const last = this.last.value;
    const place = `${column} ${row}`;
    if (last?.picture !== picture || last.place !== place) void this.ask(picture, place, [column, row]);
    return last?.picture === picture ? last.fate : undefined;
  }

  private async ask(picture: string, place: string, pixel: Pair): Promise<void> {
    if (this.isAsking) return;
    this.isAsking = true;
    const found = await painter.call("read", [this.pane, ...pixel]).catch(() => undefined);
    this.isAsking = false;
    const fate = found && { attractor: found.group, failure: failureOf(found.label), iterations: found.iterations };
    this.last.value = { picture, place, fate };
  }
}
