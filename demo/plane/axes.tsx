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

function Axis({ side, name, range: [low, high], length }: AxisProps): JSX.Element {
  const ticks = chooseTicks([Decimal.from(low), Decimal.from(high)], Math.max(2, Math.round(length / TICK_SPACING)));
  const start = side === "bottom" ? "left" : "bottom";
  return (
    <div class={`axis ${side}`}>
      {ticks.ticks.map(({ share, text }) => {
        const fits = Math.min(share, 1 - share) * length >= MARGIN_PER_CHARACTER * text.length;
        return (
          <span class="tick" style={{ [start]: `${100 * share}%` }} aria-hidden="true">
            {fits && <span>{text}</span>}
          </span>
        );
      })}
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
