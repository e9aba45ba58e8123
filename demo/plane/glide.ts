// Moves of the view that ease out: zooms, steps of the arrow keys, and the run-out of a drag.

import type { Pair } from "../pair.ts";
import { frameIn, move, settled } from "../state/store.ts";
import { animate, isUnderWay, type Step, wantsMotion } from "./animation.ts";
import { MIDDLE, shifted, steeredPane } from "./navigation.ts";

/** The point at `from` moves by `offset`, in shares of the pane, and the zoom about it doubles so often along x and y. */
interface Glide {
  readonly from: Pair;
  readonly offset: Pair;
  readonly doublings: Pair;
}

const NONE: Pair = [0, 0];
const DURATION_MS = { step: 220, box: 400, coast: 650 };
/** A thinner box counts as this share of the pane. */
const LEAST_BOX_SIDE = 1e-3;

/** The curve 1 - (1 - t)^3 begins at three times its mean speed. */
const EASING_POWER = 3;
const easeOut = (share: number): number => 1 - (1 - share) ** EASING_POWER;

const scaled = ([x, y]: Pair, factor: number): Pair => [x * factor, y * factor];
const sum = (a: Pair, b: Pair): Pair => [a[0] + b[0], a[1] + b[1]];

/** What the last step has yet to do. The next one takes it over, so that quick steps add up. */
let unfinished: (Omit<Glide, "from"> & { readonly pane: number; readonly step: Step }) | undefined;

/** Each frame is worked out from the first, so that rounding does not add up. */
function glide({ from, offset, doublings }: Glide, durationMs: number): void {
  const state = settled.value;
  if (!state) return;
  const pane = steeredPane();
  const start = frameIn(state, pane);
  function step(share: number): void {
    const done = easeOut(share);
    const [factorX, factorY] = doublings.map((count) => 2 ** (count * done));
    move(pane, () => shifted(pane, start, from, sum(from, scaled(offset, done)), factorX, factorY));
    unfinished = { pane, step, offset: scaled(offset, 1 - done), doublings: scaled(doublings, 1 - done) };
  }
  unfinished = { pane, step, offset, doublings };
  animate(durationMs, step);
}

function leftOver(): Omit<Glide, "from"> {
  if (unfinished?.pane === steeredPane() && isUnderWay(unfinished.step)) return unfinished;
  return { offset: NONE, doublings: NONE };
}

export function zoomAbout(place: Pair, doublings: number): void {
  const total = doublings + leftOver().doublings[0];
  glide({ from: place, offset: NONE, doublings: [total, total] }, DURATION_MS.step);
}

export const zoomIn = (): void => zoomAbout(MIDDLE, 1);
export const zoomOut = (): void => zoomAbout(MIDDLE, -1);

export function panBy(offset: Pair): void {
  const rest = leftOver();
  glide({ from: MIDDLE, offset: sum(offset, rest.offset), doublings: rest.doublings }, DURATION_MS.step);
}

/** Goes on from a drag that ended at this velocity, in shares of the pane a millisecond. */
export function coast(velocity: Pair): void {
  if (!wantsMotion()) return;
  const offset = scaled(velocity, DURATION_MS.coast / EASING_POWER);
  glide({ from: MIDDLE, offset, doublings: NONE }, DURATION_MS.coast);
}

export function zoomToBox([[u0, v0], [u1, v1]]: Pair<Pair>): void {
  const [alongX, alongY] = [u1 - u0, v1 - v0].map((side) => -Math.log2(Math.max(Math.abs(side), LEAST_BOX_SIDE)));
  const alongBoth = Math.min(alongX, alongY);
  const stretches = steeredPane() === 0 && settled.value?.frame.fills;
  const from: Pair = [(u0 + u1) / 2, (v0 + v1) / 2];
  const doublings: Pair = stretches ? [alongX, alongY] : [alongBoth, alongBoth];
  glide({ from, offset: sum(MIDDLE, scaled(from, -1)), doublings }, DURATION_MS.box);
}
