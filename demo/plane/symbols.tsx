// The symbols of marked points, for the overlay and for their key in the legend.

import type { JSX } from "preact";

const circle = (radius: number): string =>
  `M${-radius} 0a${radius} ${radius} 0 0 0 ${2 * radius} 0a${radius} ${radius} 0 0 0 ${-2 * radius} 0`;

/** The outlines, in CSS pixels about the point. The style sheet has their colours. */
const OUTLINES = {
  roots: circle(4),
  fixed: "M0-7 7 0 0 7-7 0Z",
  critical: "M-5-5H5V5H-5Z",
  attractors: circle(2.5),
  visited: circle(8),
};

export type SymbolName = keyof typeof OUTLINES;

/** The place is in lengths of the parent's. */
export function MarkSymbol({ name, x, y }: { name: SymbolName; x: string; y: string }): JSX.Element {
  return (
    <svg x={x} y={y} class={`symbol ${name}`} aria-hidden="true">
      <path d={OUTLINES[name]} />
    </svg>
  );
}
