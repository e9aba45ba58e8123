import type { Backends } from "../../kernel/backends/backends.ts";
import type { Engine, Engines, Tile } from "../../kernel/backends/engine.ts";
import { countOf, exactStartAt, type Starts } from "../../kernel/backends/starts.ts";
import { FORMATS } from "../../kernel/compile/ir.ts";
import type { Decimal } from "../../numbers/decimal.ts";
import { type ExactView, middleOf, spanOf } from "../../scene/view.ts";
import type { Setup } from "../setup.ts";
import type { Tracer } from "../tracer.ts";
import { ampleDigits, type Choice, SPARE_BITS } from "./precisions.ts";
import { followSharedOrbit, type SharedOrbit, weightsAt } from "./shared-orbit.ts";

/** Fewer are as soon interpreted one by one. */
const LEAST_PIXELS = 400;

/** A view's shading, its coarse pictures and its plane all want the same. */
const known = new WeakMap<ExactView, { digits: number; orbit: SharedOrbit | undefined }>();

/**
 * For dd and multiprecision: the pixels skip the iterations that they share, and a kernel takes them on from
 * where it can tell them apart. Undefined if they part sooner, as where a branch cut or a line of poles crosses the view.
 */
export async function headStartEngines(
  backends: Backends,
  setup: Setup,
  { precision: asked, digits = ampleDigits(setup.resolution) }: Choice,
  tracer: Tracer,
): Promise<Engines | undefined> {
  const { task, view, grid, scene } = setup;
  if (countOf(grid) < LEAST_PIXELS || scene.digits || scene.backend === "reference" || task.varied) return undefined;
  if (known.get(view)?.digits !== digits)
    known.set(view, { digits, orbit: await followSharedOrbit(setup, digits, tracer) });
  const orbit = known.get(view)?.orbit;
  const enough = orbit && precisionAfter(orbit);
  if (!orbit || !enough) return undefined;

  const rule = { ...task.rule, maxIter: task.rule.maxIter - orbit.iterations };
  const { inline, threaded } = await backends.wasm.engines({ ...task, rule }, asked === "dd" ? asked : enough);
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

/** From a tile's starts to where the shared iterations take them, in double words. */
function advancer(view: ExactView, { centre, offsets }: SharedOrbit): (tile: Tile) => Starts {
  const [weightsOfX, weightsOfY] = [view.x, view.y].map((range) => {
    const [middle, half, weights] = [middleOf(range), spanOf(range).times(0.5), new WeakMap<Decimal, number[]>()];
    return (value: Decimal): number[] => {
      if (!weights.has(value)) weights.set(value, weightsAt(value.minus(middle).over(half)));
      return weights.get(value) as number[];
    };
  });
  return ({ starts, first, count }) => {
    const [high, low] = [0, 1].map(() => [new Float64Array(count), new Float64Array(count)] as const);
    for (let k = 0; k < count; k++) {
      const [x, y] = exactStartAt(starts, first + k);
      const [across, up] = [weightsOfX(x), weightsOfY(y)];
      for (let axis = 0; axis < 2; axis++) {
        let offset = 0;
        for (let node = 0; node < 9; node++)
          offset += across[node % 3] * up[Math.floor(node / 3)] * offsets[node][axis];
        const sum = centre[axis][0] + offset;
        const fromOffset = sum - centre[axis][0];
        const rest = centre[axis][0] - (sum - fromOffset) + (offset - fromOffset) + centre[axis][1];
        high[axis][k] = sum + rest;
        low[axis][k] = rest - (high[axis][k] - sum);
      }
    }
    return { x: high[0], y: high[1], isGrid: false, low };
  };
}
