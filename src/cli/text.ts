import { aligned } from "../figure/formats/table.ts";
import type { Device } from "../kernel/backends/backends.ts";
import type { MethodInfo } from "../language/methods/catalogue.ts";
import { ABSENT, OUTCOMES } from "../language/stop-rule.ts";
import type { Attractor, Report } from "../plane/report.ts";
import { kindOf } from "../scene/kinds.ts";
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
  const largest = new Set(attractors.toSorted((a, b) => b.share - a.share).slice(0, MAX_LISTED_ROOTS));
  const rows = [["label", "ends at", "  share", "mean iterations"]];
  for (const [label, attractor] of attractors.entries()) {
    if (!largest.has(attractor)) continue;
    const mean = attractor.meanIterations?.toFixed(2) ?? "";
    rows.push([String(label), endText(attractor, report), percent(attractor.share), mean]);
  }
  const others = attractors.filter((attractor) => !largest.has(attractor));
  if (others.length > 0) {
    const what = others.every(({ type }) => type === "root") ? "roots" : "attractors";
    rows.push(["", `${others.length} more ${what}`, percent(others.reduce((sum, { share }) => sum + share, 0)), ""]);
  }
  for (const [name, label] of Object.entries({ ...OUTCOMES, absent: ABSENT })) {
    const share = outcomes[name as keyof typeof outcomes];
    if (share) rows.push([String(label), name, percent(share), ""]);
  }
  return rows;
}

function diagramRows({ attractors, orbits, iterates, converged, outcomes }: Report): string[][] {
  if (orbits === undefined)
    return [["parameters with an attracting strange fixed point", percent(attractors[0].share)]];
  return [
    ["orbits", String(orbits).padStart(7)],
    ["that end at a root", percent(converged)],
    ["that escape or break down", percent(outcomes.escaped + outcomes.singular)],
    ["iterates in view", String(iterates).padStart(7)],
  ];
}

function measureRows(report: Report): string[][] {
  const measures = {
    "mean iterations, converged pixels": report.meanIterations,
    "mean iterations, all pixels": report.meanIterationsAll,
    "basin entropy": report.basinEntropy,
    "boundary entropy": report.boundaryEntropy,
    "box dimension": report.boxDimension,
  };
  return Object.entries(measures).flatMap(([name, value]) => (value === null ? [] : [[name, value.toFixed(4)]]));
}

function samplesLine({ kind, size, view, exactView, seconds }: Report): string {
  const { x, y } = exactView ?? mapView(view, (end) => Number(end.toPrecision(15)));
  const ranges = kindOf({ kind }).isStrip ? `[${x.join(", ")}]` : `[${x.join(", ")}] x [${y.join(", ")}]`;
  const total = Object.values(seconds).reduce((sum, part) => sum + part);
  return `${size.join(" x ")} samples of ${ranges} in ${total.toFixed(2)} s`;
}

function deviceLine({ kind, backend, device, precision, digits, agreement }: Report): string {
  const line = `${backend}, ${digits ? `${digits} digits` : precision} (${device})`;
  if (kindOf({ kind }).shows === "multipliers") return line;
  return `${line}; ${percent(agreement).trim()} of a sample agrees with float64 or finer`;
}

function parameterLine({ kind, vary, branches }: Report): string {
  const line = `${kind}, over ${vary}`;
  if (!branches) return line;
  const point = kindOf({ kind }).shows === "multipliers" ? "strange fixed point" : "start";
  return `${line}; up to ${branches} ${branches === 1 ? point : `${point}s`} at a value`;
}

export function describeReport(report: Report): string {
  const heading = [samplesLine(report), deviceLine(report)];
  if (report.vary) heading.push(parameterLine(report));
  const tables = kindOf({ kind: report.kind }).shows ? [diagramRows(report)] : [fateRows(report), measureRows(report)];
  return [heading.join("\n"), ...tables.map((rows) => aligned(rows))].join("\n\n");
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
