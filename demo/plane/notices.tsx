import { useComputed, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { Icon } from "../controls/icon.tsx";
import { edit, frameIn, settled } from "../state/store.ts";
import { withScene } from "../state/workspace.ts";
import { SCREENS } from "./screen.ts";
import { percent } from "./words.ts";

/** Black that a zoom has brought about, and that more iterations would probably remove. */
const MUCH_BLACK = 0.2;
const SLOW_SECONDS = 3;

/** What may be wrong with a pane's picture. */
export function Notices({ pane }: { pane: number }): JSX.Element {
  const { shown, failure, progress, isBusy } = SCREENS[pane];
  const dismissed = useSignal<readonly string[]>([]);
  const isLimitFixed = useComputed(
    () =>
      settled.value?.workspace.deepens === false &&
      settled.value.panes[pane]?.inspection.kind === "basins" &&
      frameIn(settled.value, pane).width.order < -2,
  );
  const needsDigits = useComputed(
    () => isBusy.value && progress.value?.digits !== undefined && progress.value.backend === "reference",
  );
  const isAutomatic = useComputed(() => (settled.value?.workspace.scene.backend ?? "auto") === "auto");
  const { warnings = [], outcomes, device, seconds } = shown.value?.report ?? {};
  // Their figures change with every move, but they say the same.
  const gist = (text: string): string => text.replace(/[\d.]+/g, "");
  const notice = (text: string, action?: JSX.Element): JSX.Element | false =>
    !dismissed.value.includes(gist(text)) && (
      <div class="notice card">
        <p>
          {text} {action}
        </p>
        <button
          type="button"
          class="icon"
          aria-label="Dismiss"
          onClick={() => (dismissed.value = [...dismissed.value, gist(text)])}
        >
          <Icon name="close" />
        </button>
      </div>
    );
  const deepen = (
    <button type="button" class="link" onClick={() => edit((workspace) => ({ ...workspace, deepens: true }))}>
      Raise it with the depth
    </button>
  );
  const isSlow =
    pane === 0 && isAutomatic.value && device?.endsWith("(software)") && (seconds?.compute ?? 0) > SLOW_SECONDS;
  const useCpu = (
    <button type="button" class="link" onClick={() => edit((workspace) => withScene(workspace, { backend: "wasm" }))}>
      Use WebAssembly
    </button>
  );
  return (
    <div class="notices" role="status">
      {failure.value && (
        <div class="notice card failure">
          <p>Not drawn: {failure.value}.</p>
        </div>
      )}
      {needsDigits.value && notice("Here each pixel is computed in multiprecision, so the picture sharpens slowly.")}
      {isSlow && notice(`This browser's GPU is a software one, and the CPU is several times faster.`, useCpu)}
      {warnings.map((warning) => notice(`Warning: ${warning}.`))}
      {isLimitFixed.value &&
        outcomes &&
        outcomes.limit > MUCH_BLACK &&
        notice(`${percent(outcomes.limit)} of the view reaches the iteration limit.`, deepen)}
    </div>
  );
}
