// The names and ticks beside a pane's picture.

import { useComputed } from "@preact/signals";
import { chooseTicks, Decimal, type Letter, type Ticks } from "dynplane/interactive";
import type { JSX } from "preact";
import { kindOf } from "../kinds.ts";
import type { Pair } from "../pair.ts";
import { settled } from "../state/store.ts";
import { withMinus } from "../words.ts";
import { rangesOf } from "./frame.ts";
import { SCREENS } from "./screen.ts";

/** These lengths are in CSS pixels. A number nearer to an end than the margin would be cut off, and is left out. */
const TICK_SPACING = 100;
const MARGIN_PER_CHARACTER = 3.5;
const MAX_EXTRA_TICKS = 3;

export function Axes({ pane }: { pane: number }): JSX.Element | null {
  const inspection = useComputed(() => settled.value?.panes[pane]?.inspection).value;
  const region = SCREENS[pane].region.value;
  const size = SCREENS[pane].size.value;
  if (!inspection || !region || !size) return null;
  const { x, y } = rangesOf(region);
  const [width, height] = size.map((pixels) => pixels / devicePixelRatio);
  const { axisNames, secondAxis } = inspection;
  return (
    <>
      <Axis side="bottom" name={axisNames[0]} range={x} length={width} />
      {!kindOf(inspection).hasOneAxis && <Axis side="left" name={axisNames[1]} range={y} length={height} />}
      {secondAxis && <Axis side="right" name={secondAxis.name} range={secondAxis.range} length={height} />}
    </>
  );
}

interface AxisProps {
  readonly side: "bottom" | "left" | "right";
  readonly name: readonly Letter[];
  readonly range: Pair<number | string>;
  readonly length: number;
}

type Tick = Ticks["ticks"][number];

const fits = ({ share, text }: Tick, length: number): boolean =>
  Math.min(share, 1 - share) * length >= MARGIN_PER_CHARACTER * text.length;

/** It takes two numbers to tell the scale, so an axis with fewer gets denser ticks. */
function ticksFor([low, high]: AxisProps["range"], length: number): Ticks {
  const range = [Decimal.from(low), Decimal.from(high)] as const;
  const usualCount = Math.max(2, Math.round(length / TICK_SPACING));
  for (let count = usualCount; count <= usualCount + MAX_EXTRA_TICKS; count++) {
    const choice = chooseTicks(range, count);
    if (choice.ticks.filter((tick) => fits(tick, length)).length >= 2) return choice;
  }
  return chooseTicks(range, usualCount);
}

/** Where the numbers would run into each other, only every so many ticks have one. */
function strideOf({ ticks }: Ticks, length: number): number {
  const longest = Math.max(...ticks.map(({ text }) => text.length));
  const spacing = (ticks[1].share - ticks[0].share) * length;
  return Math.ceil((2 * MARGIN_PER_CHARACTER * (longest + 1)) / spacing);
}

function Axis({ side, name, range, length }: AxisProps): JSX.Element {
  const ticks = ticksFor(range, length);
  const stride = strideOf(ticks, length);
  const start = side === "bottom" ? "left" : "bottom";
  return (
    <div class={`axis ${side}`}>
      {ticks.ticks.map((tick, k) => (
        <span class="tick" style={{ [start]: `${100 * tick.share}%` }} aria-hidden="true">
          {k % stride === 0 && fits(tick, length) && <span>{tick.text}</span>}
        </span>
      ))}
      <AxisName name={name} ticks={ticks} />
    </div>
  );
}

/** The name says exactly what the numbers are, such as (Re z + 0.7937) × 10⁹. */
function AxisName({ name, ticks: { offset, exponent } }: { name: readonly Letter[]; ticks: Ticks }): JSX.Element {
  const hasBrackets = offset !== undefined && exponent !== 0;
  return (
    <p class="axis-name">
      {hasBrackets && "("}
      {name.map(letterOf)}
      {offset && ` ${withMinus(offset)}`}
      {hasBrackets && ")"}
      {exponent !== 0 && " × 10"}
      {exponent !== 0 && <sup>{withMinus(String(exponent))}</sup>}
    </p>
  );
}

function letterOf({ character, isItalic, rise }: Letter): JSX.Element {
  const letter = isItalic ? <i>{character}</i> : character;
  if (rise === 0) return <span>{letter}</span>;
  return rise > 0 ? <sup>{letter}</sup> : <sub>{letter}</sub>;
}
