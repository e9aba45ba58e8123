import type { Backends } from "../kernel/backends/backends.ts";
import { pausing } from "../pause.ts";
import { isPixelPlan, type PixelPlan, type PlanePlan, spread } from "../plane/plan.ts";
import { computePlane } from "../plane/render.ts";
import type { Plane, PlaneFacts } from "../plane/report.ts";
import { sizeOf } from "../scene/view.ts";
import type { HostSheet } from "./host-sheet.ts";
import { Memory } from "./memory.ts";
import type { Band } from "./patch.ts";
import { type Part, PixelRefinement } from "./pixel-refinement.ts";
import type { Sketcher } from "./sketch.ts";

export interface Refined {
  readonly bands: readonly Band[];
  readonly report: PlaneFacts;
  /** The whole plane, if its kind is computed in one piece. */
  readonly diagram?: Plane;
}

interface Means {
  readonly backends: Backends;
  readonly sketcher: Sketcher;
  readonly signal: AbortSignal | undefined;
  readonly onBand: (band: Band) => void;
}

/** Computes a plane from coarse to fine, and hands over each band as it is done. */
export function refine(plan: PlanePlan, means: Means): Promise<Refined> {
  return isPixelPlan(plan) ? refineInBands(plan, means) : refineDiagram(plan, means);
}

async function refineInBands(plan: PixelPlan, { onBand, ...means }: Means): Promise<Refined> {
  const bands: Band[] = [];
  const onPart = ({ sheet, area, isFinal }: Part): void => {
    // Without a place on a device, every sheet is on the host.
    const band = (sheet as HostSheet).band(area, isFinal);
    if (isFinal) bands.push(band);
    onBand(band);
  };
  const refinement = new PixelRefinement(plan, { ...means, onPart, memory: new Memory() });
  return { bands, report: await refinement.finish() };
}

/** A diagram's first picture has so many times fewer samples each way. */
const COARSER = 5;

/** Computes a diagram in one piece, after a coarse one if that is quicker. */
async function refineDiagram(plan: PlanePlan, { backends, signal, onBand }: Means): Promise<Refined> {
  const show = async (level: PlanePlan): Promise<Refined> => {
    const diagram = await computePlane(backends, level, { signal });
    const { label, iterations, report } = diagram;
    const band = { label, iterations, size: report.size, row: 0, isFinal: level === plan, engine: report };
    onBand(band);
    return { bands: [band], report, diagram };
  };
  // Only with a parameter on an axis does the work grow with the number of samples.
  if (plan.dynamics.varied) {
    const [width, height] = sizeOf(plan.scene).map((side) => Math.ceil(side / COARSER));
    await show(spread(plan, [width, height]));
    await pausing(signal, 0)();
  }
  return show(plan);
}
