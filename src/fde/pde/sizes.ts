// What n counts in each solver, and how the counts in time grow with it.

import type { Problem } from "../problem/problem.ts";
import type { Sizes } from "../solver.ts";
import { cellsOfNodes } from "./space/cloud.ts";

export const dimensionOf = ({ space }: Problem): number => space?.box.length ?? 1;

/** The cells along a grid's longest side, in one, two and three dimensions. `steps` goes with `usual` cells. */
const GRIDS = [
  { least: 3, usual: 48, plenty: 243, most: 20000, steps: 600 },
  { least: 4, usual: 24, plenty: 54, most: 400, steps: 400 },
  { least: 4, usual: 12, plenty: 18, most: 50, steps: 200 },
];

/** The centres of the global basis. `powers` goes with `usual` centres. */
const CENTRES = {
  line: { least: 3, usual: 18, plenty: 40, most: 200, powers: 12 },
  plane: { least: 6, usual: 54, plenty: 81, most: 300, powers: 9 },
};

export const SPLINE_SIZES: Sizes = { unit: "cells", isCostly: true, least: 2, usual: 96, plenty: 486, most: 20000 };

export const HOMOTOPY_SIZES: Sizes = { unit: "corrections", least: 1, usual: 10, plenty: 20, most: 60 };

export function gridSizes(problem: Problem): Sizes {
  const sizes: Sizes = { unit: "cells", isCostly: true, ...GRIDS[dimensionOf(problem) - 1] };
  if (!problem.space?.nodes) return sizes;
  // The user's own nodes can be thinned, but not refined.
  const cells = cellsOfNodes(problem.space);
  return { ...sizes, least: 2, usual: cells, plenty: cells, most: cells };
}

export function centreSizes(problem: Problem): Sizes & { powers: number } {
  return { unit: "centres", isCostly: true, ...(dimensionOf(problem) === 1 ? CENTRES.line : CENTRES.plane) };
}

/** A count that the scene gives goes with its first n. This is the ratio of another n to that one. */
function refinementOf({ scene }: Problem, { usual }: Sizes, n: number): number {
  const [firstN] = [scene.n ?? usual].flat();
  return n / firstN;
}

/** The number of steps in time grows in proportion to n. */
export function stepsFor(problem: Problem, sizes: Sizes, n: number): number {
  const given = problem.scene.timeSteps;
  const usualSteps = GRIDS[dimensionOf(problem) - 1].steps;
  const steps = given ? given * refinementOf(problem, sizes, n) : (usualSteps * n) / sizes.usual;
  return Math.max(1, Math.round(steps));
}

/** The number of powers of the time grows as the square root of n. */
export function powersFor(problem: Problem, n: number): number {
  const given = problem.scene.settings?.powers;
  const sizes = centreSizes(problem);
  const powers = given ? given * Math.sqrt(refinementOf(problem, sizes, n)) : sizes.powers * Math.sqrt(n / sizes.usual);
  return Math.max(1, Math.round(powers));
}
