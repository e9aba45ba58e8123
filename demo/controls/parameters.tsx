import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { Pair } from "../pair.ts";
import type { Parameter, ParameterValue } from "../params.ts";
import { PANES } from "../plane/screen.ts";
import { draft, edit, mistake, pinView } from "../state/store.ts";
import { methodOf, withParameter } from "../state/workspace.ts";
import { TextField } from "./fields.tsx";
import { Tex } from "./tex.tsx";

interface SliderScale {
  readonly min: number;
  readonly max: number;
  readonly step: number;
}

/** A slider reaches at least this many times as far as the value that it began with. */
const HEADROOM = 1.25;
const BOUND_FOR_ZERO = 5;
/** A slider has at least so many steps from zero to either end. */
const LEAST_STEPS = 200;
/** The step for a parameter with a range of its own, which is the order of a fractional derivative. */
const STEP_IN_RANGE = 0.001;

function setParameter(pane: number, name: string, value: ParameterValue): void {
  void edit((workspace) => withParameter(workspace, pane, name, value));
}

export const declareParameter = (pane: number, name: string): void => setParameter(pane, name, 1);

export function Parameters({ pane, list }: { pane: number; list: readonly Parameter[] }): JSX.Element {
  return (
    <>
      {list.map((parameter) => (
        <ParameterRow key={`${parameter.name} ${parameter.range}`} pane={pane} parameter={parameter} />
      ))}
    </>
  );
}

function ParameterRow({ pane, parameter }: { pane: number; parameter: Parameter }): JSX.Element {
  const { name } = parameter;
  const given = useComputed(() => methodOf(draft.value, pane).params?.[name]).value;
  // The draft has what the slider has just set, before it has been checked.
  const [re, im] = asNumbers(given) ?? parameter.value;
  const isComplex = Array.isArray(given) || im !== 0;
  const scale = useSliderScale(parameter, [re, im]);

  function slide(value: ParameterValue): void {
    for (const one of PANES) pinView(one);
    setParameter(pane, name, value);
  }
  const numberText = isComplex ? complexText([re, im]) : String(re);
  return (
    <div class="parameter">
      <Tex tex={parameter.tex} plain={name} />
      <div class={isComplex ? "complex" : undefined}>
        {isComplex && <small>Re</small>}
        <Slider label={name} scale={scale} value={re} onSlide={(part) => slide(isComplex ? [part, im] : part)} />
        {isComplex && <small>Im</small>}
        {isComplex && (
          <Slider label={`${name}, imaginary part`} scale={scale} value={im} onSlide={(part) => slide([re, part])} />
        )}
      </div>
      <TextField
        label={`Value of ${name}`}
        value={typeof given === "string" ? given : numberText}
        isInvalid={mistake.value?.path[0] === "params" && mistake.value.path[1] === name}
        onChange={(typed) => setParameter(pane, name, typed)}
      />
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

const largerPart = ([re, im]: Pair): number => Math.max(Math.abs(re), Math.abs(im));

const powerOfTenBelow = (value: number): number => 10 ** Math.floor(Math.log10(value));

/** A round bound that leaves the value some room. */
function boundFor(value: Pair): number {
  const least = HEADROOM * largerPart(value) || BOUND_FOR_ZERO;
  const unit = powerOfTenBelow(least);
  const factor = [2, 5].find((candidate) => candidate * unit >= least) ?? 10;
  return unit * factor;
}

/** The ends stay while the slider moves, and follow a value that is typed beyond them. */
function useSliderScale({ value: checkedValue, range }: Parameter, value: Pair): SliderScale {
  const bound = useRef(boundFor(checkedValue));
  if (largerPart(value) > bound.current) bound.current = boundFor(value);
  if (range) {
    // The lower end is not part of the range.
    const [low, high] = range;
    return { min: low + STEP_IN_RANGE, max: high, step: STEP_IN_RANGE };
  }
  return { min: -bound.current, max: bound.current, step: powerOfTenBelow(bound.current / LEAST_STEPS) };
}

interface SliderProps {
  readonly label: string;
  readonly scale: SliderScale;
  readonly value: number;
  readonly onSlide: (value: number) => void;
}

function Slider({ label, scale, value, onSlide }: SliderProps): JSX.Element {
  return (
    <input
      type="range"
      aria-label={label}
      min={scale.min}
      max={scale.max}
      step={scale.step}
      value={value}
      onInput={({ currentTarget }) => onSlide(currentTarget.valueAsNumber)}
    />
  );
}
