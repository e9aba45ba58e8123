import { cellsOfNodes, cloudOf } from "../../fde/pde/space/cloud.ts";
import { interpolation } from "../../fde/pde/space/interpolation.ts";
import { nearest, positionOf } from "../../fde/pde/space/neighbours.ts";
import type { Position } from "../../fde/problem/domain.ts";
import { AXES } from "../../fde/problem/slots.ts";
import type { EquationDomain, EquationField, NamedSolution } from "../../fde/solution.ts";
import { evenly } from "../../fde/solver.ts";
import { brief } from "../../fde/solver-error.ts";
import { InputError } from "../../language/input-error.ts";
import type { Point } from "../../numbers/point.ts";
import { labelOfName as math } from "../../plane/look.ts";
import type { Chart, Series } from "../charts/chart.ts";
import { lineName, logErrorLabel, noErrorsToPlot } from "./labels.ts";

const CURVE_INTERVALS = 400;
/** A map of the error shows so many decades below the largest. */
const DECADES = 4;

type FieldPlot = "solution" | "error" | "history";

/** The part of the domain that a chart shows. */
interface Cut {
  /** The coordinates that are held fixed, by name. */
  readonly fixed: Readonly<Record<string, number>>;
  readonly freeAxes: readonly number[];
}

/** One solution as a chart sees it. */
interface CutField {
  readonly name: string;
  readonly field: EquationField;
  /** What is plotted at one of the times, and at coordinates along the free axes. It is NaN outside the domain. */
  readonly valueAt: (row: number, ...along: number[]) => number;
}

/** Profiles where the slice leaves one axis, and a map where it leaves two, or one and the time. */
export function fieldChart(solutions: readonly NamedSolution[], plot: FieldPlot | "phase"): Chart {
  if (plot === "phase")
    throw new InputError("a partial differential equation has no phase plane; plot its solution", ["plot"]);
  const [first] = solutions;
  const field = first.field as EquationField;
  const cut = cutOf(field, plot);
  const cutFields = solutions.map((solution) => cutThrough(solution, cut, plot));
  const { freeAxes } = cut;
  const { box } = field.domain;
  const { times } = field;

  // A map over two axes has the last time only.
  const hasOneTime = plot !== "history" && (times.length === 1 || freeAxes.length > 1);
  const what = plot === "error" ? logErrorLabel(first.report) : math(first.report.unknowns[0]);
  const label = labelAt(what, hasOneTime ? { ...cut.fixed, t: times[times.length - 1] } : cut.fixed);
  const [across, up] = freeAxes.map((axis) => math(AXES[axis]));

  if (freeAxes.length === 1 && plot !== "history") {
    // An error is known at the nodes, and says little between them.
    const isAtNodes = plot === "error" && box.length === 1;
    const xs = evenly(box[freeAxes[0]], CURVE_INTERVALS);
    const series = cutFields.flatMap((one) => profilesOf(one, isAtNodes ? one.field.nodes[0] : xs, !hasOneTime));
    return { series, whole: [], isSmooth: true, labels: [across, label] };
  }

  if (solutions.length > 1)
    throw new InputError("a map shows one solution; give a slice that leaves one axis, or use panels", ["sweep"]);
  const [shown] = cutFields;
  if (plot === "history") {
    if (times.length === 1) throw new InputError("a history needs several times; add some, or remove them", ["times"]);
    const view = { x: box[freeAxes[0]], y: [times[0], times[times.length - 1]] as const };
    const map = { view, isToScale: false, label, at: historyOf(shown) };
    return { series: [], whole: [], labels: [across, math("t")], map };
  }
  const map = {
    view: { x: box[freeAxes[0]], y: box[freeAxes[1]] },
    isToScale: true,
    label,
    at: (x: number, y: number) => shown.valueAt(times.length - 1, x, y),
    depth: plot === "error" ? DECADES : undefined,
  };
  return { series: [], whole: [], labels: [across, up], map };
}

