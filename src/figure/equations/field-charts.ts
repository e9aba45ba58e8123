import { cellsOfNodes, cloudOf } from "../../fde/pde/space/cloud.ts";
import { interpolation } from "../../fde/pde/space/interpolation.ts";
import { nearest, positionOf } from "../../fde/pde/space/neighbours.ts";
import type { Position } from "../../fde/problem/domain.ts";
import { AXES } from "../../fde/problem/slots.ts";
import type { Field, NamedSolution } from "../../fde/solution.ts";
import { evenly } from "../../fde/solver.ts";
import { brief } from "../../fde/solver-error.ts";
import { InputError } from "../../language/input-error.ts";
import type { Point } from "../../numbers/point.ts";
import type { Chart } from "../charts/chart.ts";
import { labelOfName as math } from "../planes/looks.ts";

const CURVE_POINTS = 400;
/** Of an error, below its largest. */
const DECADES = 4;

/** Among the user's own nodes, the normals of the nearest on the boundary decide. */
function insideTest({ domain }: Field): (position: Position) => boolean {
  const { box, level, nodes: own } = domain;
  const inBox = (position: Position): boolean =>
    box.every(([from, to], axis) => position[axis] >= from && position[axis] <= to);
  if (!own) return (position) => inBox(position) && (!level || level(position) <= 0);
  const { nodes, normals } = cloudOf(domain, cellsOfNodes(domain));
  const [edge, outward] = [
    nodes.map((axis) => axis.filter((_, k) => normals[k])),
    normals.filter((normal) => normal !== undefined),
  ];
  return (position) => {
    const [node] = nearest(edge, position, 1);
    return (
      inBox(position) &&
      positionOf(edge, node).reduce((sum, part, axis) => sum + (position[axis] - part) * outward[node][axis], 0) <= 0
    );
  };
}

/** Profiles where the slice leaves one axis, and a map where it leaves two, or one and the time. */
export function fieldChart(
  solutions: readonly NamedSolution[],
  plot: "solution" | "error" | "phase" | "history",
): Chart {
  if (plot === "phase")
    throw new InputError("a partial differential equation has no phase plane; plot its solution", ["plot"]);
  const { report } = solutions[0];
  const {
    domain: { box },
    times,
    slice: given,
  } = solutions[0].field as Field;
  const stray = Object.keys(given).find(
    (name) => !box.some(([from, to], axis) => AXES[axis] === name && given[name] >= from && given[name] <= to),
  );
  if (stray) throw new InputError("this is outside the domain; change it", ["slice", stray]);
  const slice = box.length === 3 && Object.keys(given).length === 0 ? { z: (box[2][0] + box[2][1]) / 2 } : given;
  const free = [...box.keys()].filter((axis) => !(AXES[axis] in slice));
  if (free.length === 0 || (plot === "history" && free.length > 1))
    throw new InputError(
      `this plot needs a slice that leaves ${plot === "history" ? "one axis" : "an axis or two"}; change it`,
      ["slice"],
    );

  const readers = solutions.map((solution) => {
    const field = solution.field as Field;
    const rows = plot === "error" ? field.errors : field.values;
    if (!rows)
      throw new InputError("a plot of the error needs exact or the estimate; remove estimate: false", ["plot"]);
    const [at, isInside] = [interpolation(field.nodes, rows, field.domain.level), insideTest(field)];
    return (row: number, ...along: number[]): number => {
      const position = box.map((_, axis) => along[free.indexOf(axis)] ?? slice[AXES[axis] as "z"]);
      const value = isInside(position) ? at(row, ...position) : Number.NaN;
      return plot === "error" ? Math.log10(Math.abs(value)) : value;
    };
  });
  const last = times.length - 1;
  const hasOneTime = plot !== "history" && (last === 0 || free.length > 1);
  const where = Object.entries({ ...slice, ...(hasOneTime && { t: times[last] }) }).map(
    ([name, value]) => `${math(name)} = ${brief(value)}`,
  );
  const what =
    plot === "error" ? `log$_{10}$ |${report.error ? "error" : "estimated error"}|` : math(report.unknowns[0]);
  const label = where.length > 0 ? `${what} at ${where.join(", ")}` : what;
  const [across, up] = free.map((axis) => math(AXES[axis]));

  if (free.length === 1 && plot !== "history") {
    const series = solutions.flatMap(({ name, field }, k) =>
      (field as Field).times.map((time, row) => ({
        name: [hasOneTime ? "" : `t = ${brief(time)}`, name].filter(Boolean).join(", "),
        // An error is known at the nodes, and says little between them.
        points: [
          ...(plot === "error" && box.length === 1 ? (field as Field).nodes[0] : evenly(box[free[0]], CURVE_POINTS)),
        ]
          .map((x): Point => [x, readers[k](row, x)])
          .filter(([, value]) => Number.isFinite(value)),
      })),
    );
    return { series, whole: [], isSmooth: true, labels: [across, label] };
  }
  if (solutions.length > 1)
    throw new InputError("a map shows one solution; give a slice that leaves one axis, or use panels", ["sweep"]);
  const [read] = readers;
  if (plot !== "history") {
    const map = {
      view: { x: box[free[0]], y: box[free[1]] },
      isToScale: true,
      label,
      at: (x: number, y: number) => read(last, x, y),
    };
    return {
      series: [],
      whole: [],
      labels: [across, up],
      map: { ...map, depth: plot === "error" ? DECADES : undefined },
    };
  }
  if (last === 0) throw new InputError("a history needs several times; add some, or remove them", ["times"]);
  const columns = new Map<number, number[]>();
  const at = (x: number, time: number): number => {
    const values = columns.get(x) ?? times.map((_, row) => read(row, x));
    columns.set(x, values);
    const row = times.findLastIndex((one, k) => one <= time && k < last);
    return time > times[last]
      ? Number.NaN
      : values[row] + ((values[row + 1] - values[row]) * (time - times[row])) / (times[row + 1] - times[row]);
  };
  return {
    series: [],
    whole: [],
    labels: [across, math("t")],
    map: { view: { x: box[free[0]], y: [times[0], times[last]] }, isToScale: false, label, at },
  };
}
