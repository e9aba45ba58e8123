import { findMethod } from "../methods/catalogue.ts";
import { Decimal } from "../numbers/decimal.ts";
import type { Report } from "../plane/report.ts";
import type { Setup } from "../plane/setup.ts";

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

/** So that the rows of a deep sweep differ. */
const longDecimal = (given: unknown): number | string | undefined =>
  typeof given === "string" ? Decimal.parse(given)?.toJSON() : undefined;

export function rowOf({ pinned, scene, task }: Setup, report: Report): Row {
  const { outcomes, agreement, precision, size, warnings } = report;
  const show = ({ re, im }: { re: number; im: number }): number | string =>
    im === 0 ? re : `${re}${im < 0 ? "" : "+"}${im}i`;
  return {
    problem: [pinned.f ?? pinned.map].flat().join("; "),
    method: pinned.map ? "map" : pinned.steps ? "steps" : findMethod(scene.method).name,
    params: Object.fromEntries(
      [...task.parameters].map(([name, value]) => [
        name,
        name === task.varied ? VARIED : (longDecimal(scene.params?.[name]) ?? show(value)),
      ]),
    ),
    roots: report.attractors.flatMap(({ type, points }) => (type === "root" ? points : [])).length,
    ...(Object.fromEntries(MEASURES.map((name) => [name, report[name]])) as Pick<Report, (typeof MEASURES)[number]>),
    ...{ outcomes, agreement, precision, size, warnings },
  };
}
