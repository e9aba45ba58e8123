import { Decimal, type ExactPoint } from "../../numbers/decimal.ts";
import type { Point } from "../../numbers/point.ts";
import type { Word } from "../compile/ir.ts";

/** A grid takes every x with every y, row by row. A list pairs them. */
export interface Starts {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly isGrid: boolean;
  /** What `x` and `y` are rounded from, where more than float64 may be needed. */
  readonly exact?: { readonly x: readonly Decimal[]; readonly y: readonly Decimal[] };
  /** What rounding took from `x` and `y`. It stands for `exact` in a tile that goes straight to a kernel. */
  readonly low?: readonly [x: Float64Array, y: Float64Array];
  /** The real and imaginary part of the varied parameter at each start. It has the shape of the starts. */
  readonly varied?: Starts;
}

export const listOf = (x: Float64Array, y: Float64Array, varied?: Starts): Starts => ({ x, y, isGrid: false, varied });

export function exactStarts(x: readonly Decimal[], y: readonly Decimal[], isGrid: boolean): Starts {
  const rounded = (axis: readonly Decimal[]): Float64Array => Float64Array.from(axis, (value) => value.toNumber());
  return { x: rounded(x), y: rounded(y), isGrid, exact: { x, y } };
}

export const countOf = ({ x, y, isGrid }: Starts): number => (isGrid ? x.length * y.length : x.length);

const rowOf = ({ x, isGrid }: Starts, index: number): number => (isGrid ? Math.floor(index / x.length) : index);

export function startAt(starts: Starts, index: number): Point {
  return [starts.x[index % starts.x.length], starts.y[rowOf(starts, index)]];
}

export function exactStartAt(starts: Starts, index: number): ExactPoint {
  const { exact } = starts;
  if (exact) return [exact.x[index % exact.x.length], exact.y[rowOf(starts, index)]];
  const [x, y] = startAt(starts, index);
  return [Decimal.ofBinary(x), Decimal.ofBinary(y)];
}

/** The starts with these indices, as a list. */
export function pickStarts(starts: Starts, indices: ArrayLike<number>): Starts {
  const { x, y, exact } = starts;
  const varied = starts.varied && pickStarts(starts.varied, indices);
  const picked = listOf(new Float64Array(indices.length), new Float64Array(indices.length), varied);
  for (let k = 0; k < indices.length; k++) {
    const row = rowOf(starts, indices[k]);
    picked.x[k] = x[starts.isGrid ? indices[k] - row * x.length : row];
    picked.y[k] = y[row];
  }
  if (!exact) return picked;
  const points = Array.from(indices, (index) => exactStartAt(starts, index));
  return { ...picked, exact: { x: points.map((point) => point[0]), y: points.map((point) => point[1]) } };
}

/** The rows of a grid, or the entries of a list, from `from` up to `to`. */
export function sliceStarts({ x, y, isGrid, exact, varied }: Starts, from: number, to: number): Starts {
  return {
    x: isGrid ? x : x.slice(from, to),
    y: y.slice(from, to),
    isGrid,
    exact: exact && { x: isGrid ? exact.x : exact.x.slice(from, to), y: exact.y.slice(from, to) },
    varied: varied && sliceStarts(varied, from, to),
  };
}

/** What rounding to one word takes from each x and each y. */
function lowWords(starts: Starts, word: Word): NonNullable<Starts["low"]> {
  if (starts.low) return starts.low;
  const low = (axis: "x" | "y"): Float64Array => {
    if (word === "f32") return starts[axis].map((value) => value - Math.fround(value));
    return starts[axis].map((_, k) => starts.exact?.[axis][k].words[1] ?? 0);
  };
  return [low("x"), low("y")];
}

/** The arrays that a kernel reads: x and y, then their low words if it has any, then the same of the varied parameter. */
export function wordsOf(starts: Starts, format: { word: Word; words: number }): Float64Array[] {
  const arrays = [starts.x, starts.y];
  if (format.words > 1) arrays.push(...lowWords(starts, format.word));
  if (starts.varied) arrays.push(...wordsOf(starts.varied, format));
  return arrays;
}
