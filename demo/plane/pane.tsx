import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { settled } from "../state/store.ts";
import { Axes } from "./axes.tsx";
import { listenToGestures } from "./gestures.ts";
import { Legend } from "./legend.tsx";
import { drawsBox } from "./navigation.ts";
import { Notices } from "./notices.tsx";
import { Overlay } from "./overlay.tsx";
import { SCREENS } from "./screen.ts";

/** A picture that comes quicker than this needs no word of its progress. */
const PATIENCE_MS = 500;

const KEYS_HELP = "Arrow keys move it, plus and minus zoom, 0 resets";
const PLANE_LABEL = `The dynamical plane. ${KEYS_HELP}, Enter draws the orbit of its middle.`;
const PARAMETER_LABEL = `The picture over the parameter. ${KEYS_HELP}, Enter chooses the value in its middle.`;

export function Pane({ pane }: { pane: number }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const isOfParameter = useComputed(() => settled.value?.panes[pane]?.inspection.vary !== undefined).value;
  const hasSecondAxis = useComputed(() => settled.value?.panes[pane]?.inspection.secondAxis !== undefined).value;
  useEffect(() => {
    if (!canvas.current) return undefined;
    const stopDrawing = SCREENS[pane].attach(canvas.current);
    const stopListening = listenToGestures(canvas.current, pane);
    return () => {
      stopDrawing();
      stopListening();
    };
  }, [pane]);
  return (
    <div class="pane" data-second-axis={hasSecondAxis}>
      <div class="picture">
        <canvas
          ref={canvas}
          tabIndex={0}
          class={drawsBox.value ? "boxing" : undefined}
          aria-label={isOfParameter ? PARAMETER_LABEL : PLANE_LABEL}
        />
        <Overlay pane={pane} />
        <ProgressLine pane={pane} />
        <Notices pane={pane} />
      </div>
      <Axes pane={pane} />
      <Legend pane={pane} />
    </div>
  );
}

function ProgressLine({ pane }: { pane: number }): JSX.Element | null {
  const { isBusy, progress } = SCREENS[pane];
  const { done = 0, elapsedMs = 0 } = progress.value ?? {};
  if (!isBusy.value || elapsedMs < PATIENCE_MS) return null;
  // The line starts at 5%, so that it shows before any final pixel has come.
  return <div class="progress-line" style={{ width: `${5 + 95 * done}%` }} />;
}
