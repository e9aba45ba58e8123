import type { Inspection } from "dynplane/interactive";
import type { JSX } from "preact";
import { kindOf } from "../kinds.ts";
import type { Pair } from "../pair.ts";
import { comparesMethods, settled } from "../state/store.ts";
import { duration, pointText, valueText, withMinus } from "../words.ts";
import { significant } from "./frame.ts";
import { pointer, startAt, steeredPane } from "./navigation.ts";
import { PANES, type Progress, SCREENS } from "./screen.ts";

const BACKENDS = {
  webgpu: "WebGPU",
  webgl: "WebGL2",
  gpujs: "gpu.js",
  native: "native code",
  wasm: "WebAssembly",
  reference: "Reference",
};

const WIDTH_DIGITS = 3;
/** A longer coordinate is cut down to so many characters at each end. */
const COORDINATE = { maxLength: 24, keptAtEachEnd: 10 };

export function StatusBar(): JSX.Element {
  return (
    <footer class="status">
      <Readout />
      <Devices />
    </footer>
  );
}

/** The place under the pointer and its fate, or else how to move about. */
function Readout(): JSX.Element {
  const state = settled.value;
  const shares = pointer.value;
  const start = shares && startAt(shares);
  if (!state || !shares || !start) {
    const click = state?.linkedFrame ? "point at a parameter for its plane, click to keep it" : "click for an orbit";
    return <p class="readout hint">Scroll or pinch to zoom, drag to move, {click}.</p>;
  }
  const panes = comparesMethods(state) ? PANES : [steeredPane()];
  const { inspection } = state.panes[panes[0]];
  const [x, y] = start.map(elided);
  const fates = panes.map((pane) => fateText(pane, shares, inspection));
  return (
    <p class="readout">
      <span class="start">{placeText([x, y], inspection)}</span> {fates[0] && <span>→ {fates.join(" | ")}</span>}
    </p>
  );
}

/** The first digits say where a deep view is, and the last ones where the pointer is in it. */
function elided(digits: string): string {
  if (digits.length <= COORDINATE.maxLength) return digits;
  return `${digits.slice(0, COORDINATE.keptAtEachEnd)}…${digits.slice(-COORDINATE.keptAtEachEnd)}`;
}

function placeText([x, y]: Pair<string>, inspection: Inspection): string {
  const { vary, isSystem } = inspection;
  if (!vary) return pointText([x, y], isSystem);
  if (vary.axes === "xy") return valueText(vary.name, [x, y]);
  if (vary.axes === "y") return `${valueText("start", x)}, ${valueText(vary.name, y)}`;
  if (kindOf(inspection).hasOneAxis) return valueText(vary.name, x);
  return `${valueText(vary.name, x)}, ${valueText("height", y)}`;
}

function fateText(pane: number, shares: Pair, inspection: Inspection): string {
  const screen = SCREENS[pane];
  // Reading the progress also renders the text again as the picture sharpens.
  const fate = screen.progress.value && screen.read(shares);
  return fate ? kindOf(inspection).pixelText(fate, inspection.isSystem) : "…";
}

/** The width of the view, and how each pane was computed. */
function Devices(): JSX.Element {
  const panes = settled.value?.panes ?? [];
  const width = SCREENS[steeredPane()].region.value?.width;
  const iterates = SCREENS[steeredPane()].iterates.value;
  return (
    <p class="device">
      {width && <span class="across">width {withMinus(String(significant(width, WIDTH_DIGITS)))}</span>}
      {iterates !== undefined && <span class="iterates">{iterates.toLocaleString("en")} iterates</span>}
      {panes.map((_, pane) => {
        const { progress, shown } = SCREENS[pane];
        return progress.value && <span title={shown.value?.report.device}>{deviceText(progress.value)}</span>;
      })}
    </p>
  );
}

function deviceText({ backend, precision, digits, firstMs, wholeMs }: Progress): string {
  const arithmetic = digits ? `${digits} digits` : precision;
  const time = wholeMs ? `frame ${duration(wholeMs)}` : `draft ${duration(firstMs)}`;
  return `${BACKENDS[backend]} · ${arithmetic} · ${time}`;
}
