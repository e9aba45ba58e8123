import { useComputed } from "@preact/signals";
import type { Inspection } from "dynplane";
import type { JSX } from "preact";
import { figurePanels } from "../state/opening.ts";
import { draft, load, settled } from "../state/store.ts";
import { NO_KIND, NO_VIEW, withScene } from "../state/workspace.ts";
import { Check, Choice } from "./fields.tsx";
import { Key, set } from "./key.tsx";

/** A flow is a kind of problem. */
type Kind = Exclude<Inspection["kind"], "flow">;

const KINDS: Record<Kind, string> = {
  basins: "basins of attraction",
  parameter: "parameter plane",
  "parameter-line": "parameter line",
  bifurcation: "bifurcation diagram",
  convergence: "convergence plane",
  attractor: "attractor",
  stability: "stability, complex parameter",
  "stability-line": "stability, real parameter",
};

/** The problem and the method stay. The rest meant something else. */
function setKind(kind: Kind): void {
  const { scene } = draft.value;
  const vary = kind === "basins" || kind === "attractor" ? undefined : scene.vary;
  const keys = { ...NO_KIND, ...NO_VIEW, size: undefined, figure: undefined, maxIter: undefined, vary };
  figurePanels.value = undefined;
  // A parameter that had no value while it was on the axis keeps the one that the linked plane showed.
  const params = settled.value?.linkedFrame
    ? { ...settled.value.panes[1].scene.params, ...scene.params }
    : scene.params;
  void load({
    ...withScene(draft.value, { ...keys, params, kind: kind === "basins" ? undefined : kind }),
    compare: undefined,
    linked: undefined,
  });
}

export function KindSection(): JSX.Element | null {
  const kind = useComputed(() => (draft.value.scene.kind ?? "basins") as Kind | "flow").value;
  if (kind === "flow") return null;
  return (
    <section>
      <div class="heading">
        <h2>Picture</h2>
        <select
          aria-label="Kind of picture"
          value={kind}
          onChange={({ currentTarget }) => setKind(currentTarget.value as Kind)}
        >
          {Object.entries(KINDS).map(([name, words]) => (
            <option value={name}>{words}</option>
          ))}
        </select>
      </div>
      {kind === "basins" ? <OtherAttractors /> : <KindSettings kind={kind} />}
    </section>
  );
}

function OtherAttractors(): JSX.Element {
  const isOn = useComputed(() => draft.value.scene.attractors === "all").value;
  return (
    <Check
      label="Colour cycles and other attractors"
      value={isOn}
      onChange={(value) => set({ attractors: value ? "all" : undefined })}
    />
  );
}

function KindSettings({ kind }: { kind: Kind }): JSX.Element {
  const { scene } = draft.value;
  const { vary, params = [] } = settled.value?.panes[0].inspection ?? {};
  const names = Object.fromEntries(params.map(({ name }) => [name, name]));
  const hasStarts = kind.startsWith("parameter") || kind === "bifurcation";
  return (
    <>
      {vary && params.length > 1 && (
        <Choice label="Vary" value={vary.name} options={names} onChange={(name) => set({ vary: name })} />
      )}
      {hasStarts && (
        <Key name="critical" label="Critical points" fallback={kind === "parameter" ? "all" : "real"} isList />
      )}
      {kind === "stability-line" && (
        <Choice
          label="Fixed points"
          value={scene.strange ?? "real"}
          options={{ real: "real", all: "all" }}
          onChange={(strange) => set({ strange })}
        />
      )}
      {(hasStarts || kind.startsWith("stability")) && <Key name="branch" label="Only number" fallback="all together" />}
      {kind === "attractor" && <Key name="start" label="Start" fallback="found; x; y in a system" isList />}
      {kind === "attractor" && <Key name="seeds" label="Orbits" fallback="as needed" />}
      {(kind === "attractor" || kind === "bifurcation") && (
        <Key name="skip" label="Skip iterates" fallback="the transient" />
      )}
      {kind === "bifurcation" && (
        <Check
          label="Lyapunov exponent"
          value={Boolean(scene.lyapunov)}
          onChange={(value) => set({ lyapunov: value || undefined })}
        />
      )}
      {kind === "stability-line" && (
        <Check
          label="Logarithmic"
          value={Boolean(scene.logarithmic)}
          onChange={(value) => set({ logarithmic: value || undefined, y: undefined })}
        />
      )}
    </>
  );
}
