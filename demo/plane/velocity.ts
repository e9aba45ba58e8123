import type { Pair } from "../pair.ts";

/** The velocity is the mean over so long before the release. */
const WINDOW_MS = 100;
/** A hand that has rested this long, or is slower than so many pixels a millisecond, has put the picture down. */
const AT_REST = { ms: 60, speed: 0.15 };
const MAX_SPEED = 4;

/** The last moves of a drag, which tell how fast it was let go. */
export class VelocityTracker {
  private moves: { readonly position: Pair; readonly time: number }[] = [];

  add(position: Pair, time: number): void {
    this.moves = [...this.moves.filter((move) => time - move.time <= WINDOW_MS), { position, time }];
  }

  /** In pixels a millisecond. There is none unless the picture was thrown. */
  atRelease(time: number): Pair | undefined {
    const [first] = this.moves;
    const last = this.moves.at(-1);
    if (!last || last.time === first.time || time - last.time > AT_REST.ms) return undefined;
    const [x, y] = last.position.map((part, k) => (part - first.position[k]) / (time - first.time));
    const speed = Math.hypot(x, y);
    if (speed < AT_REST.speed) return undefined;
    const damping = Math.min(1, MAX_SPEED / speed);
    return [x * damping, y * damping];
  }
}
