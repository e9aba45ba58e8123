import type { Point } from "../../numbers/point.ts";

/** The room that a kernel has for roots, and what it may assume of them. */
export interface Slots {
  /** The most roots that a tile will bring. */
  readonly roots: number;
  /** For each axis, whether changing the sign of that coordinate gives the same roots, so that only its size matters. */
  readonly folds: readonly [x: boolean, y: boolean];
  /** The roots that are left after folding, and their different x coordinates. */
  readonly folded: number;
  readonly abscissas: number;
}

/** For any roots, up to so many. */
export const openSlots = (roots: number): Slots => ({ roots, folds: [false, false], folded: roots, abscissas: roots });

export const foldedRoots = (roots: readonly Point[], folds: Slots["folds"]): Point[] =>
  roots.filter((point) => folds.every((isFolded, axis) => !isFolded || point[axis] >= 0));

/** One for each x coordinate. */
export const withDistinctX = (roots: readonly Point[]): Point[] => [
  ...new Map(roots.map((point) => [point[0] + 0, point])).values(),
];

/** For these roots and no others. */
export function slotsFor(roots: readonly Point[]): Slots {
  const known = new Set(roots.map(String));
  const folds = (axis: number): boolean =>
    roots.some((point) => point[axis] !== 0) &&
    roots.every((point) => known.has(String(point.with(axis, -point[axis]))));
  const both = [folds(0), folds(1)] as const;
  const folded = foldedRoots(roots, both);
  return { roots: roots.length, folds: both, folded: folded.length, abscissas: withDistinctX(folded).length };
}
