import { signal } from "@preact/signals";
import type { Pair } from "../pair.ts";

/** A gesture has ended after twice the time between its last two moves, within these bounds. */
const PAUSE_MS = { least: 150, most: 800 };

/** Watches where the pointer is over a canvas, and tells when a gesture has ended. */
export class Hand {
  /** In shares of the canvas from its lower left corner. */
  focus: Pair | undefined;
  readonly isHolding = signal(false);
  /** The pointers that are down, on a pane or on a slider alike. */
  private readonly pressed = new Set<number>();
  private onRelease: (() => void) | undefined;
  private lastMoveTime = 0;

  /** Gives the function that stops it. */
  watch(canvas: HTMLCanvasElement): () => void {
    const stop = new AbortController();
    const options = { signal: stop.signal, capture: true, passive: true };
    const aim = ({ clientX, clientY }: MouseEvent): void => {
      const { left, bottom, width, height } = canvas.getBoundingClientRect();
      this.focus = [(clientX - left) / width, (bottom - clientY) / height];
    };
    canvas.addEventListener("pointermove", aim, options);
    canvas.addEventListener("wheel", aim, options);
    canvas.addEventListener("pointerleave", () => (this.focus = undefined), options);
    addEventListener("pointerdown", (event) => this.press(event), options);
    addEventListener("pointerup", ({ pointerId }) => this.release(pointerId), options);
    addEventListener("pointercancel", ({ pointerId }) => this.release(pointerId), options);
    // A release may go unheard, as when another window comes to the front.
    addEventListener("pointermove", ({ pointerId, buttons }) => buttons === 0 && this.release(pointerId), options);
    return () => stop.abort();
  }

  /** Notes a move, and resolves when the next one is overdue and nothing is held any more. Only the last call need resolve. */
  async rest(): Promise<void> {
    const now = performance.now();
    const intervalMs = now - this.lastMoveTime;
    this.lastMoveTime = now;
    const isNewGesture = intervalMs > PAUSE_MS.most;
    const pauseMs = isNewGesture ? PAUSE_MS.least : Math.min(Math.max(2 * intervalMs, PAUSE_MS.least), PAUSE_MS.most);
    await new Promise((resume) => setTimeout(resume, pauseMs));
    if (this.pressed.size === 0 || this.lastMoveTime !== now) return;
    await new Promise<void>((resume) => {
      this.onRelease = resume;
    });
  }

  /** A press on a menu is no gesture, and the browser may keep its release to itself. */
  private press({ target, button, pointerId }: PointerEvent): void {
    if (button !== 0 || !(target instanceof Element) || !target.matches("canvas, .track")) return;
    this.pressed.add(pointerId);
    this.isHolding.value = true;
  }

  private release(pointerId: number): void {
    if (!this.pressed.delete(pointerId) || this.pressed.size > 0) return;
    this.isHolding.value = false;
    this.onRelease?.();
  }
}
