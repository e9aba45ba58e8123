import type { JSX, TargetedPointerEvent } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Pair } from "../pair.ts";
import { TextField } from "./fields.tsx";
import { IconButton } from "./icon.tsx";
import { clamped, holds, onStep, stepOf, usualEnds, withEnd, withinRange } from "./slider-ends.ts";
import { usePlayer } from "./slider-player.ts";

interface Props {
  readonly label: string;
  readonly value: number;
  /** The size of the whole parameter, of which the value may be one part. The first ends leave room for it. */
  readonly size: number;
  /** The values that the parameter may have. */
  readonly range?: Pair;
  /** What the picture shows of the parameter, if it is on an axis. The slider then begins with those ends. */
  readonly inView?: Pair;
  readonly onSlide: (value: number) => void;
}

/** A drag is ten times finer with Shift, and again for each so many pixels that it is above or below the track. */
const FINE = { gain: 0.1, pixels: 60, mostLevels: 3 };
/** This is the width in the style sheet. A press within it takes hold of the thumb where it is. */
const THUMB_PIXELS = 16;

const STEPS_BY_KEY = new Map([
  ["ArrowLeft", -1],
  ["ArrowDown", -1],
  ["ArrowRight", 1],
  ["ArrowUp", 1],
]);

/** A slider between two ends that can be typed, with a button that plays it. */
export function Slider({ label, value, size, range, inView, onSlide }: Props): JSX.Element {
  const viewEnds = inView && withinRange(inView, range);
  const usual = viewEnds && holds(viewEnds, value) ? viewEnds : usualEnds(size, range);
  const [keptEnds, setEnds] = useState(usual);
  // The ends stay while the slider moves, and follow a value that is typed beyond them.
  const ends = holds(keptEnds, value) ? keptEnds : usual;
  if (String(ends) !== String(keptEnds)) setEnds(ends);
  const player = usePlayer(value, ends, onSlide);

  function setEnd(side: "low" | "high", typed: number | string): void {
    const next = typed === "" ? usual : withEnd(ends, side, Number(typed), range);
    if (!next) return;
    setEnds(next);
    if (!holds(next, value)) onSlide(clamped(value, next));
  }
  return (
    <div class="slider">
      <TextField label={`Lower end of ${label}`} value={String(ends[0])} onChange={(typed) => setEnd("low", typed)} />
      <Track label={label} value={value} ends={ends} onSlide={onSlide} />
      <TextField label={`Upper end of ${label}`} value={String(ends[1])} onChange={(typed) => setEnd("high", typed)} />
      <IconButton
        name={player.isPlaying ? "pause" : "play"}
        label={`${player.isPlaying ? "Pause" : "Play"} ${label}`}
        onClick={player.toggle}
      />
    </div>
  );
}

/** The browser's own slider cannot drag finely, so it only shows the value and takes the focus. */
function Track({
  label,
  value,
  ends,
  onSlide,
}: Pick<Props, "label" | "value" | "onSlide"> & { ends: Pair }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  /** The pointer's last place, and the value there before rounding. */
  const drag = useRef<{ x: number; value: number } | undefined>(undefined);
  const [low, high] = ends;

  function geometry(): { left: number; middle: number; perPixel: number } {
    const { left = 0, top = 0, width = 0, height = 0 } = input.current?.getBoundingClientRect() ?? {};
    return { left: left + THUMB_PIXELS / 2, middle: top + height / 2, perPixel: (high - low) / (width - THUMB_PIXELS) };
  }

  function onDown(event: TargetedPointerEvent<HTMLElement>): void {
    if (event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    const { left, perPixel } = geometry();
    const pressed = low + (event.clientX - left) * perPixel;
    const holdsThumb = event.shiftKey || Math.abs(pressed - value) <= (perPixel * THUMB_PIXELS) / 2;
    drag.current = { x: event.clientX, value: holdsThumb ? value : clamped(pressed, ends) };
    if (!holdsThumb) onSlide(onStep(pressed, ends));
  }

  function onMove({ clientX, clientY, shiftKey }: PointerEvent): void {
    if (!drag.current || clientX === drag.current.x) return;
    const { middle, perPixel } = geometry();
    const levels = Math.floor(Math.abs(clientY - middle) / FINE.pixels) + (shiftKey ? 1 : 0);
    const gain = FINE.gain ** Math.min(levels, FINE.mostLevels);
    const dragged = clamped(drag.current.value + (clientX - drag.current.x) * perPixel * gain, ends);
    drag.current = { x: clientX, value: dragged };
    onSlide(onStep(dragged, ends, gain));
  }

  function onRelease(): void {
    drag.current = undefined;
    input.current?.focus({ preventScroll: true });
  }

  function onKey(event: KeyboardEvent): void {
    const steps = STEPS_BY_KEY.get(event.key);
    if (!steps) return;
    event.preventDefault();
    const gain = event.shiftKey ? FINE.gain : 1;
    onSlide(onStep(value + steps * stepOf(ends, gain), ends, gain));
  }
  return (
    <div
      class="track"
      title="Drag with Shift, or away from the track, for finer steps"
      onPointerDown={onDown}
      onPointerMove={onMove}
      onLostPointerCapture={onRelease}
    >
      <input
        ref={input}
        type="range"
        aria-label={label}
        min={low}
        max={high}
        step="any"
        value={value}
        onKeyDown={onKey}
        onInput={({ currentTarget }) => onSlide(onStep(currentTarget.valueAsNumber, ends))}
      />
    </div>
  );
}
