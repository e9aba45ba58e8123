import type { JSX } from "preact";
import { maxIterOf } from "../state/scenes.ts";
import { draft, edit, editScene, settled } from "../state/store.ts";
import { Check, Choice } from "./fields.tsx";
import { KeyField } from "./key-field.tsx";

const STOPS = { root: "distance to a root", step: "step", residual: "residual", either: "step or residual" };
const DIFFERENCES = { symmetric: "symmetric", yx: "yx", xy: "xy" };
const DERIVATIVES = { caputo: "Caputo", "riemann-liouville": "Riemann–Liouville" };

export function IterationSettings(): JSX.Element {
  const { scene, deepens } = draft.value;
  const state = settled.value;
  const inspections = state?.panes.map((pane) => pane.inspection) ?? [];
  // Only the order of a fractional derivative has a range.
  const isFractional = inspections.some(({ params }) => params.some(({ range }) => range));
  const raisedLimit = state && deepens ? ` (now ${maxIterOf(state)})` : "";
  const stop = scene.stop ?? "root";
  return (
    <>
      <KeyField name="maxIter" label="Iteration limit" fallback={String(inspections[0]?.maxIter ?? 50)} />
      <Check
        label={`Raise it with the depth${raisedLimit}`}
        value={deepens}
        onChange={(isOn) => edit((workspace) => ({ ...workspace, deepens: isOn }))}
      />
      <Choice label="Stop on" value={stop} options={STOPS} onChange={(chosen) => editScene({ stop: chosen })} />
      <KeyField name="tol" label="Tolerance" fallback="1e-3" />
      {stop !== "root" && <KeyField name="rootRadius" label="Root radius" fallback="10 tolerances" />}
      <KeyField name="escapeRadius" label="Escape radius" fallback="none" />
      {inspections[0]?.isSystem && (
        <Choice
          label="Divided difference"
          value={scene.dividedDifference ?? "symmetric"}
          options={DIFFERENCES}
          onChange={(dividedDifference) => editScene({ dividedDifference })}
        />
      )}
      {isFractional && <FractionalSettings />}
      {Array.isArray(scene.roots) && (
        <Check
          label={`Count only the ${scene.roots.length} listed roots`}
          value={true}
          onChange={() => editScene({ roots: undefined })}
        />
      )}
    </>
  );
}

function FractionalSettings(): JSX.Element {
  return (
    <>
      <Choice
        label="Derivative"
        value={draft.value.scene.derivative ?? "caputo"}
        options={DERIVATIVES}
        onChange={(derivative) => editScene({ derivative })}
      />
      <KeyField name="terminal" label="Lower terminal" fallback="0" />
      <KeyField name="nodes" label="Quadrature nodes" fallback="32" />
    </>
  );
}
