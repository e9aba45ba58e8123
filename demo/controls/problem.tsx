import { useComputed } from "@preact/signals";
import type { Scene } from "dynplane";
import type { JSX } from "preact";
import { isIteration } from "../kinds.ts";
import { problemParameters } from "../params.ts";
import { figurePanels, rewrite } from "../state/opening.ts";
import { draft, load, mistake, settled } from "../state/store.ts";
import { WELCOME, type Workspace, withScene } from "../state/workspace.ts";
import { FormulaField } from "./formula-field.tsx";
import { KeyField } from "./key-field.tsx";
import { declareParameter, Parameters } from "./parameters.tsx";

/** The menu's words for each key that can hold a scene's problem. */
const PROBLEMS = { f: "find the roots of f", map: "iterate a map", equation: "follow a fractional flow" };
type ProblemKey = keyof typeof PROBLEMS;

const DUFFING: Scene = {
  kind: "flow",
  equation: ["D[alpha](x) = y", "D[alpha](y) = x - x^3 - y/4"],
  params: { alpha: 0.9 },
};

/** A flow and an iteration share nothing, so each waits here whole while the other is shown. */
let flowSetAside: Workspace = { scene: DUFFING, deepens: false };
let iterationSetAside = WELCOME;
/** A map has no method, so the methods wait here. */
let methodsSetAside: Pick<Workspace, "compare"> & Pick<Scene, "method" | "steps"> = {};

function problemKeyOf(scene: Scene): ProblemKey {
  if (!isIteration(scene)) return "equation";
  return scene.map === undefined ? "f" : "map";
}

/** One line is a complex unknown, and two are a real system. */
function readProblem(text: string): string | string[] {
  const lines = text.split("\n").filter((line) => line.trim() !== "");
  return lines.length > 1 ? lines : text;
}

function setProblemKey(key: ProblemKey): void {
  const wasFlow = problemKeyOf(draft.value.scene) === "equation";
  const isFlow = key === "equation";
  if (wasFlow || isFlow) {
    if (wasFlow) flowSetAside = draft.value;
    else iterationSetAside = draft.value;
    figurePanels.value = undefined;
    void load(isFlow ? flowSetAside : iterationSetAside);
  }
  // The iteration that comes back may be a map where roots are wanted, or the other way round.
  if (problemKeyOf(draft.value.scene) !== key) void rewrite(key === "map" ? asMap : asRootFinding);
}

function asMap(workspace: Workspace): Workspace {
  const { f, method, steps } = workspace.scene;
  methodsSetAside = { method, steps, compare: workspace.compare };
  return { ...withScene(workspace, { method: undefined, steps: undefined, f: undefined, map: f }), compare: undefined };
}

function asRootFinding(workspace: Workspace): Workspace {
  const { compare, ...methodKeys } = methodsSetAside;
  const { map, method, steps } = workspace.scene;
  methodsSetAside = { method, steps, compare: workspace.compare };
  return { ...withScene(workspace, { ...methodKeys, f: map, map: undefined }), compare };
}

export function ProblemSection(): JSX.Element {
  const key = useComputed(() => problemKeyOf(draft.value.scene)).value;
  const value = useComputed(() => draft.value.scene[problemKeyOf(draft.value.scene)]).value;
  const inspection = useComputed(() => settled.value?.panes[0].inspection).value;
  const fault = mistake.value?.path[0] === key ? mistake.value : undefined;
  return (
    <section>
      <div class="heading">
        <h2>Problem</h2>
        <select
          aria-label="Kind of problem"
          value={key}
          onChange={({ currentTarget }) => setProblemKey(currentTarget.value as ProblemKey)}
        >
          {Object.entries(PROBLEMS).map(([name, words]) => (
            <option value={name}>{words}</option>
          ))}
        </select>
      </div>
      <FormulaField
        label="Problem"
        value={value ?? ""}
        read={readProblem}
        onChange={(text) => rewrite((workspace) => withScene(workspace, { [key]: text }))}
        fault={fault}
        onDeclare={(name) => declareParameter(0, name)}
        tex={inspection?.tex.problem ?? []}
      />
      <p class="hint">
        {key === "equation"
          ? "Two lines, each as D[order](x) = ..."
          : "One line in z, or two lines in x and y for a real system."}
      </p>
      <Parameters pane={0} list={problemParameters(inspection)} />
      {key === "equation" && (
        <>
          <KeyField name="t" label="Time" fallback="0; 40" isList />
          <KeyField name="n" label="Steps" fallback={String(inspection?.maxIter ?? "")} />
          <KeyField name="rootRadius" label="Radius at the end" fallback="from the equilibria" />
        </>
      )}
    </section>
  );
}
