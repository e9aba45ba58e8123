import { signal, useComputed, useSignal } from "@preact/signals";
import type { Inspection, Shown } from "dynplane/interactive";
import type { JSX } from "preact";
import { pointed } from "../state/link.ts";
import { methodTitle } from "../state/scenes.ts";
import { isLinked, settled } from "../state/store.ts";
import { valueText } from "../words.ts";
import type { InspectedScene } from "../worker/protocol.ts";
import { canFlyTo, flyTo } from "./flight.ts";
import { type Entry, entriesOf } from "./legend-entries.ts";
import { MarkerKey, Offers, OrbitFates } from "./legend-notes.tsx";
import { SCREENS } from "./screen.ts";

/** Whether a media query holds, kept up to date. */
function matching(query: string): { readonly value: boolean } {
  const list = matchMedia(query);
  const matches = signal(list.matches);
  list.addEventListener("change", () => (matches.value = list.matches));
  return matches;
}

/** In a small window an open legend would hide the plane. */
const hasRoom = matching("(min-width: 761px) and (min-height: 420px)");
/** Two panes are too narrow to have their legends on them, so they have them underneath if the window is tall enough. */
const hasRoomBelow = matching("(min-width: 761px) and (min-height: 560px)");

export function Legend({ pane }: { pane: number }): JSX.Element | null {
  const inspected = useComputed(() => settled.value?.panes[pane]).value;
  const isAlone = useComputed(() => settled.value?.panes.length === 1).value;
  // Only a linked plane names the parameter of the picture beside it.
  const varied = useComputed(() =>
    isLinked(settled.value, pane) ? settled.value?.panes[0].inspection.vary?.name : undefined,
  ).value;
  if (!inspected) return null;
  const { inspection } = inspected;
  const scale = SCREENS[pane].shown.value?.scale;
  const isDocked = !isAlone && hasRoomBelow.value;
  const beginsOpen = isAlone ? hasRoom.value : isDocked;
  return (
    <details class={isDocked ? "legend docked" : "legend card"} open={beginsOpen}>
      <summary>{varied ? <LinkedTitle plane={inspected} varied={varied} /> : methodTitle(inspected)}</summary>
      <Rows pane={pane} inspection={inspection} />
      {scale && <CountScale scale={scale} />}
      <MarkerKey pane={pane} inspection={inspection} />
      <OrbitFates pane={pane} inspection={inspection} />
      <Offers pane={pane} inspection={inspection} />
    </details>
  );
}

function Rows({ pane, inspection }: { pane: number; inspection: Inspection }): JSX.Element {
  const isWhole = useSignal(false);
  const shown = SCREENS[pane].shown.value;

  function nameOf({ name, attractor, isRest }: Entry): JSX.Element | string {
    if (isRest) {
      return (
        <button type="button" class="link" aria-expanded={isWhole} onClick={() => (isWhole.value = !isWhole.value)}>
          {name}
        </button>
      );
    }
    if (!shown || !attractor || !canFlyTo(attractor, inspection)) return name;
    return (
      <button
        type="button"
        class="fly"
        title="Fly there"
        onClick={() => flyTo(pane, attractor, shown.report.attractors)}
      >
        {name}
      </button>
    );
  }
  const entries = shown ? entriesOf(shown, inspection, isWhole.value) : [];
  return (
    <table
      class={SCREENS[pane].isBusy.value ? "stale" : undefined}
      aria-label="Attractors and their shares of the view"
    >
      <tbody>
        {entries.map((entry, k) => (
          <tr key={entry.isRest ? "rest" : k}>
            <td>{entry.color && <span class="swatch" style={{ background: entry.color }} />}</td>
            <th scope="row">{nameOf(entry)}</th>
            <td>{entry.value}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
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
