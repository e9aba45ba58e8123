import { useComputed } from "@preact/signals";
import type { Inspection, Scene } from "dynplane";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { Pair } from "../plane/frame.ts";
import { draft, edit, mistake, move } from "../state/store.ts";
import { methodOf, withMethod } from "../state/workspace.ts";
import { TextField } from "./fields.tsx";
import { Tex } from "./tex.tsx";

type Parameter = Inspection["params"][number];
type Value = NonNullable<Scene["params"]>[string];

export function setParameter(pane: number, name: string, value: Value): void {
  void edit((workspace) =>
    withMethod(workspace, pane, { params: { ...methodOf(workspace, pane).params, [name]: value } }),
  );
}

export function Parameters({ pane, list }: { pane: number; list: readonly Parameter[] }): JSX.Element {
  return (
    <>
      {list.map((parameter) => (
        <ParameterRow key={`${parameter.name} ${parameter.range}`} pane={pane} parameter={parameter} />
      ))}
    </>
  );
}

/** A round bound that leaves the value some room. */
function boundFor([re, im]: Pair): number {
  const least = 1.25 * Math.max(Math.abs(re), Math.abs(im)) || 5;
  const unit = 10 ** Math.floor(Math.log10(least));
  return unit * ([2, 5].find((factor) => factor * unit >= least) ?? 10);
}

function ParameterRow({
  pane,
  parameter: { name, tex, value, range },
}: {
  pane: number;
  parameter: Parameter;
}): JSX.Element {
  const given = useComputed(() => methodOf(draft.value, pane).params?.[name]).value;
  // What the slider has just set, before it has been checked.
  const isPlain = [given].flat().every((part) => typeof part === "number");
  const [re, im = 0] = isPlain ? ([given].flat() as number[]) : value;
  const isComplex = Array.isArray(given) || im !== 0;

  // The ends stay while the slider moves, and follow a value that is typed beyond them.
  const bound = useRef(boundFor(value));
  if (Math.max(Math.abs(re), Math.abs(im)) > bound.current) bound.current = boundFor([re, im]);
  const step = range ? 0.001 : 10 ** Math.floor(Math.log10(bound.current / 200));
  const [min, max] = range ? [range[0] + step, range[1]] : [-bound.current, bound.current];

  function slide(parts: Pair): void {
    // A view that fits the roots would otherwise jump along with them.
    for (const one of [0, 1]) move((frame) => frame, one);
    setParameter(pane, name, isComplex ? parts : parts[0]);
  }
  const slider = (label: string, now: number, onSlide: (part: number) => void): JSX.Element => (
    <input
      type="range"
      aria-label={label}
      {...{ min, max, step }}
      value={now}
      onInput={({ currentTarget }) => onSlide(currentTarget.valueAsNumber)}
    />
  );
  const text = typeof given === "string" ? given : isComplex ? `${re}${im < 0 ? "" : "+"}${im}i` : String(re);
  return (
    <div class="parameter">
      <Tex tex={tex} plain={name} />
      <div class={isComplex ? "complex" : undefined}>
        {isComplex && <small>Re</small>}
        {slider(name, re, (part) => slide([part, im]))}
        {isComplex && <small>Im</small>}
        {isComplex && slider(`${name}, imaginary part`, im, (part) => slide([re, part]))}
      </div>
      <TextField
        label={`Value of ${name}`}
        value={text}
        isInvalid={mistake.value?.path[0] === "params" && mistake.value.path[1] === name}
        onChange={(typed) => setParameter(pane, name, typed)}
      />
    </div>
  );
}
