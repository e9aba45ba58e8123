import { useComputed } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { type Frame, rangesOf } from "../plane/frame.ts";
import { markedSets } from "../plane/marks.ts";
import { maxIterOf } from "../state/scenes.ts";
import { draft, edit, settled } from "../state/store.ts";
import { figureOf, NO_VIEW, withFigure } from "../state/workspace.ts";
import { Check, Choice, Row, TextField } from "./fields.tsx";
import { Key, set } from "./key.tsx";

const STOPS = { root: "distance to a root", step: "step", residual: "residual", either: "step or residual" };
const DIFFERENCES = { symmetric: "symmetric", yx: "yx", xy: "xy" };
const DERIVATIVES = { caputo: "Caputo", "riemann-liouville": "Riemann–Liouville" };
const BACKENDS = { auto: "automatic", webgpu: "WebGPU", webgl: "WebGL2", wasm: "WebAssembly", reference: "reference" };
const PRECISIONS = { auto: "automatic", f32: "f32", df64: "df64 (two f32)", f64: "f64", dd: "dd (two f64)" };
const PALETTES = {
  ...{ default: "colour-blind safe", paper: "as the papers", grey: "grey" },
  ...Object.fromEntries(
    ["viridis", "cividis", "plasma", "magma", "inferno", "turbo"].map((name) => [name, `counts: ${name}`]),
  ),
};

const POINT_SETS = ["critical", "fixed", "attractors", "roots"] as const;

const setFigure = (keys: ReturnType<typeof figureOf>): Promise<void> =>
  edit((workspace) => withFigure(workspace, keys));

export function Settings(): JSX.Element {
  const isFlow = useComputed(() => draft.value.scene.kind === "flow").value;
  return (
    <>
      {!isFlow && (
        <Group title="Iteration">
          <IterationSettings />
        </Group>
      )}
      <Group title="View">
        <ViewSettings />
      </Group>
      <Group title="Colours">
        <ColorSettings />
      </Group>
      <Group title="Device">
        <DeviceSettings />
      </Group>
    </>
  );
}

/** A closed group is not rendered, which keeps it out of the way of a zoom. */
function Group({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  return (
    <details class="group" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{title}</summary>
      {isOpen && children}
    </details>
  );
}

function IterationSettings(): JSX.Element {
  const [{ scene, deepens }, state] = [draft.value, settled.value];
  const inspections = state?.panes.map((pane) => pane.inspection) ?? [];
  const isFractional = inspections.some(({ params }) => params.some(({ range }) => range));
  const now = state && deepens ? ` (now ${maxIterOf(state)})` : "";
  return (
    <>
      <Key name="maxIter" label="Iteration limit" fallback={String(inspections[0]?.maxIter ?? 50)} />
      <Check
        label={`Raise it with the depth${now}`}
        value={deepens}
        onChange={(value) => edit((workspace) => ({ ...workspace, deepens: value }))}
      />
      <Choice label="Stop on" value={scene.stop ?? "root"} options={STOPS} onChange={(stop) => set({ stop })} />
      <Key name="tol" label="Tolerance" fallback="1e-3" />
      {(scene.stop ?? "root") !== "root" && <Key name="rootRadius" label="Root radius" fallback="10 tolerances" />}
      <Key name="escapeRadius" label="Escape radius" fallback="none" />
      {inspections[0]?.isSystem && (
        <Choice
          label="Divided difference"
          value={scene.dividedDifference ?? "symmetric"}
          options={DIFFERENCES}
          onChange={(dividedDifference) => set({ dividedDifference })}
        />
      )}
      {isFractional && (
        <>
          <Choice
            label="Derivative"
            value={scene.derivative ?? "caputo"}
            options={DERIVATIVES}
            onChange={(derivative) => set({ derivative })}
          />
          <Key name="terminal" label="Lower terminal" fallback="0" />
          <Key name="nodes" label="Quadrature nodes" fallback="32" />
        </>
      )}
      {Array.isArray(scene.roots) && (
        <Check
          label={`Count only the ${scene.roots.length} listed roots`}
          value={true}
          onChange={() => set({ roots: undefined })}
        />
      )}
    </>
  );
}

function ViewSettings(): JSX.Element | null {
  const [{ scene }, frame] = [draft.value, settled.value?.frame];
  if (!frame) return null;
  if (frame.fills) return <RangeSettings frame={frame} />;
  const values = [
    scene.center?.[0] ?? frame.x.toJSON(),
    scene.center?.[1] ?? frame.y.toJSON(),
    scene.width ?? frame.width.toJSON(),
  ];
  return (
    <>
      {["Centre x", "Centre y", "Width"].map((label, k) => (
        <Row label={label}>
          <TextField
            label={label}
            value={String(values[k])}
            onChange={(value) => {
              const [x, y, width] = values.with(k, value);
              void set({ ...NO_VIEW, center: [x, y], width });
            }}
          />
        </Row>
      ))}
      <p class="hint">
        Any number of digits, or a formula such as -2^(-1/3). A wide window shows more than this width.
      </p>
    </>
  );
}

function RangeSettings({ frame }: { frame: Frame }): JSX.Element {
  const [{ scene }, fitted] = [draft.value, rangesOf(frame)];
  const ends = [...(scene.x ?? fitted.x ?? []), ...(scene.y ?? fitted.y ?? [])];
  return (
    <>
      {["Left", "Right", "Bottom", "Top"].slice(0, scene.kind === "parameter-line" ? 2 : 4).map((label, k) => (
        <Row label={label}>
          <TextField
            label={label}
            value={String(ends[k])}
            onChange={(value) => {
              const [left, right, bottom, top] = ends.with(k, value);
              void set({ ...NO_VIEW, x: [left, right], y: [bottom, top] });
            }}
          />
        </Row>
      ))}
    </>
  );
}

function ColorSettings(): JSX.Element {
  const { palette = "default", shading = palette !== "grey" } = figureOf(draft.value.scene);
  const marked = markedSets(draft.value.scene);
  const mark = (sets: readonly string[], isOn: boolean): Promise<void> => {
    const markers = POINT_SETS.filter((name) => (sets.includes(name) ? isOn : marked.includes(name)));
    return setFigure({ markers: markers.length > 1 ? markers : markers[0] });
  };
  const { vary, kind } = settled.value?.panes[0].inspection ?? {};
  const name = typeof palette === "string" ? palette : "the scene's own";
  return (
    <>
      <Choice label="Palette" value={name} options={PALETTES} onChange={(chosen) => setFigure({ palette: chosen })} />
      <Check label="Darker with more iterations" value={shading} onChange={(value) => setFigure({ shading: value })} />
      {!vary && (
        <Check
          label={kind === "flow" ? "Mark the equilibria" : "Mark the roots"}
          value={marked.includes("roots")}
          onChange={(value) => mark(["roots"], value)}
        />
      )}
      {!vary && kind !== "flow" && (
        <Check
          label="Mark fixed points, critical points and attractors"
          value={marked.includes("fixed")}
          onChange={(value) => mark(["critical", "fixed", "attractors"], value)}
        />
      )}
    </>
  );
}

function DeviceSettings(): JSX.Element {
  const { backend = "auto", precision = "auto" } = draft.value.scene;
  return (
    <>
      <Choice label="Back end" value={backend} options={BACKENDS} onChange={(chosen) => set({ backend: chosen })} />
      <Choice
        label="Precision"
        value={precision}
        options={PRECISIONS}
        onChange={(chosen) => set({ precision: chosen, digits: undefined })}
      />
      <Key name="digits" label="Or digits" fallback="as needed" />
    </>
  );
}
