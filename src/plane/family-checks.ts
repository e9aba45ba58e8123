import { pointsAt } from "../analysis/family/points.ts";
import { uncriticalWarnings } from "../analysis/family/typed.ts";
import { startAt } from "../kernel/backends/starts.ts";
import { samplePixels } from "../kernel/tiles/sample.ts";
import { InputError } from "../language/input-error.ts";
import { hasMemory, isAnalytic, isFractional, isFractionalOrder } from "../language/iteration.ts";
import type { Point } from "../numbers/point.ts";
import { kindOf } from "../scene/kinds.ts";
import type { Setup } from "./setup.ts";

/** An error in a critical point changes its image by the square, so float64 serves for nearly twice its bits. */
const FINEST_BITS = 90;
const UNCERTAIN = 1e-5;

function sampledValues({ scene, grid }: Setup): Point[] {
  if (kindOf(scene).varies === "xy") return samplePixels(grid, 64).map((pixel) => startAt(grid, pixel));
  const stride = Math.ceil(grid.x.length / 4096);
  return [...grid.x].filter((_, k) => k % stride === 0).map((value) => [value, 0]);
}

/** The most points that the family has at one value in the view. */
export const branchesIn = (setup: Setup): number =>
  Math.max(...sampledValues(setup).map((value) => (setup.family ? pointsAt(setup.family.all, value).length : 0)));

/** Refuses a range of the parameter that would give a blank picture, and warns of one that may mislead. */
export function checkFamily(setup: Setup): string[] {
  const { scene, task, family, grid, resolution } = setup;
  const { iteration, varied } = task;
  const { varies, shows } = kindOf(scene);
  if (!varied || !varies) return [];
  const axis = varies === "y" ? "y" : "x";
  const warnings: string[] = [];
  if (varied === "alpha" && isFractional(iteration) && !grid[axis].every(isFractionalOrder)) {
    const rule = "the order of a fractional derivative is in 0 < alpha <= 1";
    if (!grid[axis].some(isFractionalOrder)) throw new InputError(`${rule}; give a range within that`, [axis]);
    warnings.push(`${rule}, so the rest of the range is left empty`);
  }
  if (!family) return warnings;

  const values = sampledValues(setup);
  const found = values.map((value) => ({
    count: pointsAt(family.points, value).length,
    error: family.points.uncertainty(),
  }));
  const key = shows === "multipliers" ? "strange" : "critical";
  const name = shows === "multipliers" ? "strange fixed point" : "free critical point";
  if (found.every(({ count }) => count === 0)) {
    const [what, fix] =
      family.source === "real" && scene.branch === undefined
        ? [`no ${name} is real`, iteration.isSystem ? "change the range" : `change the range, or set ${key} to all`]
        : ["this point does not exist", "change the range"];
    throw new InputError(`${what} for ${varied} in this range, so there is nothing to draw; ${fix}`, [
      scene.x ? "x" : "kind",
    ]);
  }
  if (found.filter(({ error }) => error > UNCERTAIN).length > 0.02 * found.length)
    warnings.push(`float64 fixes some ${name}s to fewer than five digits, so parts of the picture may be wrong`);
  if (resolution.bitsAtScale > FINEST_BITS && !shows)
    warnings.push("critical points are computed in float64, which is enough only down to a width of about 1e-24");
  if (family.source === "critical" && !shows && isAnalytic(iteration) && !hasMemory(iteration))
    warnings.push(
      ...uncriticalWarnings(
        iteration,
        varied,
        family.points,
        values.filter((_, k) => k % Math.ceil(values.length / 8) === 1),
      ),
    );
  return warnings;
}
