import type { Device } from "../backends/backends.ts";
import { OUTCOMES } from "../language/stop-rule.ts";
import type { MethodInfo } from "../methods/catalogue.ts";
import type { Report } from "../plane/report.ts";
import { mapView } from "../scene/view.ts";

const MAX_LISTED_ROOTS = 12;

export function table(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, j) => Math.max(...rows.map((row) => row[j].length)));
  return rows
    .map((row) =>
      row
        .map((cell, j) => cell.padEnd(widths[j]))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}

const percent = (share: number): string => `${(100 * share).toFixed(2)}%`.padStart(7);
export const short = (value: number): number => Number(value.toPrecision(7));

export function describeReport(report: Report): string {
  const { size, view, attractors, outcomes } = report;
  const largest = attractors.toSorted((a, b) => b.share - a.share).slice(0, MAX_LISTED_ROOTS);
  const others = attractors.filter((attractor) => !largest.includes(attractor));
  const rows = [
    ["label", "ends at", "  share", "mean iterations"],
    ...attractors.flatMap((attractor, label) => {
      const { points, share, meanIterations } = attractor;
      const row = [
        String(label),
        `(${points[0].map(short).join(", ")})`,
        percent(share),
        meanIterations?.toFixed(2) ?? "",
      ];
      return largest.includes(attractor) ? [row] : [];
    }),
    ...(others.length
      ? [["", `${others.length} more roots`, percent(others.reduce((sum, { share }) => sum + share, 0)), ""]]
      : []),
    ...Object.entries(OUTCOMES).flatMap(([name, label]) => {
      const share = outcomes[name as keyof typeof OUTCOMES];
      return share ? [[String(label), name, percent(share), ""]] : [];
    }),
  ];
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
  return [
    `${size.join(" x ")} samples of [${x.join(", ")}] x [${y.join(", ")}] in ${seconds.toFixed(2)} s`,
    `${report.backend}, ${precision} (${report.device}); ${percent(report.agreement).trim()} of a sample agrees with float64 or finer`,
    "",
    table(rows),
    "",
    table(measures),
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
  return table([["name", "order", "systems", "parameters", ""], ...methods.map(row)]);
}

export function describeOneMethod(method: MethodInfo): string {
  const facts = [
    ["order", String(method.order)],
    ["solves", method.systems ? "one complex equation, or a real system" : "one complex equation"],
    ["parameters", parameterList(method) || "none"],
    ["source", method.source],
    ...(method.note ? [["note", method.note]] : []),
  ];
  return [`${method.name}: ${method.title}`, method.steps.replace(/^/gm, "  "), table(facts)].join("\n\n");
}

export function describeDevices(devices: readonly Device[]): string {
  return table(
    devices.map(({ backend, precisions, device, reason }) => [
      backend,
      precisions.join(", "),
      device ?? `unavailable: ${reason}`,
    ]),
  );
}
