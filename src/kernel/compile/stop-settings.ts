import { candidateRadius } from "../../language/stop-rule.ts";
import type { Point } from "../../numbers/point.ts";
import type { Host } from "./host.ts";
import { foldedRoots, withDistinctX } from "./slots.ts";
import type { Ending } from "./task.ts";

// The settings that a kernel's stop rule reads: their names for the code, and their values for the host.

/** Up to so many roots, or x coordinates of roots, are uniforms, which is much faster than a loop over a table. */
export const MAX_SLOTS = { roots: 8, abscissas: 24 };

export type Radius = "tol" | "rootRadius" | "escapeRadius" | "farRadius" | "candidateRadius";

/** Each is a list of one coordinate: of all roots, of those left after folding, or of their different x. */
type SlotList = "root x" | "root y" | "folded x" | "folded y" | "abscissa";

export const slotSetting = (list: SlotList, k: number): string => `${list} ${k}`;

export function stopSettings<T>({ rule, slots }: Ending, roots: readonly Point[], host: Host<T>): Map<string, T> {
  const { from } = host.numbers;
  const settings = new Map<string, T>();

  // A slot without a root lies at infinity, where no orbit comes near it.
  const fill = (list: SlotList, count: number, points: readonly Point[], axis: number): void => {
    for (let k = 0; k < count; k++)
      settings.set(slotSetting(list, k), points[k] ? host.root(points[k])[axis] : from(Infinity));
  };
  const folded = foldedRoots(roots, slots.folds);
  fill("root x", MAX_SLOTS.roots, roots, 0);
  fill("root y", MAX_SLOTS.roots, roots, 1);
  fill("folded x", MAX_SLOTS.roots, folded, 0);
  fill("folded y", MAX_SLOTS.roots, folded, 1);
  fill("abscissa", MAX_SLOTS.abscissas, withDistinctX(folded), 0);

  const radii: Record<Radius, number> = {
    tol: rule.tol,
    rootRadius: rule.rootRadius,
    escapeRadius: rule.escapeRadius ?? Infinity,
    farRadius: rule.farRadius,
    candidateRadius: candidateRadius(rule),
  };
  // They are read as decimals, so that 1e-3 is a thousandth in every precision.
  for (const [name, radius] of Object.entries(radii))
    settings.set(name, from(radius < Infinity ? String(radius) : radius));
  return settings;
}
