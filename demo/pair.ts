/** A point, a size or a range. */
export type Pair<T = number> = readonly [T, T];
