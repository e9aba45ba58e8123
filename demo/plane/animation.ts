// One movement of the view at a time, a step in each animation frame.

import { draft } from "../state/store.ts";
import { viewKeysOf } from "../state/workspace.ts";

const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

/** A step gets the share of the time that has passed. */
export type Step = (share: number) => void;

let nextFrame: number | undefined;
let lastStep: Step | undefined;

export const wantsMotion = (): boolean => !reducedMotion.matches;

export const isAnimating = (): boolean => nextFrame !== undefined;

export const isUnderWay = (step: Step): boolean => isAnimating() && step === lastStep;

export function stopAnimation(): void {
  if (nextFrame !== undefined) cancelAnimationFrame(nextFrame);
  nextFrame = undefined;
}

function viewsText(): string {
  const { scene, linked = {} } = draft.value;
  return JSON.stringify([viewKeysOf(scene), viewKeysOf(linked)]);
}

/** The last step is always to 1. With reduced motion it is the only one. */
export function animate(durationMs: number, step: Step): void {
  stopAnimation();
  lastStep = step;
  if (!wantsMotion()) {
    step(1);
    return;
  }
  const began = performance.now();
  let views = viewsText();
  function onFrame(): void {
    nextFrame = undefined;
    // A view that was set in another way, as by the back button, ends the movement.
    if (viewsText() !== views) return;
    const share = Math.min(1, (performance.now() - began) / durationMs);
    if (share < 1) nextFrame = requestAnimationFrame(onFrame);
    step(share);
    views = viewsText();
  }
  nextFrame = requestAnimationFrame(onFrame);
}
