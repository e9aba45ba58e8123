import { signal, useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { pointed } from "../state/link.ts";
import { openPanels } from "../state/opening.ts";
import { methodTitle } from "../state/scenes.ts";
import { isLinked, settled } from "../state/store.ts";
import type { Understood } from "../worker/tasks.ts";
import { ORBITS, planeIn } from "./orbits.ts";
import { SCREENS } from "./screen.ts";
import { attractorText, type FAILURES, failuresIn, fateText, percent, valueText } from "./words.ts";

const MAX_ROOTS = 8;
const roomy = matchMedia("(min-width: 761px) and (min-height: 420px)");
/** In a small window an open legend would hide the plane. */
const hasRoom = signal(roomy.matches);
roomy.addEventListener("change", () => (hasRoom.value = roomy.matches));

export function Legend({ pane }: { pane: number }): JSX.Element | null {
  const { shown, isBusy } = SCREENS[pane];
  const understood = useComputed(() => settled.value?.panes[pane]).value;
  const varied = useComputed(
    () => isLinked(settled.value, pane) && settled.value?.panes[0].inspection.vary?.name,
  ).value;
  if (!understood) return null;
  const { inspection } = understood;
  // The picture may still be of the kind before.
  const isPlane = shown.value?.report.kind === undefined;
  const attractors = ((isPlane && shown.value?.report.attractors) || []).map((root, k) => ({
    ...root,
    color: shown.value?.colors[k],
  }));
  const largest = attractors.toSorted((a, b) => b.share - a.share).slice(0, MAX_ROOTS);
  const others = attractors.filter((root) => !largest.includes(root));
  const failures = Object.entries(shown.value?.report.outcomes ?? {}).filter(([, share]) => share > 0);
  const scale = shown.value?.scale;
  const mean = shown.value?.report.meanIterations;
  const row = (name: string, value: string, color?: string): JSX.Element => (
    <tr>
      <td>{color && <span class="swatch" style={{ background: color }} />}</td>
      <th scope="row">{name}</th>
      <td>{value}</td>
    </tr>
  );
  return (
    <details class="legend card" open={hasRoom.value}>
      <summary>{varied ? <LinkedTitle understood={understood} name={varied} /> : methodTitle(understood)}</summary>
      <table class={isBusy.value ? "stale" : undefined} aria-label="Attractors and their shares of the view">
        <tbody>
          {attractors
            .filter((root) => largest.includes(root))
            .map(({ share, color, ...group }) =>
              row(attractorText(group, inspection.isSystem), percent(share), color && `rgb(${color})`),
            )}
          {others.length > 0 &&
            row(`${others.length} more`, percent(others.reduce((sum, { share }) => sum + share, 0)))}
          {!isPlane &&
            shown.value?.legend.map(({ name, share, color }) =>
              row(name, share === undefined ? "" : percent(share), color && `rgb(${color})`),
            )}
          {isPlane &&
            failures.map(([name, share]) =>
              row(failuresIn(inspection)[name as keyof typeof FAILURES], percent(share), "black"),
            )}
          {mean ? row(inspection.kind === "flow" ? "mean steps to arrive" : "mean iterations", mean.toFixed(2)) : null}
        </tbody>
      </table>
      {scale && (
        <p class="count-scale">
          {scale.range[0]}
          <span style={{ background: `linear-gradient(to right, ${scale.colors.map((color) => `rgb(${color})`)})` }} />
          {scale.range[1]} {scale.label.toLowerCase()}
        </p>
      )}
      {ORBITS[pane].value.slice(0, 4).map(({ root, attractor, outcome, iterations, isCritical }) => (
        <p class="orbit-fate">
          {isCritical ? "Critical orbit" : "Orbit"}:{" "}
          {fateText(
            attractor ?? (root && { type: "root", points: [root] }),
            outcome === "root" ? "" : failuresIn(inspection)[outcome],
            iterations,
            inspection,
          )}
        </p>
      ))}
      {varied && (
        <button type="button" class="link" onClick={() => openPanels([planeIn(pane) ?? {}])}>
          Open this plane alone
        </button>
      )}
    </details>
  );
}

function LinkedTitle({ understood, name }: { understood: Understood; name: string }): JSX.Element {
  return (
    <>{`${methodTitle(understood, name)}, ${valueText(name, pointed.value?.value ?? understood.scene.params?.[name])}`}</>
  );
}
