import { aligned } from "../figure/formats/table.ts";
import type { Device } from "../kernel/backends/backends.ts";
import type { MethodInfo } from "../language/methods/catalogue.ts";
import { ABSENT, OUTCOMES } from "../language/stop-rule.ts";
import type { Attractor, Report } from "../plane/report.ts";
import { DEFAULT_KIND, kindOf } from "../scene/kinds.ts";
import { mapView } from "../scene/view.ts";

const MAX_LISTED_ROOTS = 12;

const percent = (share: number): string => `${(100 * share).toFixed(2)}%`.padStart(7);
export const short = (value: number): number => Number(value.toPrecision(7));

function endText({ type, points, period }: Attractor, { kind }: Report): string {
  if (kindOf({ kind }).followsCriticalOrbits) return "a root, from every start";
  if (points.length === 0) return "a root";
  const prefix = {
    root: "",
    iterates: "",
    fixed: "strange fixed point ",
    cycle: `${period}-cycle through `,
    chaotic: "chaotic set through ",
  };
  return `${prefix[type]}(${points[0].map(short).join(", ")})`;
}

function fateRows(report: Report): string[][] {
  const { attractors, outcomes } = report;
  const largest = attractors.toSorted((a, b) => b.share - a.share).slice(0, MAX_LISTED_ROOTS);
  const others = attractors.filter((attractor) => !largest.includes(attractor));
  const more = `${others.length} more ${others.every(({ type }) => type === "root") ? "roots" : "attractors"}`;
  return [
    ["label", "ends at", "  share", "mean iterations"],
    ...attractors.flatMap((attractor, label) => {
      const row = [
        String(label),
        endText(attractor, report),
        percent(attractor.share),
        attractor.meanIterations?.toFixed(2) ?? "",
      ];
      return largest.includes(attractor) ? [row] : [];
    }),
    ...(others.length ? [["", more, percent(others.reduce((sum, { share }) => sum + share, 0)), ""]] : []),
    ...Object.entries({ ...OUTCOMES, absent: ABSENT }).flatMap(([name, label]) => {
      const share = outcomes[name as keyof typeof outcomes];
      return share ? [[String(label), name, percent(share), ""]] : [];
    }),
  ];
}

function diagramRows({ attractors, orbits, converged, outcomes }: Report): string[][] {
  if (orbits === undefined)
    return [["parameters with an attracting strange fixed point", percent(attractors[0].share)]];
  return [
    ["orbits", String(orbits).padStart(7)],
    ["that end at a root", percent(converged)],
    ["that escape or break down", percent(outcomes.escaped + outcomes.singular)],
  ];
}

export function describeReport(report: Report): string {
  const { size, view, kind = DEFAULT_KIND, vary, branches } = report;
  const { shows, isStrip } = kindOf({ kind });
  const measure = (name: string, value: number | null): string[][] =>
    value === null ? [] : [[name, value.toFixed(4)]];
  const measures = [
    ...measure("mean iterations, converged pixels", report.meanIterations),
    ...measure("mean iterations, all pixels", report.meanIterationsAll),
    ...measure("basin entropy", report.basinEntropy),
    ...measure("boundary entropy", report.boundaryEntropy),
    ...measure("box dimension", report.boxDimension),
  ];
  const seconds = Object.values(report.seconds).reduce((sum, part) => sum + part);
  const { x, y } = report.exactView ?? mapView(view, (end) => Number(end.toPrecision(15)));
  const precision = report.digits ? `${report.digits} digits` : report.precision;
  const ranges = isStrip ? `[${x.join(", ")}]` : `[${x.join(", ")}] x [${y.join(", ")}]`;
  const check = `; ${percent(report.agreement).trim()} of a sample agrees with float64 or finer`;
  const point = shows === "multipliers" ? "strange fixed point" : "start";
  const points = branches === 1 ? point : `${point}s`;
  const atValue = branches ? `; up to ${branches} ${points} at a value` : "";
  return [
    `${size.join(" x ")} samples of ${ranges} in ${seconds.toFixed(2)} s`,
    `${report.backend}, ${precision} (${report.device})${shows === "multipliers" ? "" : check}`,
    ...(vary ? [`${kind}, over ${vary}${atValue}`] : []),
    "",
    ...(shows ? [aligned(diagramRows(report))] : [aligned(fateRows(report)), "", aligned(measures)]),
  ].join("\n");
}

const parameterList = ({ params }: MethodInfo): string =>
  Object.entries(params)
    .map(([name, value]) => `${name}=${value}`)
    .join(" ");

export function describeCatalogue(methods: readonly MethodInfo[]): string {
  const row = (method: MethodInfo): string[] => [
    method.name,
    String(method.order),
    method.systems ? "yes" : "no",
    parameterList(method),
    method.title,
  ];
  return aligned([["name", "order", "systems", "parameters", ""], ...methods.map(row)]);
}

export function describeOneMethod(method: MethodInfo): string {
  const facts = [
    ["order", String(method.order)],
    ["solves", method.systems ? "one complex equation, or a real system" : "one complex equation"],
    ["parameters", parameterList(method) || "none"],
    ["source", method.source],
    ...(method.note ? [["note", method.note]] : []),
  ];
  return [`${method.name}: ${method.title}`, method.steps.replace(/^/gm, "  "), aligned(facts)].join("\n\n");
}

export function describeDevices(devices: readonly Device[]): string {
  return aligned(
    devices.map(({ backend, precisions, device, reason }) => [
      backend,
      precisions.join(", "),
      device ?? `unavailable: ${reason}`,
    ]),
  );
}
