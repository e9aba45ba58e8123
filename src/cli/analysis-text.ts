import type { Analysis, Linearisation, Place } from "../analysis/analysis.ts";
import { aligned } from "../figure/formats/table.ts";
import type { Point } from "../numbers/point.ts";
import { short } from "./text.ts";

type CriticalPoint = Analysis["criticalPoints"][number];
type Attractor = Analysis["attractors"][number];

/** A longer operator or cycle would push the rest off the screen. */
const SHOWN = { operator: 600, points: 12 };

function complexText([re, im]: Point): string {
  if (im === 0) return `${short(re)}`;
  if (re === 0) return `${short(im)}i`;
  return `${short(re)} ${im < 0 ? "-" : "+"} ${short(Math.abs(im))}i`;
}

function placeText(place: Place, isSystem: boolean): string {
  if (place === "infinity") return place;
  return isSystem ? `(${place.map(short).join(", ")})` : complexText(place);
}

function ratesText({ multiplier, eigenvalues }: Linearisation): string {
  if (eigenvalues) return eigenvalues.map(complexText).join(", ");
  return multiplier ? complexText(multiplier) : "";
}

export function describeAnalysis(analysis: Analysis, isSystem: boolean): string {
  const { fixedPoints, criticalPoints, attractors, coordinates } = analysis;
  const hasEigenvalues = [...fixedPoints, ...attractors].some(({ eigenvalues }) => eigenvalues);
  const rates = hasEigenvalues ? "eigenvalues" : "multiplier";
  const fixedRows = fixedPoints.map((one) => [placeText(one.point, isSystem), one.type, one.stability, ratesText(one)]);
  const criticalRows = criticalPoints.map((one) => criticalRow(one, isSystem));
  const attractorRows = attractors.map((one, index) => attractorRow(one, index, isSystem));
  return [
    ...operatorLines(coordinates ?? [analysis]),
    section(["fixed point", "type", "stability", rates], fixedRows),
    section(["critical point", "type", "multiplicity", "attractor"], criticalRows),
    section(["attractor", "type", "period", rates, "Lyapunov exponent", "points"], attractorRows),
  ].join("\n\n");
}

const section = (header: string[], rows: string[][]): string =>
  rows.length > 0 ? aligned([header, ...rows]) : `no ${header[0]}`;

function criticalRow(critical: CriticalPoint, isSystem: boolean): string[] {
  const { point, multiplicity, attractor } = critical;
  return [
    placeText(point, isSystem),
    criticalType(critical),
    String(multiplicity ?? ""),
    attractor === null ? "-" : String(attractor),
  ];
}

function criticalType({ free, pole }: CriticalPoint): string {
  if (free) return "free";
  return pole ? "pole" : "root";
}

function attractorRow(attractor: Attractor, index: number, isSystem: boolean): string[] {
  const { type, period, lyapunov, extent } = attractor;
  const exponent = lyapunov?.toFixed(extent ? 3 : 4) ?? "-inf";
  return [String(index), type, String(period ?? ""), ratesText(attractor), exponent, whereText(attractor, isSystem)];
}

function whereText({ points, extent }: Attractor, isSystem: boolean): string {
  if (extent) return `within [${extent.x.map(short).join(", ")}] x [${extent.y.map(short).join(", ")}]`;
  const listed = points.slice(0, SHOWN.points).map((point) => placeText(point, isSystem));
  if (points.length > SHOWN.points) listed.push("...");
  return listed.join(", ");
}

function operatorLines(parts: readonly Analysis[]): string[] {
  return parts.flatMap(({ operator }, k) => {
    if (!operator) return [];
    const name = parts.length > 1 ? `R${k + 1}(x${k + 1})` : "R(z)";
    if (operator.text.length > SHOWN.operator)
      return `${name} has degree ${operator.degree}; --operator text prints it`;
    return `${name} = ${operator.text}\n  has degree ${operator.degree}`;
  });
}
