// The mouse, the pen and the fingers on a pane.

import type { Pair } from "../pair.ts";
import { draft, edit } from "../state/store.ts";
import type { Workspace } from "../state/workspace.ts";
import { isAnimating, stopAnimation } from "./animation.ts";
import { coast, zoomAbout, zoomToBox } from "./glide.ts";
import { activePane, box, drawsBox, pick, pointer, shift } from "./navigation.ts";
import { VelocityTracker } from "./velocity.ts";

/** A press that moves less than this many pixels is a click. */
const CLICK_PIXELS = 5;
const MAIN_BUTTON = 0;
/** Two clicks or taps this near in time and place are a double one. */
const DOUBLE_CLICK = { ms: 400, pixels: 16 };

/** How often a pixel, a line and a page of the wheel double the zoom, indexed by an event's `deltaMode`. */
const WHEEL_RATES = [0.004, 0.12, 1];
/** A pinch on a touchpad comes as a wheel with Ctrl, in steps smaller than a real wheel's. */
const PINCH = { rate: 0.015, maxPixels: 50 };
const MAX_DOUBLINGS = 2;

/** A press lasts from the first finger down to the last one up. */
interface Press {
  /** Where it began, in pixels of the window. */
  readonly origin: Pair;
  readonly isBox: boolean;
  /** Whether it caught a moving picture, and so is no click. */
  readonly isCatch: boolean;
  /** Only a drag with one finger goes on after its release. */
  readonly velocity?: VelocityTracker;
  hasMoved: boolean;
}

interface Click {
  readonly position: Pair;
  readonly time: number;
  /** The workspace before the click drew an orbit or chose a value, and after. */
  readonly before: Workspace;
  readonly after: Workspace;
}

const positionOf = ({ clientX, clientY }: MouseEvent): Pair => [clientX, clientY];
/** A finger has fractions of a pixel, which would be lost again and again in pans by whole ones. */
const onDevicePixel = (length: number): number => Math.round(length * devicePixelRatio) / devicePixelRatio;
const distance = ([x0, y0]: Pair, [x1, y1]: Pair): number => Math.hypot(x0 - x1, y0 - y1);

/** Gives the function that stops listening. */
export function listenToGestures(element: HTMLElement, pane: number): () => void {
  const gestures = new Gestures(element, pane);
  const stop = new AbortController();
  const options = { signal: stop.signal, passive: false };
  element.addEventListener("pointerenter", () => gestures.activate(), options);
  element.addEventListener("focus", () => gestures.activate(), options);
  element.addEventListener("pointerdown", (event) => gestures.onDown(event), options);
  element.addEventListener("pointermove", (event) => gestures.onMove(event), options);
  element.addEventListener("pointerup", (event) => gestures.onRelease(event), options);
  element.addEventListener("pointercancel", (event) => gestures.onRelease(event), options);
  element.addEventListener("pointerleave", (event) => gestures.onLeave(event), options);
  element.addEventListener("wheel", (event) => gestures.onWheel(event), options);
  return () => stop.abort();
}

class Gestures {
  private readonly element: HTMLElement;
  private readonly pane: number;
  /** The position of each pointer that is down, by its id. */
  private readonly pressed = new Map<number, Pair>();
  private press: Press | undefined;
  private lastClick: Click | undefined;

  constructor(element: HTMLElement, pane: number) {
    this.element = element;
    this.pane = pane;
  }

  activate(): void {
    if (activePane.value === this.pane) return;
    pointer.value = undefined;
    activePane.value = this.pane;
  }

  onDown(event: PointerEvent): void {
    if (event.button !== MAIN_BUTTON) return;
    const position = positionOf(event);
    this.element.setPointerCapture(event.pointerId);
    this.pressed.set(event.pointerId, position);
    const isAlone = this.pressed.size === 1;
    this.press = {
      origin: position,
      isBox: isAlone && (event.shiftKey || drawsBox.value),
      isCatch: isAnimating(),
      velocity: isAlone ? new VelocityTracker() : undefined,
      hasMoved: !isAlone,
    };
    stopAnimation();
    const shares = this.sharesOf(position);
    box.value = undefined;
    pointer.value = shares;
  }

