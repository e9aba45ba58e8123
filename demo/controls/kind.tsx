// The Picture menu, and the settings of the chosen kind.

import { useComputed } from "@preact/signals";
import type { Scene } from "dynplane";
import type { JSX } from "preact";
import { isIteration, KINDS, type KindName, kindKey, kindNameOf, kindOf, type Setting } from "../kinds.ts";
import { figurePanels } from "../state/opening.ts";
import { draft, editScene, load, settled } from "../state/store.ts";
import { NO_KIND, NO_VIEW, withScene } from "../state/workspace.ts";
import { Check, Choice } from "./fields.tsx";
import { KeyField } from "./key-field.tsx";

const MENU = Object.entries(KINDS).filter(([, { title }]) => title !== undefined);

const CONTROLS: Record<Setting, () => JSX.Element | null> = {
  otherAttractors: OtherAttractors,
  vary: VariedParameter,
  complexCriticalPoints: () => <KeyField name="critical" label="Critical points" fallback="all" isList />,
  realCriticalPoints: () => <KeyField name="critical" label="Critical points" fallback="real" isList />,
  strangeFixedPoints: StrangeFixedPoints,
  branch: () => <KeyField name="branch" label="Only number" fallback="all together" />,
  start: () => <KeyField name="start" label="Start" fallback="found; x; y in a system" isList />,
  seeds: () => <KeyField name="seeds" label="Orbits" fallback="as needed" />,
  skip: () => <KeyField name="skip" label="Skip iterates" fallback="the transient" />,
  lyapunov: Lyapunov,
  logarithmic: Logarithmic,
};

export function KindSection(): JSX.Element | null {
  const name = useComputed(() => kindNameOf(draft.value.scene)).value;
  const hasMenu = useComputed(() => isIteration(draft.value.scene)).value;
  const settings = useComputed(() => kindOf(draft.value.scene).settings).value;
  if (!hasMenu) return null;
  return (
    <section>
      <div class="heading">
        <h2>Picture</h2>
        <select
          aria-label="Kind of picture"
          value={name}
          onChange={({ currentTarget }) => setKind(currentTarget.value as KindName)}
        >
          {MENU.map(([value, { title }]) => (
            <option value={value}>{title}</option>
          ))}
        </select>
      </div>
      {settings.map((setting) => {
        const Control = CONTROLS[setting];
        return <Control key={setting} />;
      })}
    </section>
  );
}

/** The problem and the method stay. The other keys meant something else in the kind before. */
function setKind(name: KindName): void {
  const { scene } = draft.value;
  const keys: Scene = {
    ...NO_KIND,
    ...NO_VIEW,
    size: undefined,
    figure: KINDS[name].clearerFigure,
    maxIter: undefined,
    vary: KINDS[name].hasParameterAxis ? scene.vary : undefined,
    params: paramsWithLinkedValue(scene),
    kind: kindKey(name),
  };
  figurePanels.value = undefined;
  void load({ ...withScene(draft.value, keys), compare: undefined, linked: undefined });
}

/** A parameter that had no value while it was on the axis keeps the one that the linked plane showed. */
function paramsWithLinkedValue({ params }: Scene): Scene["params"] {
  const state = settled.value;
  return state?.linkedFrame ? { ...state.panes[1].scene.params, ...params } : params;
}

function OtherAttractors(): JSX.Element {
  const isOn = useComputed(() => draft.value.scene.attractors === "all").value;
  return (
    <Check
      label="Colour cycles and other attractors"
      value={isOn}
      onChange={(value) => editScene({ attractors: value ? "all" : undefined })}
    />
  );
}

function VariedParameter(): JSX.Element | null {
  const inspection = settled.value?.panes[0].inspection;
  if (!inspection?.vary || inspection.params.length <= 1) return null;
  const names = Object.fromEntries(inspection.params.map(({ name }) => [name, name]));
  return <Choice label="Vary" value={inspection.vary.name} options={names} onChange={(vary) => editScene({ vary })} />;
}

function StrangeFixedPoints(): JSX.Element {
  return (
    <Choice
      label="Fixed points"
      value={draft.value.scene.strange ?? "real"}
      options={{ real: "real", all: "all" }}
      onChange={(strange) => editScene({ strange })}
    />
  );
}

function Lyapunov(): JSX.Element {
  return (
    <Check
      label="Lyapunov exponent"
      value={Boolean(draft.value.scene.lyapunov)}
      onChange={(isOn) => editScene({ lyapunov: isOn ? true : undefined })}
    />
  );
}

/** The range of y is dropped with each change, since it was on the other scale. */
function Logarithmic(): JSX.Element {
  return (
    <Check
      label="Logarithmic"
      value={Boolean(draft.value.scene.logarithmic)}
      onChange={(isOn) => editScene({ logarithmic: isOn ? true : undefined, y: undefined })}
    />
  );
}
