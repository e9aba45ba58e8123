import { useComputed } from "@preact/signals";
import type { Scene } from "dynplane";
import type { JSX } from "preact";
import { figurePanels, rewrite } from "../state/opening.ts";
import { draft, load, mistake, settled } from "../state/store.ts";
import { type MethodKeys, WELCOME, type Workspace, withScene } from "../state/workspace.ts";
import { FormulaField } from "./formula-field.tsx";
import { Key } from "./key.tsx";
import { Parameters, setParameter } from "./parameters.tsx";

const KINDS = { f: "find the roots of f", map: "iterate a map", equation: "follow a fractional flow" };
type Kind = keyof typeof KINDS;

const kindOf = ({ kind, map }: Scene): Kind => (kind === "flow" ? "equation" : map === undefined ? "f" : "map");

/** One line is a complex unknown, and two are a real system. */
function readProblem(text: string): string | string[] {
  const lines = text.split("\n").filter((line) => line.trim());
  return lines.length > 1 ? lines : text;
}

/** A map has no method, so that waits here. */
let setAside: Pick<Workspace, "compare"> & MethodKeys = {};

const DUFFING: Scene = {
  kind: "flow",
  equation: ["D[alpha](x) = y", "D[alpha](y) = x - x^3 - y/4"],
  params: { alpha: 0.9 },
};

/** A flow and an iteration share nothing, so each waits here whole. */
const waiting = { flow: { scene: DUFFING, deepens: false } as Workspace, iteration: WELCOME };

function setKind(kind: Kind): void {
  const [wasFlow, isFlow] = [kindOf(draft.value.scene) === "equation", kind === "equation"];
  if (wasFlow || isFlow) {
    waiting[wasFlow ? "flow" : "iteration"] = draft.value;
    figurePanels.value = undefined;
    void load(waiting[isFlow ? "flow" : "iteration"]);
  }
  if (kindOf(draft.value.scene) === kind) return;
  const isMap = kind === "map";
  void rewrite((workspace) => {
    const { f, map, method, steps } = workspace.scene;
    const { compare, ...keys } = isMap ? { compare: undefined, method: undefined, steps: undefined } : setAside;
    setAside = { method, steps, compare: workspace.compare };
    return { ...withScene(workspace, { ...keys, f: isMap ? undefined : map, map: isMap ? f : undefined }), compare };
  });
}

export function ProblemSection(): JSX.Element {
  const key = useComputed(() => kindOf(draft.value.scene)).value;
  const value = useComputed(() => draft.value.scene[kindOf(draft.value.scene)]).value;
  const inspection = useComputed(() => settled.value?.panes[0].inspection).value;
  const fault = mistake.value?.path[0] === key ? mistake.value : undefined;
  return (
    <section>
      <div class="heading">
        <h2>Problem</h2>
        <select
          aria-label="Kind of problem"
          value={key}
          onChange={({ currentTarget }) => setKind(currentTarget.value as Kind)}
        >
          {Object.entries(KINDS).map(([name, words]) => (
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
        onDeclare={(name) => setParameter(0, name, 1)}
        tex={inspection?.tex.problem ?? []}
      />
      <p class="hint">
        {key === "equation"
          ? "Two lines, each as D[order](x) = ..."
          : "One line in z, or two lines in x and y for a real system."}
      </p>
      <Parameters pane={0} list={inspection?.params.filter(({ isInProblem }) => isInProblem) ?? []} />
      {key === "equation" && (
        <>
          <Key name="t" label="Time" fallback="0; 40" isList />
          <Key name="n" label="Steps" fallback={String(inspection?.maxIter ?? "")} />
          <Key name="rootRadius" label="Radius at the end" fallback="from the equilibria" />
        </>
      )}
    </section>
  );
}