/** Without a slice, a solid is cut through the middle of its height. */
function cutOf({ domain: { box }, slice }: EquationField, plot: FieldPlot): Cut {
  for (const [name, value] of Object.entries(slice)) {
    const isInBox = box.some(([from, to], axis) => AXES[axis] === name && value >= from && value <= to);
    if (!isInBox) throw new InputError("this is outside the domain; change it", ["slice", name]);
  }
  const isUncutSolid = box.length === 3 && Object.keys(slice).length === 0;
  const fixed = isUncutSolid ? { z: (box[2][0] + box[2][1]) / 2 } : slice;
  const freeAxes = [...box.keys()].filter((axis) => !(AXES[axis] in fixed));
  if (freeAxes.length === 0 || (plot === "history" && freeAxes.length > 1))
    throw new InputError(
      `this plot needs a slice that leaves ${plot === "history" ? "one axis" : "an axis or two"}; change it`,
      ["slice"],
    );
  return { fixed, freeAxes };
}

function cutThrough(solution: NamedSolution, { fixed, freeAxes }: Cut, plot: FieldPlot): CutField {
  const field = solution.field as EquationField;
  const { domain, nodes } = field;
  const rows = plot === "error" ? field.errors : field.values;
  if (!rows) throw noErrorsToPlot();
  const interpolated = interpolation(nodes, rows, domain.level);
  const isInside = insideTest(domain);
  const valueAt = (row: number, ...along: number[]): number => {
    const position = domain.box.map((_, axis) => along[freeAxes.indexOf(axis)] ?? fixed[AXES[axis]]);
    const value = isInside(position) ? interpolated(row, ...position) : Number.NaN;
    return plot === "error" ? Math.log10(Math.abs(value)) : value;
  };
  return { name: solution.name, field, valueAt };
}

function insideTest(domain: EquationDomain): (position: Position) => boolean {
  const { box, level } = domain;
  const isInBox = (position: Position): boolean =>
    box.every(([from, to], axis) => position[axis] >= from && position[axis] <= to);
  if (!domain.nodes) return (position) => isInBox(position) && (!level || level(position) <= 0);

  // Among the user's own nodes, the normal of the nearest one on the boundary decides.
  const { nodes, normals } = cloudOf(domain, cellsOfNodes(domain));
  const boundary = nodes.map((axis) => axis.filter((_, k) => normals[k]));
  const outwards = normals.filter((normal) => normal !== undefined);
  return (position) => {
    if (!isInBox(position)) return false;
    const [node] = nearest(boundary, position, 1);
    const normal = outwards[node];
    const height = positionOf(boundary, node).reduce((sum, part, k) => sum + (position[k] - part) * normal[k], 0);
    return height <= 0;
  };
}

function labelAt(what: string, where: Readonly<Record<string, number>>): string {
  const coordinates = Object.entries(where).map(([name, value]) => `${math(name)} = ${brief(value)}`);
  return coordinates.length > 0 ? `${what} at ${coordinates.join(", ")}` : what;
}

/** A line for each time. */
function profilesOf({ name, field, valueAt }: CutField, xs: Float64Array, namesTimes: boolean): Series[] {
  return field.times.map((time, row) => ({
    name: lineName(namesTimes ? `t = ${brief(time)}` : "", name),
    points: Array.from(xs, (x): Point => [x, valueAt(row, x)]).filter(([, value]) => Number.isFinite(value)),
  }));
}

/** The solution over one axis and the time, linear between the times that are known. */
function historyOf({ field: { times }, valueAt }: CutField): (x: number, time: number) => number {
  const last = times.length - 1;
  // Every row of pixels asks for the same x.
  const columns = new Map<number, number[]>();
  return (x, time) => {
    if (time > times[last]) return Number.NaN;
    const values = columns.get(x) ?? times.map((_, row) => valueAt(row, x));
    columns.set(x, values);
    const row = times.findLastIndex((known, k) => known <= time && k < last);
    return values[row] + ((values[row + 1] - values[row]) * (time - times[row])) / (times[row + 1] - times[row]);
  };
}
