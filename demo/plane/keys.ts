// The keyboard.

import { openDialog } from "../state/dialogs.ts";
import { forgetVisit } from "./flight.ts";
import { panBy, zoomIn, zoomOut } from "./glide.ts";
import { MIDDLE, pick, pointer, reset } from "./navigation.ts";

/** An arrow key moves the view by this share of the pane. */
const PAN_STEP = 0.1;

const pan = (right: number, down: number): void => panBy([-right * PAN_STEP, -down * PAN_STEP]);

function clearMarks(): void {
  forgetVisit();
  pick(undefined);
}

const ACTIONS = new Map<string, () => void>([
  ["ArrowLeft", () => pan(-1, 0)],
  ["ArrowRight", () => pan(1, 0)],
  ["ArrowUp", () => pan(0, -1)],
  ["ArrowDown", () => pan(0, 1)],
  ["+", zoomIn],
  ["=", zoomIn],
  ["-", zoomOut],
  ["0", reset],
  ["Home", reset],
  ["Enter", () => pick(MIDDLE)],
  ["Escape", clearMarks],
  ["?", () => (openDialog.value = "help")],
]);

function isTakenByControl(target: Element, key: string): boolean {
  if (target.closest("input, textarea, select, dialog, aside")) return true;
  return key === "Enter" && target.closest("button, summary") !== null;
}

/** The keys work on the whole page, except where a control has a use for them. */
export function onKey(event: KeyboardEvent): void {
  const target = event.target as Element;
  const action = ACTIONS.get(event.key);
  const hasModifier = event.ctrlKey || event.metaKey || event.altKey;
  if (!action || hasModifier || isTakenByControl(target, event.key)) return;
  event.preventDefault();
  // Someone who has no pointer on the pane reads its middle.
  if (target.matches("canvas:focus-visible") && !target.matches(":hover")) pointer.value = MIDDLE;
  action();
}
