import type { Analysis, Linearisation, Place } from "../analysis/analysis.ts";
import { aligned } from "../figure/formats/table.ts";
import type { Point } from "../numbers/point.ts";
import { short } from "./text.ts";

/** A longer operator or cycle would push the rest off the screen. */
const SHOWN = { operator: 600, points: 12 };

function complexText([re, im]: Point): string {
  if (im === 0 || re === 0) return im === 0 ? `${short(re)}` : `${short(im)}i`;
  return `${short(re)} ${im < 0 ? "-" : "+"} ${short(Math.abs(im))}i`;
}

const ratesOf = ({ multiplier, eigenvalues }: Linearisation): string =>
  (eigenvalues ?? (multiplier ? [multiplier] : [])).map(complexText).join(", ");

export function describeAnalysis(analysis: Analysis, isSystem: boolean): string {
  const { fixedPoints, criticalPoints, attractors, coordinates } = analysis;
  const placeText = (place: Place): string =>
    place === "infinity" ? place : isSystem ? `(${place.map(short).join(", ")})` : complexText(place);
  const rates = [...fixedPoints, ...attractors].some(({ eigenvalues }) => eigenvalues) ? "eigenvalues" : "multiplier";
  const section = (header: string[], rows: string[][]): string =>
    rows.length > 0 ? aligned([header, ...rows]) : `no ${header[0]}`;

  const fixed = fixedPoints.map((one) => [placeText(one.point), one.type, one.stability, ratesOf(one)]);
  const critical = criticalPoints.map(({ point, free, pole, multiplicity, attractor }) => [
    placeText(point),
    free ? "free" : pole ? "pole" : "root",
    String(multiplicity ?? ""),
    attractor === null ? "-" : String(attractor),
  ]);
  const attracting = attractors.map(({ type, points, period, lyapunov, extent, ...linearisation }, index) => {
    const listed =
      points.slice(0, SHOWN.points).map(placeText).join(", ") + (points.length > SHOWN.points ? ", ..." : "");
    const where = extent ? `within [${extent.x.map(short).join(", ")}] x [${extent.y.map(short).join(", ")}]` : listed;
    return [
      String(index),
      type,
      String(period ?? ""),
      ratesOf(linearisation),
      lyapunov?.toFixed(extent ? 3 : 4) ?? "-inf",
      where,
    ];
  });
  return [
    ...operatorLines(coordinates ?? [analysis]),
    section(["fixed point", "type", "stability", rates], fixed),
    section(["critical point", "type", "multiplicity", "attractor"], critical),
    section(["attractor", "type", "period", rates, "Lyapunov exponent", "points"], attracting),
  ].join("\n\n");
}

function operatorLines(parts: readonly Analysis[]): string[] {
  return parts.flatMap(({ operator }, k) => {
    if (!operator) return [];
    const name = parts.length > 1 ? `R${k + 1}(x${k + 1})` : "R(z)";
    const isShort = operator.text.length <= SHOWN.operator;
    return `${name}${isShort ? ` = ${operator.text}\n ` : ""} has degree ${operator.degree}${isShort ? "" : "; --operator text prints it"}`;
  });
}
