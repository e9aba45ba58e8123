import type { Decimal } from "../../numbers/decimal.ts";
import type { SceneWithDefaults } from "../../scene/defaults.ts";
import { type ExactView, mapView, type Range, type Size, spanOf } from "../../scene/view.ts";
import { exactStarts, type Starts } from "../backends/starts.ts";

type Kind = SceneWithDefaults["grid"];

/** How fine a grid is. */
export interface Resolution {
  /** The binary logarithm of the least distance between samples. */
  readonly spacing: number;
  /** The bits that it takes to tell neighbouring samples apart. */
  readonly bits: number;
  /** And to keep them apart beside numbers as large as the roots, which matters for a view near the origin. */
  readonly bitsAtScale: number;
}

const log2 = (value: Decimal): number => value.log10() * Math.log2(10);

export function resolutionOf(view: ExactView, size: Size, scale: number): Resolution {
  const axes = [view.x, view.y].map((range, axis) => ({
    spacing: log2(spanOf(range)) - Math.log2(Math.max(1, size[axis] - 1)),
    largest: Math.max(...range.map(log2)),
  }));
  const spacing = Math.min(...axes.map((axis) => axis.spacing));
  const bits = Math.max(...axes.map((axis) => axis.largest - axis.spacing));
  return { spacing, bits, bitsAtScale: Math.max(bits, Math.log2(scale) - spacing) };
}

/** Whether neighbouring samples stay at least `ulps` units in the last place apart in a format. */
export function resolves(
  { spacing, bits }: Resolution,
  format: { bits: number; maxExponent: number },
  ulps: number,
): boolean {
  return bits + Math.log2(ulps) < format.bits - 1 && spacing - Math.log2(ulps) > -format.maxExponent;
}

/** With `digits`, the samples keep at least so many, and 25 more than tell them apart. */
export function gridOf(view: ExactView, [width, height]: Size, kind: Kind, digits: number | undefined): Starts {
  if (digits)
    return exactStarts(exactSamples(view.x, width, kind, digits), exactSamples(view.y, height, kind, digits), true);
  const { x, y } = mapView(view, (end) => end.toNumber());
  return { x: samples(x, width, kind), y: samples(y, height, kind), isGrid: true };
}

function samples([low, high]: Range, count: number, kind: Kind): Float64Array {
  if (kind === "centers" || count === 1) {
    return Float64Array.from({ length: count }, (_, i) => low + ((high - low) * (i + 0.5)) / count);
  }
  return Float64Array.from({ length: count }, (_, i) =>
    i === count - 1 ? high : low + ((high - low) * i) / (count - 1),
  );
}

function exactSamples(range: Range<Decimal>, count: number, kind: Kind, digits: number): Decimal[] {
  const span = spanOf(range);
  const place = Math.min(span.order - 30, Math.max(...range.map((end) => end.order)) - digits - 2);
  const [first, steps] = kind === "centers" || count === 1 ? [0.5, count] : [0, count - 1];
  return Array.from({ length: count }, (_, i) => range[0].plus(span.times(first + i).dividedBy(steps, place)));
}

/** The view that the cells around the samples fill. */
export function cellsOf(view: ExactView, [width, height]: Size, kind: Kind): ExactView {
  const widened = (range: Range<Decimal>, count: number): Range<Decimal> => {
    if (kind === "centers" || count === 1) return range;
    const overhang = spanOf(range).dividedBy(2 * (count - 1), spanOf(range).order - 25);
    return [range[0].minus(overhang), range[1].plus(overhang)];
  };
  return { x: widened(view.x, width), y: widened(view.y, height) };
}