  onMove(event: PointerEvent): void {
    const { press } = this;
    const position = positionOf(event);
    pointer.value = this.sharesOf(position);
    if (!press || !this.pressed.has(event.pointerId)) return;
    press.hasMoved ||= distance(position, press.origin) > CLICK_PIXELS;
    if (!press.hasMoved) return;
    press.velocity?.add(position, event.timeStamp);
    const before = this.grip();
    this.pressed.set(event.pointerId, position);
    const after = this.grip();
    if (press.isBox) box.value = [this.sharesOf(press.origin), after.middle];
    else shift(before.middle, after.middle, after.spread / before.spread);
  }

  onRelease(event: PointerEvent): void {
    const wasPressed = this.pressed.delete(event.pointerId);
    if (!wasPressed || this.pressed.size > 0) return;
    if (event.type === "pointerup") {
      if (box.value) zoomToBox(box.value);
      else if (this.press?.hasMoved) this.letGo(this.press, event);
      else if (!this.press?.isCatch) this.click(event);
    }
    if (box.value) drawsBox.value = false;
    this.press = undefined;
    box.value = undefined;
  }

  onLeave({ pointerType }: PointerEvent): void {
    // A finger has no other way to read a place than to have been there.
    if (pointerType !== "touch") pointer.value = undefined;
  }

  onWheel(event: WheelEvent): void {
    event.preventDefault();
    const { ctrlKey, deltaMode, deltaY } = event;
    const isPinch = ctrlKey && deltaMode === WheelEvent.DOM_DELTA_PIXEL && Math.abs(deltaY) < PINCH.maxPixels;
    const doublings = -deltaY * (isPinch ? PINCH.rate : WHEEL_RATES[deltaMode]);
    if (doublings === 0) return;
    const shares = this.sharesOf(positionOf(event));
    const bounded = Math.max(-MAX_DOUBLINGS, Math.min(doublings, MAX_DOUBLINGS));
    // Fingers move smoothly by themselves, and a hand that holds the picture would be at odds with a glide.
    if (isPinch || this.press) shift(shares, shares, 2 ** bounded);
    else zoomAbout(shares, bounded);
  }

  private letGo(press: Press, { timeStamp }: PointerEvent): void {
    const velocity = press.velocity?.atRelease(timeStamp);
    const { width, height } = this.element.getBoundingClientRect();
    if (velocity) coast([velocity[0] / width, velocity[1] / height]);
  }

  /** A click acts at once, and a second one takes that back and zooms instead. */
  private click(event: PointerEvent): void {
    const position = positionOf(event);
    const first = this.lastClick;
    const isDouble =
      first &&
      event.timeStamp - first.time < DOUBLE_CLICK.ms &&
      distance(position, first.position) < DOUBLE_CLICK.pixels &&
      draft.value === first.after;
    if (isDouble) {
      void edit(() => first.before);
      zoomAbout(this.sharesOf(position), event.shiftKey ? -1 : 1);
      return;
    }
    const before = draft.value;
    pick(this.sharesOf(position));
    this.lastClick = { position, time: event.timeStamp, before, after: draft.value };
  }

  /** The middle of the first two fingers, in shares, and the distance between them. */
  private grip(): { middle: Pair; spread: number } {
    const [a, b = a] = this.pressed.values();
    return {
      middle: this.sharesOf([onDevicePixel((a[0] + b[0]) / 2), onDevicePixel((a[1] + b[1]) / 2)]),
      spread: Math.max(1, distance(a, b)),
    };
  }

  private sharesOf([x, y]: Pair): Pair {
    const { left, top, width, height } = this.element.getBoundingClientRect();
    return [(x - left) / width, (y - top) / height];
  }
}
