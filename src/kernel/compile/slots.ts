import type { Point } from "../../numbers/point.ts";

/** The room that a kernel has for roots, and what it may assume of them. */
export interface Slots {
  /** The most roots that a tile will bring. */
  readonly roots: number;
  /** For each axis, whether changing the sign of that coordinate gives the same roots, so that only its size matters. */
  readonly folds: readonly [x: boolean, y: boolean];
  /** The number of roots that are left after folding. */
  readonly folded: number;
  /** The number of different x coordinates among those. */
  readonly abscissas: number;
}

/** These slots take any roots, up to so many. */
export const openSlots = (roots: number): Slots => ({ roots, folds: [false, false], folded: roots, abscissas: roots });

/** Of roots that are mirror images of each other, the one on the positive side is kept. */
export const foldedRoots = (roots: readonly Point[], folds: Slots["folds"]): Point[] =>
  roots.filter((point) => folds.every((isFolded, axis) => !isFolded || point[axis] >= 0));

/** Keeps one root for each x coordinate. */
export const withDistinctX = (roots: readonly Point[]): Point[] => [
  ...new Map(roots.map((point) => [point[0] + 0, point])).values(),
];

/** These slots take the given roots and no others. */
export function slotsFor(roots: readonly Point[]): Slots {
  const known = new Set(roots.map(String));
  const isMirrored = (axis: number): boolean =>
    roots.some((point) => point[axis] !== 0) &&
    roots.every((point) => known.has(String(point.with(axis, -point[axis]))));
  const folds = [isMirrored(0), isMirrored(1)] as const;
  const folded = foldedRoots(roots, folds);
  return { roots: roots.length, folds, folded: folded.length, abscissas: withDistinctX(folded).length };
}
