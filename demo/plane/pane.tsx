import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { settled } from "../state/store.ts";
import { listenToGestures } from "./gestures.ts";
import { Legend } from "./legend.tsx";
import { drawsBox } from "./navigation.ts";
import { Notices } from "./notices.tsx";
import { Overlay } from "./overlay.tsx";
import { SCREENS } from "./screen.ts";

export function Pane({ pane }: { pane: number }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const isOfParameter = useComputed(() => settled.value?.panes[pane]?.inspection.vary !== undefined).value;
  const [name, enter] = isOfParameter
    ? ["The picture over the parameter", "chooses the value in its middle"]
    : ["The dynamical plane", "draws the orbit of its middle"];
  useEffect(() => {
    const stops = canvas.current ? [SCREENS[pane].attach(canvas.current), listenToGestures(canvas.current, pane)] : [];
    return () => {
      for (const stop of stops) stop();
    };
  }, [pane]);
  return (
    <div class="pane">
      <canvas
        ref={canvas}
        tabIndex={0}
        class={drawsBox.value ? "boxing" : undefined}
        aria-label={`${name}. Arrow keys move it, plus and minus zoom, 0 resets, Enter ${enter}.`}
      />
      <Overlay pane={pane} />
      <ProgressLine pane={pane} />
      <Notices pane={pane} />
      <Legend pane={pane} />
    </div>
  );
}

function ProgressLine({ pane }: { pane: number }): JSX.Element | null {
  const { isBusy, progress } = SCREENS[pane];
  const { done = 0, elapsedMs = 0 } = progress.value ?? {};
  // A picture that comes quickly needs no word of it.
  if (!isBusy.value || elapsedMs < 500) return null;
  return <div class="progress-line" style={{ width: `${5 + 95 * done}%` }} />;
}
