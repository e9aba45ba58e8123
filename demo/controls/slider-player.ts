import { useEffect, useRef, useState } from "preact/hooks";
import type { Pair } from "../pair.ts";
import { clamped, onStep } from "./slider-ends.ts";

/** The time from one end to the other. */
const SWEEP_MS = 12_000;
/** A longer frame counts as this long, so that a hidden or busy page skips nothing. */
const LONGEST_FRAME_MS = 100;

/** Runs a value to and fro between the ends, until it is paused, a field is entered, or something else sets the value. */
export function usePlayer(
  value: number,
  ends: Pair,
  onSlide: (value: number) => void,
): { isPlaying: boolean; toggle(): void } {
  const [isPlaying, setPlaying] = useState(false);
  const latest = useRef({ value, ends, onSlide });
  latest.current = { value, ends, onSlide };

  useEffect(() => {
    if (!isPlaying) return undefined;
    let unrounded = latest.current.value;
    let played = unrounded;
    let direction = 1;
    let lastTime = performance.now();
    let frame = requestAnimationFrame(function step() {
      const now = latest.current;
      if (now.value !== played) {
        setPlaying(false);
        return;
      }
      const [low, high] = now.ends;
      const elapsedMs = Math.min(performance.now() - lastTime, LONGEST_FRAME_MS);
      lastTime = performance.now();
      if (unrounded >= high) direction = -1;
      if (unrounded <= low) direction = 1;
      unrounded = clamped(unrounded + (direction * (high - low) * elapsedMs) / SWEEP_MS, now.ends);
      played = onStep(unrounded, now.ends);
      if (played !== now.value) now.onSlide(played);
      frame = requestAnimationFrame(step);
    });
    // No one can type into a field whose text keeps changing.
    function onFocus({ target }: FocusEvent): void {
      if (!(target instanceof HTMLInputElement) || target.type !== "text") return;
      cancelAnimationFrame(frame);
      setPlaying(false);
    }
    addEventListener("focusin", onFocus);
    return () => {
      cancelAnimationFrame(frame);
      removeEventListener("focusin", onFocus);
    };
  }, [isPlaying]);
  return { isPlaying, toggle: () => setPlaying(!isPlaying) };
}
