import type { Decimal } from "../../numbers/decimal.ts";
import type { SceneWithDefaults } from "../../scene/defaults.ts";
import { type ExactView, mapView, type Range, type Size, spanOf } from "../../scene/view.ts";
import { exactStarts, type Starts } from "../backends/starts.ts";

type GridKind = SceneWithDefaults["grid"];

/** Otherwise the first and the last sample lie on the edges of the view. */
const isCentred = (kind: GridKind, count: number): boolean => kind === "centers" || count === 1;

/** How fine a grid is. */
export interface Resolution {
  /** The binary logarithm of the least distance between samples. */
  readonly spacing: number;
  /** The bits that it takes to tell neighbouring samples apart. */
  readonly bits: number;
  /** The bits that keep them apart beside numbers as large as the roots, which matters for a view near the origin. */
  readonly bitsAtScale: number;
}

const log2 = (value: Decimal): number => value.log10() * Math.log2(10);

export function resolutionOf(view: ExactView, size: Size, scale: number): Resolution {
  const axes = [view.x, view.y].map((range, axis) => ({
    log2Spacing: log2(spanOf(range)) - Math.log2(Math.max(1, size[axis] - 1)),
    log2Largest: Math.max(...range.map(log2)),
  }));
  const spacing = Math.min(...axes.map((axis) => axis.log2Spacing));
  const bits = Math.max(...axes.map((axis) => axis.log2Largest - axis.log2Spacing));
  return { spacing, bits, bitsAtScale: Math.max(bits, Math.log2(scale) - spacing) };
}

/** Whether neighbouring samples stay at least `ulps` units in the last place apart in a format. */
export function resolves(
  { spacing, bits }: Resolution,
  format: { bits: number; maxExponent: number },
  ulps: number,
): boolean {
  const hasBits = bits + Math.log2(ulps) < format.bits - 1;
  const hasRange = spacing - Math.log2(ulps) > -format.maxExponent;
  return hasBits && hasRange;
}

/** With `digits`, the samples keep at least so many, and 25 more than tell them apart. */
export function gridOf(view: ExactView, [width, height]: Size, kind: GridKind, digits: number | undefined): Starts {
  if (digits) {
    const x = exactSamples(view.x, width, kind, digits);
    const y = exactSamples(view.y, height, kind, digits);
    return exactStarts(x, y, true);
  }
  const { x, y } = mapView(view, (end) => end.toNumber());
  return { x: samples(x, width, kind), y: samples(y, height, kind), isGrid: true };
}

function samples([low, high]: Range, count: number, kind: GridKind): Float64Array {
  if (isCentred(kind, count)) {
    return Float64Array.from({ length: count }, (_, i) => low + ((high - low) * (i + 0.5)) / count);
  }
  return Float64Array.from({ length: count }, (_, i) =>
    i === count - 1 ? high : low + ((high - low) * i) / (count - 1),
  );
}

function exactSamples(range: Range<Decimal>, count: number, kind: GridKind, digits: number): Decimal[] {
  const span = spanOf(range);
  const largestOrder = Math.max(...range.map((end) => end.order));
  // The samples are rounded at this power of ten, which is far below both their distance and their last digit.
  const lastPlace = Math.min(span.order - 30, largestOrder - digits - 2);
  const offset = isCentred(kind, count) ? 0.5 : 0;
  const steps = isCentred(kind, count) ? count : count - 1;
  return Array.from({ length: count }, (_, i) => range[0].plus(span.times(offset + i).dividedBy(steps, lastPlace)));
}

/** The view that the cells around the samples fill. */
export function cellsOf(view: ExactView, [width, height]: Size, kind: GridKind): ExactView {
  const widened = (range: Range<Decimal>, count: number): Range<Decimal> => {
    if (isCentred(kind, count)) return range;
    const overhang = spanOf(range).dividedBy(2 * (count - 1), spanOf(range).order - 25);
    return [range[0].minus(overhang), range[1].plus(overhang)];
  };
  return { x: widened(view.x, width), y: widened(view.y, height) };
}
