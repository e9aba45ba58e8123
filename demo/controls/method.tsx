import { useComputed } from "@preact/signals";
import { type MethodInfo, methods, type Scene } from "dynplane";
import type { JSX } from "preact";
import { isIteration } from "../kinds.ts";
import { methodParameters, namesOf, type Parameter, paramsWithout } from "../params.ts";
import { rewrite } from "../state/opening.ts";
import { draft, edit, mistake, settled } from "../state/store.ts";
import { type MethodKeys, methodOf, withMethod } from "../state/workspace.ts";
import { FormulaField } from "./formula-field.tsx";
import { IconButton } from "./icon.tsx";
import { declareParameter, Parameters } from "./parameters.tsx";

const CATALOGUE = methods();
/** The menu's value for steps of one's own. */
const OWN_STEPS = "";
/** Each pane's own steps wait here, so that a look at a catalogue method does not lose them. */
const stepsSetAside: (MethodKeys | undefined)[] = [];

const findMethod = (name: string | undefined): MethodInfo | undefined => CATALOGUE.find((one) => one.name === name);

export function MethodSections(): JSX.Element | null {
  const hasMethod = useComputed(() => draft.value.scene.map === undefined && isIteration(draft.value.scene)).value;
  const compares = useComputed(() => draft.value.compare !== undefined).value;
  const hasLink = useComputed(() => settled.value?.panes[0].inspection.vary !== undefined).value;
  if (!hasMethod) return null;
  if (hasLink) return <MethodSection pane={0} />;
  return (
    <>
      <MethodSection pane={0} />
      {compares ? (
        <MethodSection pane={1} />
      ) : (
        <section>
          <button type="button" class="wide" onClick={startComparing}>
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
  const entry = steps === undefined ? (findMethod(method ?? "newton") ?? findMethod(inspection?.method)) : undefined;
  const parameters = methodParameters(inspection);
  const fault = mistake.value?.pane === pane && mistake.value.path[0] === "steps" ? mistake.value : undefined;

  function choose(name: string): Promise<void> {
    if (steps !== undefined) stepsSetAside[pane] = methodOf(draft.value, pane);
    if (name !== OWN_STEPS) return setMethod(pane, name, parameters);
    const source = stepsSetAside[pane] ?? entry;
    return setSteps(pane, source?.steps, source?.params);
  }

  const title = pane === 0 ? "Method" : "Second method";
  return (
    <section>
      <div class="heading">
        <h2>{title}</h2>
        {pane === 1 && <IconButton name="close" label="Stop comparing" onClick={stopComparing} />}
      </div>
      <select
        class="wide"
        aria-label={title}
        value={entry?.name ?? OWN_STEPS}
        onChange={({ currentTarget }) => choose(currentTarget.value)}
      >
        {CATALOGUE.map((one) => (
          <option value={one.name} disabled={inspection?.isSystem && !one.systems}>
            {one.name}: {one.title}
          </option>
        ))}
        <option value={OWN_STEPS}>Your own steps</option>
      </select>
      <Parameters pane={pane} list={parameters} />
      <FormulaField
        label={pane === 0 ? "Steps" : "Steps of the second method"}
        value={[steps ?? entry?.steps ?? ""].flat().join("\n")}
        read={(text) => text}
        onChange={(text) => setSteps(pane, text, entry?.params)}
        fault={fault}
        onDeclare={(name) => declareParameter(pane, name)}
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

function startComparing(): Promise<void> {
  return edit((workspace) => {
    const method = workspace.scene.method === "traub" ? "newton" : "traub";
    return { ...workspace, compare: { method } };
  });
}

function stopComparing(): Promise<void> {
  return edit((workspace) => ({ ...workspace, compare: undefined }));
}

/** The parameters of the method before are dropped, since one method's alpha means nothing to another. */
function setMethod(pane: number, method: string, parametersBefore: readonly Parameter[]): Promise<void> {
  return rewrite((workspace) => {
    const params = paramsWithout(methodOf(workspace, pane).params, namesOf(parametersBefore));
    return withMethod(workspace, pane, { method, steps: undefined, params });
  });
}

/** The defaults are written into the scene, since steps of one's own have none. */
function setSteps(pane: number, steps: Scene["steps"], defaults: Scene["params"]): Promise<void> {
  return rewrite((workspace) => {
    const params = { ...defaults, ...methodOf(workspace, pane).params };
    return withMethod(workspace, pane, { method: undefined, steps, params });
  });
}
