import { signal, useComputed } from "@preact/signals";
import type { Inspection, Shown } from "dynplane/interactive";
import type { JSX } from "preact";
import type { Failure } from "../fates.ts";
import { kindOf } from "../kinds.ts";
import { pointed } from "../state/link.ts";
import { openPanels } from "../state/opening.ts";
import { methodTitle } from "../state/scenes.ts";
import { isLinked, settled } from "../state/store.ts";
import { attractorText, percent, valueText } from "../words.ts";
import type { InspectedScene } from "../worker/protocol.ts";
import { type DrawnOrbit, ORBITS, planeIn } from "./orbits.ts";
import { SCREENS } from "./screen.ts";

interface Entry {
  readonly name: string;
  readonly value: string;
  /** A colour in CSS. */
  readonly color?: string;
}

const MAX_ATTRACTORS = 8;
const MAX_ORBITS = 4;

const roomy = matchMedia("(min-width: 761px) and (min-height: 420px)");
/** In a small window an open legend would hide the plane. */
const hasRoom = signal(roomy.matches);
roomy.addEventListener("change", () => (hasRoom.value = roomy.matches));

export function Legend({ pane }: { pane: number }): JSX.Element | null {
  const inspected = useComputed(() => settled.value?.panes[pane]).value;
  // Only a linked plane names the parameter of the picture beside it.
  const varied = useComputed(() =>
    isLinked(settled.value, pane) ? settled.value?.panes[0].inspection.vary?.name : undefined,
  ).value;
  if (!inspected) return null;
  const { inspection } = inspected;
  const shown = SCREENS[pane].shown.value;
  const entries = shown ? entriesOf(shown, inspection) : [];
  return (
    <details class="legend card" open={hasRoom.value}>
      <summary>{varied ? <LinkedTitle plane={inspected} varied={varied} /> : methodTitle(inspected)}</summary>
      <table
        class={SCREENS[pane].isBusy.value ? "stale" : undefined}
        aria-label="Attractors and their shares of the view"
      >
        <tbody>
          {entries.map(({ name, value, color }) => (
            <tr>
              <td>{color && <span class="swatch" style={{ background: color }} />}</td>
              <th scope="row">{name}</th>
              <td>{value}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {shown?.scale && <CountScale scale={shown.scale} />}
      {ORBITS[pane].value.slice(0, MAX_ORBITS).map((orbit) => (
        <p class="orbit-fate">{orbitLine(orbit, inspection)}</p>
      ))}
      {varied && (
        <button type="button" class="link" onClick={() => openPanels([planeIn(pane) ?? {}])}>
          Open this plane alone
        </button>
      )}
    </details>
  );
}

function entriesOf(shown: Shown, inspection: Inspection): Entry[] {
  // The report is asked for its kind, since the picture may still be of the kind before.
  const listsBasins = kindOf(shown.report).legend === "basins";
  const entries = listsBasins
    ? [...basinEntries(shown, inspection), ...failureEntries(shown, inspection)]
    : figureEntries(shown);
  const mean = shown.report.meanIterations;
  if (mean) entries.push({ name: kindOf(inspection).meanName, value: mean.toFixed(2) });
  return entries;
}

/** The largest basins in the report's order, and one entry for the rest. */
function basinEntries({ report, colors }: Shown, { isSystem }: Inspection): Entry[] {
  const basins = report.attractors.map((attractor, k) => ({ attractor, share: attractor.share, color: colors[k] }));
  const largest = basins.toSorted((a, b) => b.share - a.share).slice(0, MAX_ATTRACTORS);
  const listed = basins.filter((basin) => largest.includes(basin));
  const others = basins.filter((basin) => !largest.includes(basin));
  const entries: Entry[] = listed.map(({ attractor, share, color }) => ({
    name: attractorText(attractor, isSystem),
    value: percent(share),
    color: color && `rgb(${color})`,
  }));
  if (others.length > 0) {
    const total = others.reduce((sum, { share }) => sum + share, 0);
    entries.push({ name: `${others.length} more`, value: percent(total) });
  }
  return entries;
}

function failureEntries({ report }: Shown, inspection: Inspection): Entry[] {
  const { failures } = kindOf(inspection);
  return Object.entries(report.outcomes)
    .filter(([, share]) => share > 0)
    .map(([failure, share]) => ({ name: failures[failure as Failure], value: percent(share), color: "black" }));
}

function figureEntries({ legend }: Shown): Entry[] {
  return legend.map(({ name, share, color }) => ({
    name,
    value: share === undefined ? "" : percent(share),
    color: color && `rgb(${color})`,
  }));
}

function orbitLine({ fate, isCritical }: DrawnOrbit, inspection: Inspection): string {
  return `${isCritical ? "Critical orbit" : "Orbit"}: ${kindOf(inspection).orbitText(fate, inspection.isSystem)}`;
}

/** The key to a palette that shows iteration counts. */
function CountScale({ scale }: { scale: NonNullable<Shown["scale"]> }): JSX.Element {
  const [low, high] = scale.range;
  const stops = scale.colors.map((color) => `rgb(${color})`);
  return (
    <p class="count-scale">
      {low}
      <span style={{ background: `linear-gradient(to right, ${stops})` }} />
      {high} {scale.label.toLowerCase()}
    </p>
  );
}

/** This is a component of its own, so that a moving pointer renders only the title again. */
function LinkedTitle({ plane, varied }: { plane: InspectedScene; varied: string }): JSX.Element {
  const value = pointed.value?.value ?? plane.scene.params?.[varied];
  return <>{`${methodTitle(plane, varied)}, ${valueText(varied, value)}`}</>;
}
