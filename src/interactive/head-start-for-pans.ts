import type { Backends } from "../kernel/backends/backends.ts";
import type { Engine } from "../kernel/backends/engine.ts";
import type { Decimal } from "../numbers/decimal.ts";
import type { Tracer } from "../plane/pixels/tracer.ts";
import type { PixelPlan } from "../plane/plan.ts";
import { headStartEngines } from "../plane/precision/head-start.ts";
import { type ExactView, type Range, sizeOf, spanOf } from "../scene/view.ts";

/** A head start holds only within the view that it was fitted to. */
export interface HeadStart {
  readonly engine: Engine;
  readonly reach: ExactView;
}

/** An engine like one that had a head start in another view. It reaches half a view farther each way, for the next pans. */
export async function headStartAround(
  backends: Backends,
  plan: PixelPlan,
  like: Engine,
  tracer: Tracer,
): Promise<HeadStart | undefined> {
  const doubled = (range: Range<Decimal>): Range<Decimal> => {
    const margin = spanOf(range).times(0.5);
    return [range[0].minus(margin), range[1].plus(margin)];
  };
  const [columns, rows] = sizeOf(plan.scene);
  const view = { x: doubled(plan.view.x), y: doubled(plan.view.y) };
  // The pixels keep their size, by which the fit is judged.
  const wider: PixelPlan = { ...plan, view, scene: { ...plan.scene, size: [2 * columns, 2 * rows] } };
  for (const fitted of [wider, plan]) {
    const engines = await headStartEngines(backends, fitted, like, tracer);
    if (engines) return { engine: engines.threaded, reach: fitted.view };
  }
  return undefined;
}

export function reaches({ reach }: HeadStart, view: ExactView): boolean {
  const holds = (outer: Range<Decimal>, inner: Range<Decimal>): boolean =>
    inner[0].minus(outer[0]).sign >= 0 && outer[1].minus(inner[1]).sign >= 0;
  return holds(reach.x, view.x) && holds(reach.y, view.y);
}
