import { signal } from "@preact/signals";
import { edit, move, resetView } from "../state/store.ts";
import { withFigure } from "../state/workspace.ts";
import { moved, type Pair, pointAt } from "./frame.ts";
import { SCREENS } from "./screen.ts";

// The panes have one size and one view, so the first stands for both.
const [screen] = SCREENS;

export const MIDDLE: Pair = [0.5, 0.5];
const KEY_STEP = { pan: 0.1, zoom: 2 };

/** Where the pointer is, in shares of a pane. */
export const pointer = signal<Pair | undefined>(undefined);
/** The opposite corners of a box that is being drawn. */
export const box = signal<Pair<Pair> | undefined>(undefined);
/** Whether the next drag draws a box, for those who have no Shift key. */
export const drawsBox = signal(false);

// A finger leaves its place behind, which means nothing in a pane of another size.
screen.size.subscribe(() => {
  pointer.value = undefined;
});

/** Brings the point at `from` to `to`, and magnifies about it. */
export function shift(from: Pair, to: Pair, factor = 1): void {
  const size = screen.size.value;
  if (size) move((frame) => moved(frame, size, from, to, factor));
}

export const zoomIn = (): void => shift(MIDDLE, MIDDLE, KEY_STEP.zoom);
export const zoomOut = (): void => shift(MIDDLE, MIDDLE, 1 / KEY_STEP.zoom);

export function zoomToBox([[u0, v0], [u1, v1]]: Pair<Pair>): void {
  shift([(u0 + u1) / 2, (v0 + v1) / 2], MIDDLE, 1 / Math.max(Math.abs(u1 - u0), Math.abs(v1 - v0), 1e-3));
}

/** The middle of the pixel there, so that the orbit is the one that the pixel shows; or the very centre, which can be typed. */
export function startAt(shares: Pair): Pair<string> | undefined {
  const [u, v] = shares;
  const [region, size] = [screen.region.value, screen.size.value];
  if (!region || !size) return undefined;
  if (shares === MIDDLE) return [String(region.x), String(region.y)];
  const [x, y] = pointAt(
    region,
    [(Math.floor(u * size[0]) + 0.5) / size[0], (Math.floor(v * size[1]) + 0.5) / size[1]],
    6,
  );
  return [String(x), String(y)];
}

export function showOrbit(shares: Pair | undefined): void {
  const start = shares && startAt(shares);
  void edit((workspace) => withFigure(workspace, { orbits: start && [start] }));
}

const pan = (right: number, down: number) => (): void =>
  shift([0.5 + right * KEY_STEP.pan, 0.5 + down * KEY_STEP.pan], MIDDLE);

const KEYS = new Map<string, () => void>([
  ["ArrowLeft", pan(-1, 0)],
  ["ArrowRight", pan(1, 0)],
  ["ArrowUp", pan(0, -1)],
  ["ArrowDown", pan(0, 1)],
  ["+", zoomIn],
  ["=", zoomIn],
  ["-", zoomOut],
  ["0", resetView],
  ["Home", resetView],
  ["Enter", () => showOrbit(MIDDLE)],
  ["Escape", () => showOrbit(undefined)],
]);

/** For the whole page, except where a control has a use for the key. */
export function onKey(event: KeyboardEvent): void {
  const target = event.target as Element;
  const isTaken = target.closest(
    `input, textarea, select, dialog, aside${event.key === "Enter" ? ", button, summary" : ""}`,
  );
  const action = KEYS.get(event.key);
  if (!action || isTaken || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  if (target.matches("canvas:focus-visible") && !target.matches(":hover")) pointer.value = MIDDLE;
  action();
}
