import { effect, signal } from "@preact/signals";
import { choiceAt, pointed } from "../state/link.ts";
import { edit, isLinked, move, resetView, settled } from "../state/store.ts";
import { withFigure, withLinked, withScene } from "../state/workspace.ts";
import { type Frame, moved, type Pair, pointAt } from "./frame.ts";
import { SCREENS } from "./screen.ts";

export const MIDDLE: Pair = [0.5, 0.5];
const KEY_STEP = { pan: 0.1, zoom: 2 };

/** The pane that was last pointed at or focused, which keys and buttons act on. */
export const activePane = signal(0);
/** Where the pointer is, in shares of a pane. */
export const pointer = signal<Pair | undefined>(undefined);
/** The opposite corners of a box that is being drawn. */
export const box = signal<Pair<Pair> | undefined>(undefined);
/** Whether the next drag draws a box, for those who have no Shift key. */
export const drawsBox = signal(false);

// A finger leaves its place behind, which means nothing in a pane of another size.
SCREENS[0].size.subscribe(() => {
  pointer.value = undefined;
});

/** Two methods have one size and one view, so the first pane stands for both. */
export const steeredPane = (): number => (isLinked(settled.value, activePane.value) ? 1 : 0);

/** What a place in the first pane chooses, if that has a parameter on an axis. */
function choiceUnder(shares: Pair | undefined): ReturnType<typeof choiceAt> | undefined {
  const inspection = settled.value?.panes[0].inspection;
  const place = shares && inspection?.vary && steeredPane() === 0 ? startAt(shares, 4) : undefined;
  return place && inspection && choiceAt(inspection, place);
}

effect(() => {
  const choice = choiceUnder(pointer.value);
  if (JSON.stringify(choice) !== JSON.stringify(pointed.peek())) pointed.value = choice;
});

/** Brings the point at `from` to `to`, and magnifies about it: by `upwards` along y, where that may differ. */
export function shift(from: Pair, to: Pair, factor = 1, upwards = factor): void {
  const pane = steeredPane();
  const size = SCREENS[pane].size.value;
  const isLine = settled.value?.panes[pane].inspection.kind === "parameter-line";
  const change = (frame: Frame, within: Pair): Frame => {
    const next = moved(frame, within, from, isLine ? [to[0], from[1]] : to, factor);
    if (isLine) return { ...next, y: frame.y, ratio: frame.ratio * frame.width.over(next.width) };
    return { ...next, ratio: next.ratio * (factor / upwards) };
  };
  if (size) move((frame) => change(frame, size), pane);
}

export const zoomIn = (): void => shift(MIDDLE, MIDDLE, KEY_STEP.zoom);
export const zoomOut = (): void => shift(MIDDLE, MIDDLE, 1 / KEY_STEP.zoom);
export const reset = (): void => resetView(steeredPane());

export function zoomToBox([[u0, v0], [u1, v1]]: Pair<Pair>): void {
  const [across, up] = [u1 - u0, v1 - v0].map((side) => 1 / Math.max(Math.abs(side), 1e-3));
  const middle: Pair = [(u0 + u1) / 2, (v0 + v1) / 2];
  if (steeredPane() === 0 && settled.value?.frame.fills) shift(middle, MIDDLE, across, up);
  else shift(middle, MIDDLE, Math.min(across, up));
}

/** The middle of the pixel there, so that the orbit is the one that the pixel shows; or the very centre, which can be typed. */
export function startAt(shares: Pair, digits = 6): Pair<string> | undefined {
  const [u, v] = shares;
  const screen = SCREENS[steeredPane()];
  const [region, size] = [screen.region.value, screen.size.value];
  if (!region || !size) return undefined;
  if (shares === MIDDLE) return [String(region.x), String(region.y)];
  const [x, y] = pointAt(
    region,
    [(Math.floor(u * size[0]) + 0.5) / size[0], (Math.floor(v * size[1]) + 0.5) / size[1]],
    digits,
  );
  return [String(x), String(y)];
}

/** A click: on a parameter it keeps that value, and on a start it draws the orbit. Without a place it removes the orbit. */
export function pick(shares: Pair | undefined): void {
  const [choice, start] = [choiceUnder(shares), shares && startAt(shares)];
  const name = settled.value?.panes[0].inspection.vary?.name;
  // A view that fits the roots would otherwise jump with the value.
  if (choice) move((frame) => frame, 1);
  void edit((workspace) => {
    if (!name) return withFigure(workspace, { orbits: start && [start] });
    const from = choice ? choice.start : start;
    const chosen = choice
      ? withScene(workspace, { params: { ...workspace.scene.params, [name]: choice.value } })
      : workspace;
    return withLinked(chosen, { figure: from && { orbits: [from] } });
  });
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
  ["0", reset],
  ["Home", reset],
  ["Enter", () => pick(MIDDLE)],
  ["Escape", () => pick(undefined)],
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
