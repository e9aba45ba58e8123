// What a legend has below its rows: the key to the markers, the ends of the orbits, and what can be done next.

import { useComputed } from "@preact/signals";
import type { Inspection } from "dynplane/interactive";
import type { JSX } from "preact";
import { ITERATES_KIND, kindOf } from "../kinds.ts";
import { openPanels } from "../state/opening.ts";
import { edit, isLinked, settled } from "../state/store.ts";
import { figureOf, NO_KIND, withFigure, withLinkedFigure } from "../state/workspace.ts";
import { VISITS, type Visit } from "./flight.ts";
import { hasLikeFailures } from "./legend-entries.ts";
import { MARKS, markedSets } from "./marks.ts";
import { type DrawnOrbit, ORBITS, planeIn } from "./orbits.ts";
import { SCREENS } from "./screen.ts";
import { MarkSymbol, type SymbolName } from "./symbols.tsx";

interface Props {
  readonly pane: number;
  readonly inspection: Inspection;
}

const MAX_ORBITS = 4;
const SET_NAMES = { fixed: "fixed points", critical: "critical points", attractors: "attractors" };

export function MarkerKey({ pane, inspection }: Props): JSX.Element | null {
  const marksRoots = useComputed(() => markedSets(settled.value?.panes[pane]?.scene ?? {}).includes("roots")).value;
  const sets = new Set(MARKS[pane].value.map(({ set }) => set));
  const keys = [...sets].map((set): [SymbolName, string] => [set, SET_NAMES[set]]);
  if (marksRoots && !inspection.vary) keys.unshift(["roots", kindOf(inspection).rootsName]);
  if (keys.length === 0) return null;
  return (
    <ul class="marker-key" aria-label="Markers">
      {keys.map(([symbol, words]) => (
        <li>
          <svg aria-hidden="true">
            <MarkSymbol name={symbol} x="50%" y="50%" />
          </svg>
          {words}
        </li>
      ))}
    </ul>
  );
}

export function OrbitFates({ pane, inspection }: Props): JSX.Element {
  const { orbitText, failures } = kindOf(inspection);
  const orbits = ORBITS[pane].value;
  const critical = orbits.filter(({ isCritical }) => isCritical);
  const chosen = orbits.filter(({ isCritical }) => !isCritical).slice(0, MAX_ORBITS);
  const lines = chosen.map(({ fate }) => `Orbit: ${orbitText(fate, inspection.isSystem)}`);

  const endOf = ({ fate }: DrawnOrbit): string => (fate.failure ? failures[fate.failure] : "root");
  const ends = critical.map(endOf);
  const counts = [...new Set(ends)].map((end) => `${ends.filter((one) => one === end).length} × ${end}`);
  if (critical.length === 1) lines.push(`Critical orbit: ${orbitText(critical[0].fate, inspection.isSystem)}`);
  if (critical.length > 1) lines.push(`Critical orbits: ${counts.join(", ")}`);
  return (
    <>
      {lines.map((line) => (
        <p class="orbit-fate">{line}</p>
      ))}
    </>
  );
}

export function Offers({ pane, inspection }: Props): JSX.Element {
  const isLinkedPlane = useComputed(() => isLinked(settled.value, pane)).value;
  const hasPalette = useComputed(() => figureOf(settled.value?.workspace.scene ?? {}).palette !== undefined).value;
  const shown = SCREENS[pane].shown.value;
  const visit = VISITS[pane].value;
  const { clearerFigure } = kindOf(inspection);
  const withOwnFigure = isLinkedPlane ? withLinkedFigure : withFigure;

  const offers = new Map<string, () => unknown>();
  if (visit?.attractor.type === "chaotic") offers.set("Draw this set alone", () => drawAlone(visit));
  if (shown && hasLikeFailures(shown, inspection) && !hasDots(shown.report)) {
    offers.set("Tell the failures apart", () => edit((workspace) => withOwnFigure(workspace, { failures: true })));
  }
  if (clearerFigure && !hasPalette) {
    offers.set("Colour by iterations", () => edit((workspace) => withFigure(workspace, clearerFigure)));
  }
  if (isLinkedPlane) offers.set("Open this plane alone", () => openPanels([planeIn(pane) ?? {}]));
  return (
    <p class="offers">
      {[...offers].map(([label, apply]) => (
        <button key={label} type="button" class="link" onClick={apply}>
          {label}
        </button>
      ))}
    </p>
  );
}

/** In a picture of iterates the outcomes are those of orbits, and no pixel has their colours. */
const hasDots = ({ orbits }: { orbits?: number }): boolean => orbits !== undefined;

function drawAlone({ pane, attractor }: Visit): Promise<void> {
  const [x, y] = attractor.points[0];
  const start = settled.value?.panes[pane].inspection.isSystem ? [x, y] : `${x} + ${y} i`;
  return openPanels([
    { ...planeIn(pane), ...NO_KIND, kind: ITERATES_KIND, start, maxIter: undefined, figure: undefined },
  ]);
}
