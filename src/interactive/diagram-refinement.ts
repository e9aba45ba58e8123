import type { Backends } from "../kernel/backends/backends.ts";
import { pausing } from "../pause.ts";
import type { Filling } from "../plane/diagram/filling.ts";
import type { DiagramOptions, WholeDiagram } from "../plane/kinds/kind.ts";
import { type PlanePlan, spread } from "../plane/plan.ts";
import type { Plane } from "../plane/report.ts";
import { diagramPlane } from "../plane/results.ts";
import { secondsSince } from "../progress.ts";
import { sizeOf } from "../scene/view.ts";
import type { Band } from "./patch.ts";

/** A diagram's first picture has so many times fewer samples each way. */
const COARSER = 5;

export interface ComputedDiagram {
  readonly diagram: Plane;
  /** The whole picture, in the diagram's own arrays. */
  readonly band: Band;
  /** What it adds goes into those arrays too. */
  readonly filling: Filling | undefined;
}

/** Computes a diagram in one piece, after a coarse one if that is quicker. */
export async function refineDiagram(
  backends: Backends,
  plan: PlanePlan,
  options: DiagramOptions,
  onCoarse: (coarse: ComputedDiagram) => void,
): Promise<ComputedDiagram> {
  const compute = async (level: PlanePlan): Promise<ComputedDiagram> => {
    const began = performance.now();
    const drawn = await (level.dynamics.computation as WholeDiagram).draw(backends, level, options);
    const diagram = diagramPlane(level, drawn, { compile: 0, compute: secondsSince(began) });
    const { label, iterations, report } = diagram;
    const band = { label, iterations, size: report.size, row: 0, isFinal: level === plan, engine: report };
    return { diagram, band, filling: drawn.filling };
  };
  // Only with a parameter on an axis does the work grow with the number of samples.
  if (plan.dynamics.varied) {
    const [width, height] = sizeOf(plan.scene).map((side) => Math.ceil(side / COARSER));
    onCoarse(await compute(spread(plan, [width, height])));
    await pausing(options.signal, 0)();
  }
  return compute(plan);
}
