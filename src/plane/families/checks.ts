// Refuses a range of the parameter that would give a blank picture, and warns of one that may mislead.

import { type Family, pointKindOf, WORDS_FOR } from "../../analysis/family/family.ts";
import { pointsAt } from "../../analysis/family/points.ts";
import { uncriticalWarnings } from "../../analysis/family/typed.ts";
import type { PlanarMethod } from "../../analysis/planar-method.ts";
import { startAt } from "../../kernel/backends/starts.ts";
import { samplePixels } from "../../kernel/tiles/sample.ts";
import { InputError } from "../../language/input-error.ts";
import { hasMemory, isAnalytic, isFractional, isFractionalOrder } from "../../language/iteration.ts";
import type { Point } from "../../numbers/point.ts";
import { kindOf } from "../../scene/kinds.ts";
import type { Sampling } from "../sampling.ts";

/** An error in a critical point changes its image by the square, so float64 serves for nearly twice its bits. */
const FINEST_BITS = 90;
/** There is a warning if more than this share of the values have a point with a larger relative error. */
const UNCERTAIN = { error: 1e-5, share: 0.02 };
/** How many values of the parameter are looked at. */
const SAMPLED = { ofPlane: 64, ofLine: 4096, forTypedPoints: 8 };

function sampledValues({ scene, grid }: Sampling): Point[] {
  if (kindOf(scene).varies === "xy") return samplePixels(grid, SAMPLED.ofPlane).map((pixel) => startAt(grid, pixel));
  const stride = Math.ceil(grid.x.length / SAMPLED.ofLine);
  return [...grid.x].filter((_, k) => k % stride === 0).map((value) => [value, 0]);
}

/** The most points that the family has at one value in the view. */
export const countBranches = (family: Family, sampling: Sampling): number =>
  Math.max(...sampledValues(sampling).map((value) => pointsAt(family.all, value).length));

export function orderRangeWarnings({ iteration, varied }: PlanarMethod, { grid }: Sampling, axis: "x" | "y"): string[] {
  if (varied !== "alpha" || !isFractional(iteration) || grid[axis].every(isFractionalOrder)) return [];
  const rule = "the order of a fractional derivative is in 0 < alpha <= 1";
  if (!grid[axis].some(isFractionalOrder)) throw new InputError(`${rule}; give a range within that`, [axis]);
  return [`${rule}, so the rest of the range is left empty`];
}

export function familyWarnings(method: PlanarMethod, family: Family, sampling: Sampling): string[] {
  const { scene, iteration, varied = "" } = method;
  const values = sampledValues(sampling);
  const found = values.map((value) => ({
    count: pointsAt(family.points, value).length,
    error: family.points.uncertainty(),
  }));
  if (found.every(({ count }) => count === 0)) throw nothingToDraw(method, family);

  const warnings: string[] = [];
  const uncertain = found.filter(({ error }) => error > UNCERTAIN.error);
  if (uncertain.length > UNCERTAIN.share * found.length) {
    const { name } = WORDS_FOR[pointKindOf(scene)];
    warnings.push(`float64 fixes some ${name}s to fewer than five digits, so parts of the picture may be wrong`);
  }
  if (!kindOf(scene).followsCriticalOrbits) return warnings;

  if (sampling.resolution.bitsAtScale > FINEST_BITS)
    warnings.push("critical points are computed in float64, which is enough only down to a width of about 1e-24");
  if (family.source === "critical" && isAnalytic(iteration) && !hasMemory(iteration)) {
    const stride = Math.ceil(values.length / SAMPLED.forTypedPoints);
    const few = values.filter((_, k) => k % stride === 1);
    warnings.push(...uncriticalWarnings(iteration, varied, family.points, few));
  }
  return warnings;
}

function nothingToDraw({ scene, iteration, varied }: PlanarMethod, family: Family): InputError {
  const { key, name } = WORDS_FOR[pointKindOf(scene)];
  const lacksRealPoints = family.source === "real" && scene.branch === undefined;
  const finding = lacksRealPoints ? `no ${name} is real` : "this point does not exist";
  const fix = lacksRealPoints && !iteration.isSystem ? `change the range, or set ${key} to all` : "change the range";
  const reason = `${finding} for ${varied} in this range, so there is nothing to draw; ${fix}`;
  return new InputError(reason, [scene.x ? "x" : "kind"]);
}
