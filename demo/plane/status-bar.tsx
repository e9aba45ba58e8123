import type { JSX } from "preact";
import { settled } from "../state/store.ts";
import { pointer, startAt } from "./navigation.ts";
import { SCREENS } from "./screen.ts";
import { duration, FAILURES, fateText, pointText, withMinus } from "./words.ts";

const BACKENDS = { webgpu: "WebGPU", webgl: "WebGL2", wasm: "WebAssembly", reference: "Reference" };

/** The first digits say where a deep view is, and the last ones where the pointer is in it. */
const elided = (digits: string): string =>
  digits.length > 24 ? `${digits.slice(0, 10)}…${digits.slice(-10)}` : digits;

export function StatusBar(): JSX.Element {
  return (
    <footer class="status">
      <Readout />
      <Device />
    </footer>
  );
}

function Readout(): JSX.Element {
  const [state, shares] = [settled.value, pointer.value];
  const start = shares && startAt(shares);
  if (!state || !shares || !start)
    return <p class="readout hint">Scroll or pinch to zoom, drag to move, click for an orbit.</p>;
  const { isSystem } = state.panes[0].inspection;
  const fates = state.panes.map((_, pane) => {
    const reading = SCREENS[pane].progress.value && SCREENS[pane].read(shares);
    return reading
      ? fateText(reading.root, Object.values(FAILURES)[-1 - reading.label], reading.iterations, isSystem)
      : "…";
  });
  return (
    <p class="readout">
      <span class="start">{pointText([elided(start[0]), elided(start[1])], isSystem)}</span>{" "}
      <span>→ {fates.join(" | ")}</span>
    </p>
  );
}

function Device(): JSX.Element {
  const state = settled.value;
  const width = SCREENS[0].region.value?.width;
  const devices = (state?.panes ?? []).flatMap((_, pane) => {
    const { progress, shown } = SCREENS[pane];
    if (!progress.value) return [];
    const { backend, precision, digits, firstMs, wholeMs } = progress.value;
    const frame = wholeMs ? `frame ${duration(wholeMs)}` : `draft ${duration(firstMs)}`;
    return (
      <span title={shown.value?.report.device}>
        {BACKENDS[backend]} · {digits ? `${digits} digits` : precision} · {frame}
      </span>
    );
  });
  return (
    <p class="device">
      {width && <span class="across">width {withMinus(String(width.rounded(width.order - 2)))}</span>}
      {devices}
    </p>
  );
}
