import { signal, useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { methodTitle } from "../state/scenes.ts";
import { settled } from "../state/store.ts";
import { ORBITS } from "./orbits.ts";
import { SCREENS } from "./screen.ts";
import { FAILURES, fateText, percent, rootText } from "./words.ts";

const MAX_ROOTS = 8;
const roomy = matchMedia("(min-width: 761px) and (min-height: 420px)");
/** In a small window an open legend would hide the plane. */
const hasRoom = signal(roomy.matches);
roomy.addEventListener("change", () => (hasRoom.value = roomy.matches));

export function Legend({ pane }: { pane: number }): JSX.Element | null {
  const { shown, isBusy } = SCREENS[pane];
  const understood = useComputed(() => settled.value?.panes[pane]).value;
  if (!understood) return null;
  const { inspection } = understood;
  const attractors = (shown.value?.report.attractors ?? []).map((root, k) => ({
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
      <summary>{methodTitle(understood)}</summary>
      <table class={isBusy.value ? "stale" : undefined} aria-label="Attractors and their shares of the view">
        <tbody>
          {attractors
            .filter((root) => largest.includes(root))
            .map(({ points, share, color }) =>
              row(rootText(points[0], inspection.isSystem), percent(share), color && `rgb(${color})`),
            )}
          {others.length > 0 &&
            row(`${others.length} more roots`, percent(others.reduce((sum, { share }) => sum + share, 0)))}
          {failures.map(([name, share]) => row(FAILURES[name as keyof typeof FAILURES], percent(share), "black"))}
          {mean ? row("mean iterations", mean.toFixed(2)) : null}
        </tbody>
      </table>
      {scale && (
        <p class="count-scale">
          {scale.range[0]}
          <span style={{ background: `linear-gradient(to right, ${scale.colors.map((color) => `rgb(${color})`)})` }} />
          {scale.range[1]} iterations
        </p>
      )}
      {ORBITS[pane].value.slice(0, 3).map(({ root, outcome, iterations }) => (
        <p class="orbit-fate">
          Orbit: {fateText(root, outcome === "root" ? "" : FAILURES[outcome], iterations, inspection.isSystem)}
        </p>
      ))}
    </details>
  );
}
