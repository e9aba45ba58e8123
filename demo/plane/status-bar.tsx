import type { Inspection } from "dynplane";
import type { JSX } from "preact";
import { comparesMethods, settled } from "../state/store.ts";
import type { Pair } from "./frame.ts";
import { pointer, startAt, steeredPane } from "./navigation.ts";
import type { Reading } from "./picture.ts";
import { SCREENS } from "./screen.ts";
import { duration, FAILURES, failuresIn, fateText, pointText, valueText, withMinus } from "./words.ts";

const BACKENDS = { webgpu: "WebGPU", webgl: "WebGL2", gpujs: "gpu.js", wasm: "WebAssembly", reference: "Reference" };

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
  if (!state || !shares || !start) {
    const click = state?.linkedFrame ? "point at a parameter for its plane, click to keep it" : "click for an orbit";
    return <p class="readout hint">Scroll or pinch to zoom, drag to move, {click}.</p>;
  }
  const panes = comparesMethods(state) ? [0, 1] : [steeredPane()];
  const { inspection } = state.panes[panes[0]];
  const fates = panes.map((pane) => {
    const reading = SCREENS[pane].progress.value && SCREENS[pane].read(shares);
    return reading ? readingText(reading, inspection) : "…";
  });
  return (
    <p class="readout">
      <span class="start">{placeText([elided(start[0]), elided(start[1])], inspection)}</span>{" "}
      {fates[0] && <span>→ {fates.join(" | ")}</span>}
    </p>
  );
}

function placeText([x, y]: Pair<string>, { kind, vary, isSystem }: Inspection): string {
  if (!vary) return pointText([x, y], isSystem);
  if (vary.axes === "y") return `${valueText("start", x)}, ${valueText(vary.name, y)}`;
  const value = valueText(vary.name, vary.axes === "xy" ? [x, y] : x);
  return vary.axes === "xy" || kind === "parameter-line" ? value : `${value}, ${valueText("height", y)}`;
}

function readingText({ label, iterations, group }: Reading, inspection: Inspection): string {
  const { kind } = inspection;
  if (kind === "bifurcation" || kind === "attractor") return "";
  if (kind === "stability" && label >= 0) return `a strange fixed point attracts, |multiplier| ${iterations / 100}`;
  if (kind.startsWith("stability")) return `${label >= 0 ? "a" : "no"} strange fixed point attracts`;
  const failure = Object.values(failuresIn(inspection))[-1 - label];
  return failure === FAILURES.absent ? failure : fateText(group, failure, iterations, inspection);
}

function Device(): JSX.Element {
  const state = settled.value;
  const width = SCREENS[steeredPane()].region.value?.width;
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
