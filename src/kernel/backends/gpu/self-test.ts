import { OUTCOMES } from "../../../language/stop-rule.ts";
import type { Point } from "../../../numbers/point.ts";
import { planar } from "../../../reference/planar.ts";
import { resolveIteration } from "../../../scene/resolve-iteration.ts";
import { openSlots } from "../../compile/slots.ts";
import type { Task } from "../../compile/task.ts";
import type { Engine, TileFates } from "../engine.ts";
import { type Recipe, recipeOf } from "../recipe.ts";

// Shader compilers may take liberties with floating point, so each device runs small kernels whose results are known.

type Build = (recipe: Recipe) => Promise<Engine>;

/** Each probe has room for so many roots. */
const SLOTS = 8;

interface Probe {
  readonly scene: Parameters<typeof resolveIteration>[0];
  readonly maxIter: number;
  readonly tol: number;
  readonly starts: readonly Point[];
  readonly roots: readonly Point[];
}

async function runProbe(build: Build, { scene, maxIter, tol, starts, roots }: Probe): Promise<TileFates> {
  const { iteration, parameters } = resolveIteration(scene);
  const rule: Task["rule"] = { stop: "root", maxIter, tol, rootRadius: tol, escapeRadius: undefined, farRadius: 1e4 };
  const slots = openSlots(SLOTS);
  const task: Task = { iteration, parameters, complexParameters: [], rule, slots, listedRoots: [], withEnds: false };
  const engine = await build(recipeOf(task));
  const x = Float64Array.from(starts, (point) => point[0]);
  const y = Float64Array.from(starts, (point) => point[1]);
  return engine.run({ starts: { x, y, isGrid: false }, first: 0, count: starts.length, roots });
}

/** The map has sums, products, a quotient and a root, with literals and a uniform. The elementary functions are made of these. */
const PRECISE_MAP = { map: ["sqrt(x1^2 + 3) / (x2 + c) - 0.7 x1", "x1 x2 - (x1 - 1)"], params: { c: 0.3 } };
/** Float32 misses by a hundred thousand times this. */
const TOLERANCE = 1e-12;
/** Every other root is moved by this much. */
const MISS = 1e-10;

/**
 * A shader compiler may simplify (a + b) - a, or fuse a product into a sum, and so quietly halve the precision. Each
 * start has a "root" where float64 sends it, which one step reaches only if it is that precise. Every other
 * root is moved a little, and has to be missed, since the distance is measured in the same arithmetic.
 */
export async function keepsDoubleWords(build: Build): Promise<boolean> {
  const starts = Array.from({ length: SLOTS }, (_, k): Point => [2 * Math.sin(k + 1), 1.5 + Math.cos(k + 1)]);
  const reference = planar(resolveIteration(PRECISE_MAP).iteration);
  const roots = starts.map((point, k): Point => {
    const [u, v] = reference.orbit(point).next().value;
    return [u + (k % 2) * MISS, v];
  });
  const { label } = await runProbe(build, { scene: PRECISE_MAP, maxIter: 1, tol: TOLERANCE, starts, roots });
  return label.every((root, k) => root === (k % 2 === 0 ? k : OUTCOMES.limit));
}

const FRAGILE_MAP = { map: ["x1 / x2", "1 / (1 + x1^2) + sqrt(x2 / x1)"] };
const HUGE = 2 ** 100;

/** Where `FRAGILE_MAP` takes each start in its first step, by the rules of IEEE 754. */
const FRAGILE_STARTS: readonly { start: Point; label: number }[] = [
  // These give an infinity by a division, a NaN by a division, and a NaN by a root.
  { start: [1, 0], label: OUTCOMES.singular },
  { start: [0, 0], label: OUTCOMES.singular },
  { start: [1, -1], label: OUTCOMES.singular },
  // An overflow and a NaN far out are told apart from those by the point before, which no NaN may leak into.
  { start: [HUGE, 1 / HUGE], label: OUTCOMES.escaped },
  { start: [HUGE, -HUGE], label: OUTCOMES.escaped },
  // Here x1^2 overflows and its reciprocal is 0, so that all is finite again. The unused slots for roots are infinite.
  { start: [HUGE, HUGE], label: 0 },
  { start: [2, 2], label: 1 },
];
const FRAGILE_ROOTS: readonly Point[] = [
  [1, 1],
  [1, 1.2],
];

/** WGSL and Metal may assume that no number is infinite or NaN, but that is how a kernel sees an orbit break down. */
export async function keepsNonFinite(build: Build): Promise<boolean> {
  const starts = FRAGILE_STARTS.map(({ start }) => start);
  const probe = { scene: FRAGILE_MAP, maxIter: 2, tol: 1e-3, starts, roots: FRAGILE_ROOTS };
  const { label, iterations } = await runProbe(build, probe);
  return FRAGILE_STARTS.every((expected, k) => label[k] === expected.label && iterations[k] === 1);
}
