import type { Backends } from "../../kernel/backends/backends.ts";
import type { Engine, Engines, Tile } from "../../kernel/backends/engine.ts";
import { recipeOf } from "../../kernel/backends/recipe.ts";
import { countOf, exactStartAt, type Starts } from "../../kernel/backends/starts.ts";
import { FORMATS } from "../../kernel/compile/ir.ts";
import type { Decimal } from "../../numbers/decimal.ts";
import { type ExactView, middleOf, type Range, spanOf } from "../../scene/view.ts";
import type { Tracer } from "../pixels/tracer.ts";
import type { PixelPlan } from "../plan.ts";
import { ampleDigits, type Choice, cpuOf, SPARE_BITS } from "./precisions.ts";
import { followSharedOrbit, type SharedOrbit, weightsAt } from "./shared-orbit.ts";

/** Fewer pixels are as soon interpreted one by one. */
const LEAST_PIXELS = 400;

/** A view's shading, its coarse pictures and its plane all want the same shared orbit. */
const known = new WeakMap<ExactView, { digits: number; orbit: SharedOrbit | undefined }>();

/**
 * For dd and multiprecision: the pixels skip the iterations that they share, and a kernel takes them on from
 * where it can tell them apart. There are no such engines if they part sooner, as where a branch cut or a line of poles crosses the view.
 */
export async function headStartEngines(
  backends: Backends,
  plan: PixelPlan,
  { precision: asked, digits = ampleDigits(plan.resolution) }: Choice,
  tracer: Tracer,
): Promise<Engines | undefined> {
  const { view, grid, scene } = plan;
  const { task } = plan.dynamics.computation;
  // Only starts share an orbit. Values of a parameter do not.
  if (!task || task.varied) return undefined;
  if (countOf(grid) < LEAST_PIXELS || scene.digits || scene.backend === "reference") return undefined;
  if (known.get(view)?.digits !== digits)
    known.set(view, { digits, orbit: await followSharedOrbit(task, plan, digits, tracer) });
  const orbit = known.get(view)?.orbit;
  const enough = orbit && precisionAfter(orbit);
  if (!orbit || !enough) return undefined;

  const rule = { ...task.rule, maxIter: task.rule.maxIter - orbit.iterations };
  const recipe = recipeOf({ ...task, rule });
  const { inline, threaded } = await backends[cpuOf(scene)].engines(recipe, asked === "dd" ? asked : enough);
  const advance = advancer(view, orbit);
  const ahead = (engine: Engine): Engine => ({
    ...engine,
    ...(asked !== "dd" && { precision: asked, digits }),
    skipped: orbit.iterations,
    async run(tile) {
      const { label, iterations, ends } = await engine.run({ ...tile, starts: advance(tile), first: 0 });
      for (let k = 0; k < iterations.length; k++) iterations[k] += orbit.iterations;
      return { label, iterations, ends };
    },
  });
  return { inline: ahead(inline), threaded: ahead(threaded) };
}

function precisionAfter({ centre, spacing, endsAlike }: SharedOrbit): "f64" | "dd" | undefined {
  const size = Math.hypot(centre[0][0], centre[1][0]);
  const suffices = (bits: number, scale: number): boolean => spacing > scale * 2 ** (SPARE_BITS.kernel - bits);
  if (!Number.isFinite(size)) return undefined;
  if (suffices(FORMATS.f64.bits, Math.max(1, size))) return "f64";
  return endsAlike || suffices(FORMATS.dd.bits, size) ? "dd" : undefined;
}

/** The weights of the three nodes at each coordinate along one axis. A grid asks for the same ones again and again. */
function weightsAlong(range: Range<Decimal>): (value: Decimal) => number[] {
  const middle = middleOf(range);
  const half = spanOf(range).times(0.5);
  const known = new WeakMap<Decimal, number[]>();
  return (value) => {
    if (!known.has(value)) known.set(value, weightsAt(value.minus(middle).over(half)));
    return known.get(value) as number[];
  };
}

/** Takes a tile's starts to where the shared iterations take them, in double words. */
function advancer(view: ExactView, { centre, offsets }: SharedOrbit): (tile: Tile) => Starts {
  const weightsOfX = weightsAlong(view.x);
  const weightsOfY = weightsAlong(view.y);
  return ({ starts, first, count }) => {
    const high = [new Float64Array(count), new Float64Array(count)] as const;
    const low = [new Float64Array(count), new Float64Array(count)] as const;
    for (let k = 0; k < count; k++) {
      const [x, y] = exactStartAt(starts, first + k);
      const across = weightsOfX(x);
      const up = weightsOfY(y);
      for (let axis = 0; axis < 2; axis++) {
        let offset = 0;
        for (let node = 0; node < 9; node++)
          offset += across[node % 3] * up[Math.floor(node / 3)] * offsets[node][axis];
        // Knuth's two-sum adds the offset to the high word without loss, and the rest is then renormalised.
        const centreHigh = centre[axis][0];
        const sum = centreHigh + offset;
        const fromOffset = sum - centreHigh;
        const rest = centreHigh - (sum - fromOffset) + (offset - fromOffset) + centre[axis][1];
        high[axis][k] = sum + rest;
        low[axis][k] = rest - (high[axis][k] - sum);
      }
    }
    return { x: high[0], y: high[1], isGrid: false, low };
  };
}
