import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { listenToGestures } from "./gestures.ts";
import { Legend } from "./legend.tsx";
import { drawsBox } from "./navigation.ts";
import { Notices } from "./notices.tsx";
import { Overlay } from "./overlay.tsx";
import { SCREENS } from "./screen.ts";

export function Pane({ pane }: { pane: number }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const stops = canvas.current ? [SCREENS[pane].attach(canvas.current), listenToGestures(canvas.current)] : [];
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
        aria-label="The dynamical plane. Arrow keys move it, plus and minus zoom, 0 resets, Enter draws the orbit of its middle."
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
  const done = progress.value?.wholeMs ? 1 : (progress.value?.done ?? 0);
  return isBusy.value ? <div class="progress-line" style={{ scale: `${0.05 + 0.95 * done} 1` }} /> : null;
}
