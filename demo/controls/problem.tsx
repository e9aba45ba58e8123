import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { rewrite } from "../state/opening.ts";
import { draft, mistake, settled } from "../state/store.ts";
import { type MethodKeys, type Workspace, withScene } from "../state/workspace.ts";
import { FormulaField } from "./formula-field.tsx";
import { Parameters, setParameter } from "./parameters.tsx";

/** One line is a complex unknown, and two are a real system. */
function readProblem(text: string): string | string[] {
  const lines = text.split("\n").filter((line) => line.trim());
  return lines.length > 1 ? lines : text;
}

/** A map has no method, so that waits here. */
let setAside: Pick<Workspace, "compare"> & MethodKeys = {};

function setKind(isMap: boolean): void {
  void rewrite((workspace) => {
    const { f, map, method, steps } = workspace.scene;
    const { compare, ...keys } = isMap ? { compare: undefined, method: undefined, steps: undefined } : setAside;
    setAside = { method, steps, compare: workspace.compare };
    return { ...withScene(workspace, { ...keys, f: isMap ? undefined : map, map: isMap ? f : undefined }), compare };
  });
}

export function ProblemSection(): JSX.Element {
  const key = useComputed(() => (draft.value.scene.map === undefined ? "f" : "map")).value;
  const value = useComputed(() => draft.value.scene.map ?? draft.value.scene.f).value;
  const inspection = useComputed(() => settled.value?.panes[0].inspection).value;
  const fault = mistake.value?.path[0] === key ? mistake.value : undefined;
  return (
    <section>
      <div class="heading">
        <h2>Problem</h2>
        <select
          aria-label="Kind of problem"
          value={key}
          onChange={({ currentTarget }) => setKind(currentTarget.value === "map")}
        >
          <option value="f">find the roots of f</option>
          <option value="map">iterate a map</option>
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
      <p class="hint">One line in z, or two lines in x and y for a real system.</p>
      <Parameters pane={0} list={inspection?.params.filter(({ isInProblem }) => isInProblem) ?? []} />
    </section>
  );
}
