import { OUTCOMES } from "../../../language/stop-rule.ts";
import type { Point } from "../../../numbers/point.ts";
import { planar } from "../../../reference/planar.ts";
import { resolveIteration } from "../../../scene/resolve-iteration.ts";
import { openSlots } from "../../compile/slots.ts";
import type { Task } from "../../compile/task.ts";
import type { Engine } from "../engine.ts";
import { type Recipe, recipeOf } from "../recipe.ts";

/** The map has sums, products, a quotient and a root, with literals and a uniform. The elementary functions are made of these. */
const PROBE = { map: ["sqrt(x1^2 + 3) / (x2 + c) - 0.7 x1", "x1 x2 - (x1 - 1)"], params: { c: 0.3 } };
/** Float32 misses by a hundred thousand times this. */
const TOLERANCE = 1e-12;
/** Every other root is moved by this much. */
const MISS = 1e-10;
const COUNT = 8;

/**
 * A shader compiler may simplify (a + b) - a, or fuse a product into a sum, and so quietly halve the precision. Each
 * start has a "root" where float64 sends it, which one step reaches only if it is that precise. Every other
 * root is moved a little, and has to be missed, since the distance is measured in the same arithmetic.
 */
export async function passesSelfTest(build: (recipe: Recipe) => Promise<Engine>): Promise<boolean> {
  const { iteration, parameters } = resolveIteration(PROBE);
  const rule: Task["rule"] = {
    stop: "root",
    maxIter: 1,
    tol: TOLERANCE,
    rootRadius: TOLERANCE,
    escapeRadius: undefined,
    farRadius: 1e4,
  };
  const slots = openSlots(COUNT);
  const task: Task = { iteration, parameters, complexParameters: [], rule, slots, listedRoots: [], withEnds: false };
  const engine = await build(recipeOf(task));

  const points = Array.from({ length: COUNT }, (_, k): Point => [2 * Math.sin(k + 1), 1.5 + Math.cos(k + 1)]);
  const reference = planar(iteration);
  const roots = points.map((point, k): Point => {
    const [u, v] = reference.orbit(point).next().value;
    return [u + (k % 2) * MISS, v];
  });
  const x = Float64Array.from(points, (point) => point[0]);
  const y = Float64Array.from(points, (point) => point[1]);
  const { label } = await engine.run({ starts: { x, y, isGrid: false }, first: 0, count: COUNT, roots });
  return label.every((root, k) => root === (k % 2 === 0 ? k : OUTCOMES.limit));
}
