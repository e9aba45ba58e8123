// Turns the coordinates of pixels into starts and values of a parameter.

import type { Tile } from "../../kernel/backends/engine.ts";
import { listOf, pickStarts, type Starts } from "../../kernel/backends/starts.ts";
import { Decimal } from "../../numbers/decimal.ts";

const ZERO = Decimal.from(0);

/** The pixels of a tile, as a list. */
export function pixelsOf({ starts, first, count }: Tile): Starts {
  const indices = new Int32Array(count);
  for (let k = 0; k < count; k++) indices[k] = first + k;
  return pickStarts(starts, indices);
}

/** One coordinate of a list, as points of the real axis or of the diagonal. */
export function along(list: Starts, axis: "x" | "y", isDiagonal = false): Starts {
  const x = list[axis];
  const exact = list.exact?.[axis];
  return {
    ...listOf(x, isDiagonal ? x : new Float64Array(x.length)),
    exact: exact && { x: exact, y: isDiagonal ? exact : exact.map(() => ZERO) },
  };
}
