import { lengthOf, type Position } from "../../problem/domain.ts";
import type { Interval } from "../../problem/intervals.ts";

/** In d dimensions the strides are 1/p, ..., 1/p^d, where p^(d + 1) = p + 1. There is a row for each d. */
const STRIDES = [[0.6180339887], [0.7548776662, 0.5698402911], [0.8191725134, 0.6710436067, 0.5497004779]];

/** Point k of the Kronecker sequence (1/2 + k strides) modulo 1, whose first points spread evenly over a box. */
export function kroneckerPoint(box: readonly Interval[], k: number): Position {
  const strides = STRIDES[box.length - 1];
  return box.map((ends, axis) => ends[0] + lengthOf(ends) * ((0.5 + k * strides[axis]) % 1));
}
