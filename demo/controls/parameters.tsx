import { useComputed } from "@preact/signals";
import type { Inspection } from "dynplane/interactive";
import type { JSX } from "preact";
import type { Pair } from "../pair.ts";
import type { Parameter, ParameterValue } from "../params.ts";
import { PANES } from "../plane/screen.ts";
import { draft, edit, mistake, pinView, settled } from "../state/store.ts";
import { methodOf, withParameter } from "../state/workspace.ts";
import { TextField } from "./fields.tsx";
import { Slider } from "./slider.tsx";
import { Tex } from "./tex.tsx";

function setParameter(pane: number, name: string, value: ParameterValue): void {
  void edit((workspace) => withParameter(workspace, pane, name, value));
}

export const declareParameter = (pane: number, name: string): void => setParameter(pane, name, 1);

export function Parameters({ pane, list }: { pane: number; list: readonly Parameter[] }): JSX.Element {
  const picture = useComputed(() => settled.value?.panes[0].inspection).value;
  return (
    <>
      {list.map((parameter) => {
        const inView = rangesInView(picture, parameter.name);
        const key = `${parameter.name} ${parameter.range} ${inView.length}`;
        return <ParameterRow key={key} pane={pane} parameter={parameter} inView={inView} />;
      })}
    </>
  );
}

/** What a picture shows of a parameter's real and imaginary part, as far as those are on its axes. */
function rangesInView(picture: Inspection | undefined, name: string): Pair[] {
  if (picture?.vary?.name !== name) return [];
  const { vary, view } = picture;
  const axes = vary.axes === "xy" ? [view.x, view.y] : [view[vary.axes]];
  return axes.map(([low, high]) => [Number(low), Number(high)]);
}

interface RowProps {
  readonly pane: number;
  readonly parameter: Parameter;
  readonly inView: readonly Pair[];
}

function ParameterRow({ pane, parameter, inView }: RowProps): JSX.Element {
  const { name } = parameter;
  const given = useComputed(() => methodOf(draft.value, pane).params?.[name]).value;
  // The draft has what the slider has just set, before it has been checked.
  const [re, im] = asNumbers(given) ?? parameter.value;
  const isComplex = Array.isArray(given) || im !== 0;
  const size = Math.max(Math.abs(re), Math.abs(im));

  function slide(value: ParameterValue): void {
    for (const one of PANES) pinView(one);
    setParameter(pane, name, value);
  }
  const numberText = isComplex ? complexText([re, im]) : String(re);
  return (
    <div class="parameter">
      <Tex tex={`${parameter.tex} =`} plain={`${name} =`} />
      <TextField
        label={`Value of ${name}`}
        value={typeof given === "string" ? given : numberText}
        isInvalid={mistake.value?.path[0] === "params" && mistake.value.path[1] === name}
        onChange={(typed) => setParameter(pane, name, typed)}
      />
      <div class={isComplex ? "sliders complex" : "sliders"}>
        {isComplex && <small>Re</small>}
        <Slider
          label={name}
          value={re}
          size={size}
          range={parameter.range}
          inView={inView[0]}
          onSlide={(part) => slide(isComplex ? [part, im] : part)}
        />
        {isComplex && <small>Im</small>}
        {isComplex && (
          <Slider
            label={`${name}, imaginary part`}
            value={im}
            size={size}
            inView={inView[1]}
            onSlide={(part) => slide([re, part])}
          />
        )}
      </div>
    </div>
  );
}

/** The real and the imaginary part, unless one of them is a formula. */
function asNumbers(value: ParameterValue | undefined): Pair | undefined {
  const parts = [value].flat();
  if (!parts.every((part) => typeof part === "number")) return undefined;
  const [re, im = 0] = parts;
  return [re, im];
}

const complexText = ([re, im]: Pair): string => `${re}${im < 0 ? "" : "+"}${im}i`;
