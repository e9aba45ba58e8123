// What shaders/tile.c and the code that calls it agree on.

/** The entries of the array `sizes`, in order. In C each is `SIZE_` and its name. */
export const SIZES = [
  "FIRST",
  "COUNT",
  "WIDTH",
  "HEIGHT",
  "IS_GRID",
  "FIXED",
  "ROOTS",
  "QUADRATURE",
  "MAX_ITER",
  "FIRST_ROUND",
  "LABEL_BYTES",
  "COUNT_BYTES",
  "MARKED",
] as const;

export type SizeName = (typeof SIZES)[number];

/** So many starts go through the rounds together. Their arrays stay in the cache. */
export const BATCH = 2048;

/** The lanes of the widest vector. */
export const MAX_LANES = 16;

/** This is the widest vector of float32, times the most vectors that go side by side, and one vector more. */
export const SPARE_ROOM = 16 * (8 + 1);

/** A grid is taken in strips of several rows, unless it is so narrow that a strip would leave too few orbits to pack. */
export const NARROWEST_STRIP = 128;
