import type { Backends } from "../kernel/backends/backends.ts";
import { isPixelPlan, type PixelPlan, type PlanePlan } from "../plane/plan.ts";
import type { Plane, PlaneFacts } from "../plane/report.ts";
import { refineDiagram } from "./diagram-refinement.ts";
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
  return isPixelPlan(plan) ? refineInBands(plan, means) : refineWhole(plan, means);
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

/** A thin picture of iterates is left thin. */
async function refineWhole(plan: PlanePlan, { backends, signal, onBand }: Means): Promise<Refined> {
  const { diagram, band } = await refineDiagram(backends, plan, { signal, until: "listed" }, (coarse) =>
    onBand(coarse.band),
  );
  onBand(band);
  return { bands: [band], report: diagram.report, diagram };
}
