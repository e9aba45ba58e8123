// What gestures, keys and buttons do to a pane. Places are in shares of the pane.

import { effect, signal } from "@preact/signals";
import { kindOf } from "../kinds.ts";
import type { Pair } from "../pair.ts";
import { type Choice, choiceAt, pointed } from "../state/link.ts";
import { edit, isLinked, move, pinView, resetView, settled } from "../state/store.ts";
import { type Workspace, withFigure, withLinkedFigure, withParameter } from "../state/workspace.ts";
import { stopAnimation } from "./animation.ts";
import { type Frame, moved, pointAt } from "./frame.ts";
import { SCREENS } from "./screen.ts";

export const MIDDLE: Pair = [0.5, 0.5];

/** The digits that a start and a parameter's value have beyond those of the view's size. */
const START_DIGITS = 6;
const VALUE_DIGITS = 4;

/** The pane that was last pointed at or focused, which keys and buttons act on. */
export const activePane = signal(0);
/** Where the pointer is. */
export const pointer = signal<Pair | undefined>(undefined);
/** The opposite corners of a box that is being drawn. */
export const box = signal<Pair<Pair> | undefined>(undefined);
/** Whether the next drag draws a box, for those who have no Shift key. */
export const drawsBox = signal(false);

/** Two methods have one size and one view, so the first pane stands for both. */
export const steeredPane = (): number => (isLinked(settled.value, activePane.value) ? 1 : 0);

// A finger leaves its place behind, which means nothing in a pane of another size.
SCREENS[0].size.subscribe(() => {
  pointer.value = undefined;
});

// The linked plane follows the pointer.
effect(() => {
  const choice = choiceUnder(pointer.value);
  if (JSON.stringify(choice) !== JSON.stringify(pointed.peek())) pointed.value = choice;
});

/** What a place in the first pane chooses, if that has a parameter on an axis. */
function choiceUnder(shares: Pair | undefined): Choice | undefined {
  const inspection = settled.value?.panes[0].inspection;
  if (!shares || !inspection?.vary || steeredPane() !== 0) return undefined;
  const place = startAt(shares, VALUE_DIGITS);
  return place && choiceAt(inspection, place);
}

/** The frame with the point at `from` brought to `to`, and magnified about it: by `factorY` along y, where that may differ. */
export function shifted(pane: number, frame: Frame, from: Pair, to: Pair, factor = 1, factorY = factor): Frame {
  const size = SCREENS[pane].size.value;
  if (!size) return frame;
  const isPan = factor === 1 && factorY === 1;
  const next = moved(frame, size, from, isPan ? wholePixelsFrom(from, to, size) : to, factor);
  const { hasOneAxis } = kindOf(settled.value?.panes[pane]?.inspection);
  if (hasOneAxis) return { ...next, y: frame.y, ratio: frame.ratio * frame.width.over(next.width) };
  return { ...next, ratio: next.ratio * (factor / factorY) };
}

/** After a pan by whole pixels, all that stays in sight is still right. */
function wholePixelsFrom(from: Pair, to: Pair, size: Pair): Pair {
  const [u, v] = size.map((pixels, k) => from[k] + Math.round((to[k] - from[k]) * pixels) / pixels);
  return [u, v];
}

/** Moves the view at once, as a hand that holds it does. */
export function shift(from: Pair, to: Pair, factor = 1): void {
  const pane = steeredPane();
  move(pane, (frame) => shifted(pane, frame, from, to, factor));
}

export function reset(): void {
  stopAnimation();
  resetView(steeredPane());
}

/**
 * The middle of the pixel at a place, so that its orbit is the one that the pixel shows. `MIDDLE` itself gives the very
 * centre of the view, which can be typed.
 */
export function startAt(shares: Pair, digits = START_DIGITS): Pair<string> | undefined {
  const screen = SCREENS[steeredPane()];
  const region = screen.region.value;
  const size = screen.size.value;
  if (!region || !size) return undefined;
  if (shares === MIDDLE) return [String(region.x), String(region.y)];
  const [u, v] = shares;
  const [columns, rows] = size;
  const [x, y] = pointAt(region, [pixelMiddle(u, columns), pixelMiddle(v, rows)], digits);
  return [String(x), String(y)];
}

const pixelMiddle = (share: number, pixels: number): number => (Math.floor(share * pixels) + 0.5) / pixels;

/** A click on a parameter keeps that value, and one on a start draws its orbit. Without a place it removes the orbit. */
export function pick(shares: Pair | undefined): void {
  const varied = settled.value?.panes[0].inspection.vary?.name;
  const choice = choiceUnder(shares);
  const start = shares && startAt(shares);
  if (!varied) {
    void edit((workspace) => withFigure(workspace, { orbits: start && [start] }));
  } else if (choice) {
    pinView(1);
    void edit((workspace) => withLinkedOrbit(withParameter(workspace, 0, varied, choice.value), choice.start));
  } else {
    void edit((workspace) => withLinkedOrbit(workspace, start));
  }
}

function withLinkedOrbit(workspace: Workspace, start: Pair<string> | undefined): Workspace {
  return withLinkedFigure(workspace, { orbits: start && [start] });
}
