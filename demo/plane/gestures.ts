import type { Pair } from "./frame.ts";
import { activePane, box, drawsBox, pick, pointer, shift, zoomToBox } from "./navigation.ts";

/** A press that moves less than this many pixels is a click. */
const SLOP = 5;
/** Powers of two for a pixel, a line and a page of the wheel. A pinch on a touchpad comes as a wheel with Ctrl. */
const WHEEL = { rates: [0.004, 0.12, 1], pinch: 0.015, most: 2 };

/** Listens to the mouse, the pen and the fingers on a pane. Gives the function that stops it. */
export function listenToGestures(element: HTMLElement, pane: number): () => void {
  const stop = new AbortController();
  const on = <K extends keyof HTMLElementEventMap>(name: K, listener: (event: HTMLElementEventMap[K]) => void): void =>
    element.addEventListener(name, listener, { signal: stop.signal, passive: false });

  const sharesOf = ([x, y]: Pair): Pair => {
    const { left, top, width, height } = element.getBoundingClientRect();
    return [(x - left) / width, (y - top) / height];
  };
  const placeOf = ({ clientX, clientY }: MouseEvent): Pair => [clientX, clientY];
  const pressed = new Map<number, Pair>();
  let press: { origin: Pair; isBox: boolean; hasMoved: boolean } | undefined;

  /** The middle of the first two fingers and the distance between them. */
  function grip(): { middle: Pair; spread: number } {
    const [a, b = a] = pressed.values();
    return {
      middle: sharesOf([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2]),
      spread: Math.max(1, Math.hypot(a[0] - b[0], a[1] - b[1])),
    };
  }

  for (const name of ["pointerenter", "focus"] as const)
    on(name, () => {
      if (activePane.value !== pane) [pointer.value, activePane.value] = [undefined, pane];
    });

  on("pointerdown", (event) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, placeOf(event));
    const isAlone = pressed.size === 1;
    press = { origin: placeOf(event), isBox: isAlone && (event.shiftKey || drawsBox.value), hasMoved: !isAlone };
    [box.value, pointer.value] = [undefined, sharesOf(placeOf(event))];
  });

  on("pointermove", (event) => {
    const place = placeOf(event);
    pointer.value = sharesOf(place);
    if (!press || !pressed.has(event.pointerId)) return;
    press.hasMoved ||= Math.hypot(place[0] - press.origin[0], place[1] - press.origin[1]) > SLOP;
    if (!press.hasMoved) return;
    const before = grip();
    pressed.set(event.pointerId, place);
    const after = grip();
    if (press.isBox) box.value = [sharesOf(press.origin), after.middle];
    else shift(before.middle, after.middle, after.spread / before.spread);
  });

  function release(event: PointerEvent): void {
    if (!pressed.delete(event.pointerId) || pressed.size > 0) return;
    const isKept = event.type === "pointerup";
    if (isKept && box.value) zoomToBox(box.value);
    else if (isKept && !press?.hasMoved) pick(sharesOf(placeOf(event)));
    if (box.value) drawsBox.value = false;
    [press, box.value] = [undefined, undefined];
  }
  on("pointerup", release);
  on("pointercancel", release);

  on("pointerleave", ({ pointerType }) => {
    // A finger has no other way to read a place than to have been there.
    if (pointerType !== "touch") pointer.value = undefined;
  });

  on("wheel", (event) => {
    event.preventDefault();
    const steps =
      -event.deltaY *
      (event.ctrlKey && event.deltaMode === 0 && Math.abs(event.deltaY) < 50
        ? WHEEL.pinch
        : WHEEL.rates[event.deltaMode]);
    const at = sharesOf(placeOf(event));
    if (steps !== 0) shift(at, at, 2 ** Math.max(-WHEEL.most, Math.min(steps, WHEEL.most)));
  });
  return () => stop.abort();
}
