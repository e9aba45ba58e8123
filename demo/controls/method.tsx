import { useComputed } from "@preact/signals";
import { methods, type Scene } from "dynplane";
import type { JSX } from "preact";
import { rewrite } from "../state/opening.ts";
import { draft, edit, mistake, settled } from "../state/store.ts";
import { type MethodKeys, methodOf, withMethod } from "../state/workspace.ts";
import { FormulaField } from "./formula-field.tsx";
import { IconButton } from "./icon.tsx";
import { Parameters, setParameter } from "./parameters.tsx";

const CATALOGUE = methods();
const OWN = "";
/** By pane, so that a look at a catalogue method does not lose them. */
const ownSteps: (MethodKeys | undefined)[] = [];

export function MethodSections(): JSX.Element | null {
  const hasNone = useComputed(() => draft.value.scene.map !== undefined || draft.value.scene.kind === "flow").value;
  const compares = useComputed(() => draft.value.compare !== undefined).value;
  const hasLink = useComputed(() => settled.value?.panes[0].inspection.vary !== undefined).value;
  if (hasNone) return null;
  if (hasLink) return <MethodSection pane={0} />;
  const compare = (): Promise<void> =>
    edit((workspace) => ({
      ...workspace,
      compare: { method: workspace.scene.method === "traub" ? "newton" : "traub" },
    }));
  return (
    <>
      <MethodSection pane={0} />
      {compares ? (
        <MethodSection pane={1} />
      ) : (
        <section>
          <button type="button" class="wide" onClick={compare}>
            Compare with a second method
          </button>
        </section>
      )}
    </>
  );
}

function MethodSection({ pane }: { pane: number }): JSX.Element {
  const method = useComputed(() => methodOf(draft.value, pane).method).value;
  const steps = useComputed(() => methodOf(draft.value, pane).steps).value;
  const inspection = useComputed(() => settled.value?.panes[pane]?.inspection).value;
  // A file may spell the name in another way, which only its inspection resolves.
  const named = (name: string | undefined) => CATALOGUE.find((one) => one.name === name);
  const entry = steps === undefined ? (named(method ?? "newton") ?? named(inspection?.method)) : undefined;
  const own = inspection?.params.filter(({ isInProblem }) => !isInProblem) ?? [];
  const fault = mistake.value?.pane === pane && mistake.value.path[0] === "steps" ? mistake.value : undefined;

  const change = (keys: (params: Scene["params"]) => MethodKeys): Promise<void> =>
    rewrite((workspace) => withMethod(workspace, pane, keys(methodOf(workspace, pane).params)));
  // The catalogue's defaults go along, since a user's steps have none.
  const setSteps = (text: Scene["steps"]): Promise<void> =>
    change((params) => ({ method: undefined, steps: text, params: { ...entry?.params, ...params } }));
  // One method's alpha means nothing to another.
  const setMethod = (chosen: string): Promise<void> =>
    change((params = {}) => ({
      method: chosen,
      steps: undefined,
      params: Object.fromEntries(Object.entries(params).filter(([key]) => !own.some((one) => one.name === key))),
    }));

  function choose(chosen: string): Promise<void> {
    if (steps !== undefined) ownSteps[pane] = methodOf(draft.value, pane);
    if (chosen !== OWN) return setMethod(chosen);
    const kept = ownSteps[pane];
    return kept
      ? change((params) => ({ method: undefined, steps: kept.steps, params: { ...kept.params, ...params } }))
      : setSteps(entry?.steps);
  }

  const title = pane === 0 ? "Method" : "Second method";
  return (
    <section>
      <div class="heading">
        <h2>{title}</h2>
        {pane === 1 && (
          <IconButton
            name="close"
            label="Stop comparing"
            onClick={() => edit((workspace) => ({ ...workspace, compare: undefined }))}
          />
        )}
      </div>
      <select
        class="wide"
        aria-label={title}
        value={entry?.name ?? OWN}
        onChange={({ currentTarget: { value } }) => choose(value)}
      >
        {CATALOGUE.map((one) => (
          <option value={one.name} disabled={inspection?.isSystem && !one.systems}>
            {one.name}: {one.title}
          </option>
        ))}
        <option value={OWN}>Your own steps</option>
      </select>
      <Parameters pane={pane} list={own} />
      <FormulaField
        label={pane === 0 ? "Steps" : "Steps of the second method"}
        value={[steps ?? entry?.steps ?? ""].flat().join("\n")}
        read={(text) => text}
        onChange={setSteps}
        fault={fault}
        onDeclare={(parameter) => setParameter(pane, parameter, 1)}
        tex={inspection?.tex.steps ?? []}
      />
      {entry && (
        <p class="hint">
          Order {entry.order}. {entry.note} {entry.source}.
        </p>
      )}
    </section>
  );
}
