import { useComputed, useSignal } from "@preact/signals";
import type { Report } from "dynplane";
import type { JSX } from "preact";
import { Icon } from "../controls/icon.tsx";
import { kindOf } from "../kinds.ts";
import { edit, editScene, frameIn, isLinked, settled } from "../state/store.ts";
import { percent } from "../words.ts";
import { SCREENS } from "./screen.ts";

interface Notice {
  readonly text: string;
  readonly remedy?: { readonly label: string; readonly apply: () => void };
}

/** A view narrower than ten to this power counts as deep. */
const DEEP_ORDER = -2;
/** If a larger share of a deep view reaches the limit, more iterations would probably help. */
const MUCH_AT_LIMIT = 0.2;
/** If a larger share of another view reaches it, there is probably an attractor that is no root. */
const MUCH_IS_BLACK = 0.02;
const SLOW_SECONDS = 3;

const MULTIPRECISION: Notice = {
  text: "Here each pixel is computed in multiprecision, so the picture sharpens slowly.",
};

const SOFTWARE_GPU: Notice = {
  text: "This browser's GPU is a software one, and the CPU is several times faster.",
  remedy: { label: "Use WebAssembly", apply: () => editScene({ backend: "wasm" }) },
};

const limitNotice = (share: number): Notice => ({
  text: `${percent(share)} of the view reaches the iteration limit.`,
  remedy: { label: "Raise it with the depth", apply: () => edit((workspace) => ({ ...workspace, deepens: true })) },
});

const cyclesNotice = (share: number): Notice => ({
  text: `${percent(share)} of the view reaches no root in time.`,
  remedy: { label: "Colour its cycles", apply: () => editScene({ attractors: "all" }) },
});

/** A notice without its numbers. They change with every move, and a dismissed notice should stay away. */
const gistOf = ({ text }: Notice): string => text.replace(/[\d.]+/g, "");

/** What may be wrong with a pane's picture. */
export function Notices({ pane }: { pane: number }): JSX.Element {
  const failure = SCREENS[pane].failure.value;
  const dismissed = useSignal<readonly string[]>([]);
  const notices = useNotices(pane).filter((notice) => !dismissed.value.includes(gistOf(notice)));
  const dismiss = (notice: Notice): void => {
    dismissed.value = [...dismissed.value, gistOf(notice)];
  };
  return (
    <div class="notices" role="status">
      {failure && (
        <div class="notice card failure">
          <p>Not drawn: {failure}.</p>
        </div>
      )}
      {notices.map((notice) => (
        <NoticeCard key={gistOf(notice)} notice={notice} onDismiss={() => dismiss(notice)} />
      ))}
    </div>
  );
}

function useNotices(pane: number): Notice[] {
  const { shown, progress, isBusy } = SCREENS[pane];
  const isInMultiprecision = useComputed(
    () => isBusy.value && progress.value?.digits !== undefined && progress.value.backend === "reference",
  ).value;
  const isBackendAutomatic = useComputed(() => (settled.value?.workspace.scene.backend ?? "auto") === "auto").value;
  const mayDeepen = useComputed(() => isDeepWithFixedLimit(pane)).value;
  const mayColorCycles = useComputed(() => hasUncoloredCycles(pane)).value;

  const notices = isInMultiprecision ? [MULTIPRECISION] : [];
  const report = shown.value?.report;
  if (!report) return notices;
  if (pane === 0 && isBackendAutomatic && isSlowOnSoftwareGpu(report)) notices.push(SOFTWARE_GPU);
  for (const warning of report.warnings) notices.push({ text: `Warning: ${warning}.` });
  if (mayDeepen && report.outcomes.limit > MUCH_AT_LIMIT) notices.push(limitNotice(report.outcomes.limit));
  else if (mayColorCycles && report.outcomes.limit > MUCH_IS_BLACK) notices.push(cyclesNotice(report.outcomes.limit));
  return notices;
}

function isDeepWithFixedLimit(pane: number): boolean {
  const state = settled.value;
  if (!state?.panes[pane] || state.workspace.deepens) return false;
  const { offersMoreIterations = false } = kindOf(state.panes[pane].inspection);
  return offersMoreIterations && frameIn(state, pane).width.order < DEEP_ORDER;
}

/** A linked plane changes with every move of the pointer, and has no time to look for cycles. */
function hasUncoloredCycles(pane: number): boolean {
  const state = settled.value;
  if (!state?.panes[pane] || isLinked(state, pane) || state.workspace.scene.attractors === "all") return false;
  const canBeAnalyzed = state.panes.every(({ inspection }) => !inspection.hasMemory);
  return canBeAnalyzed && kindOf(state.panes[pane].inspection).settings.includes("otherAttractors");
}

function isSlowOnSoftwareGpu({ device, seconds }: Pick<Report, "device" | "seconds">): boolean {
  return device.endsWith("(software)") && seconds.compute > SLOW_SECONDS;
}

function NoticeCard({ notice, onDismiss }: { notice: Notice; onDismiss: () => void }): JSX.Element {
  const { text, remedy } = notice;
  return (
    <div class="notice card">
      <p>
        {text}{" "}
        {remedy && (
          <button type="button" class="link" onClick={remedy.apply}>
            {remedy.label}
          </button>
        )}
      </p>
      <button type="button" class="icon" aria-label="Dismiss" onClick={onDismiss}>
        <Icon name="close" />
      </button>
    </div>
  );
}
