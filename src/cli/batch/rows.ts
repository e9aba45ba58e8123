import { findMethod } from "../../language/methods/catalogue.ts";
import type { PlanePlan } from "../../plane/plan.ts";
import type { Report } from "../../plane/report.ts";
import { parameterValue } from "../../scene/parameters.ts";

export const MEASURES = [
  "converged",
  "meanIterations",
  "meanIterationsAll",
  "basinEntropy",
  "boundaryEntropy",
  "boxDimension",
] as const;

/** What the summary says of one plane. It has no times and no device, so that every run gives the same table. */
export interface Row
  extends Pick<Report, (typeof MEASURES)[number] | "outcomes" | "agreement" | "precision" | "size" | "warnings"> {
  readonly problem: string;
  readonly method: string;
  readonly params: Readonly<Record<string, number | string>>;
  readonly roots: number;
}

/** Stands for the value of the parameter on an axis. */
export const VARIED = "varied";

function methodName({ scene }: PlanePlan): string {
  if (scene.equation) return "block";
  if (scene.map) return "map";
  return scene.steps ? "steps" : findMethod(scene.method).name;
}

export function rowOf(plan: PlanePlan, report: Report): Row {
  const { pinned, scene, dynamics } = plan;
  const { outcomes, agreement, precision, size, warnings } = report;
  return {
    problem: [pinned.equation ?? pinned.f ?? pinned.map].flat().join("; "),
    method: methodName(plan),
    params: Object.fromEntries(
      [...dynamics.parameters].map(([name, value]) => [
        name,
        name === dynamics.varied ? VARIED : parameterValue(scene.params?.[name], value),
      ]),
    ),
    roots: report.attractors.flatMap(({ type, points }) => (type === "root" ? points : [])).length,
    ...(Object.fromEntries(MEASURES.map((name) => [name, report[name]])) as Pick<Report, (typeof MEASURES)[number]>),
    outcomes,
    agreement,
    precision,
    size,
    warnings,
  };
}
