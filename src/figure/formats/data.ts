import { NO_TIME, type Plane, type Report } from "../../plane/report.ts";
import { kindOf } from "../../scene/kinds.ts";
import { encodeColumnsCsv, encodePixelsCsv } from "./arrays/csv.ts";
import { encodeMat } from "./arrays/mat.ts";
import type { Columns, NamedArray } from "./arrays/named-array.ts";
import { encodeNpz } from "./arrays/npz.ts";

// This file says what goes into a data file. The formats themselves are in arrays/.

/** Whether the plane's table has a value for each pixel, as that of multipliers over a complex parameter does. */
function hasTableByPixel({ report }: Plane): boolean {
  const { shows, varies } = kindOf({ kind: report.kind });
  return shows === "multipliers" && varies === "xy";
}

function arraysOf(plane: Plane): NamedArray[] {
  const { label, iterations, x, y, table = {} } = plane;
  const grid = [y.length, x.length];
  const tabulated = Object.entries(table).map(([name, values]) => ({
    name,
    values,
    shape: hasTableByPixel(plane) ? grid : [values.length],
  }));
  return [
    { name: "label", values: label, shape: grid },
    { name: "iterations", values: iterations, shape: grid },
    { name: "x", values: x, shape: [x.length] },
    { name: "y", values: y, shape: [y.length] },
    ...tabulated,
  ];
}

/** The times and the machine are left out, so that one plane always gives one file. */
const factsOf = ({ scene, report, exact }: Plane): object => ({
  scene,
  report: { ...report, ...portableDevice(report), seconds: NO_TIME },
  exact,
});

/** Native kernels give the same plane as WebAssembly, which every machine has. Which of them ran depends on the clock. */
function portableDevice({ backend }: Report): Partial<Report> {
  return backend === "native" || backend === "wasm" ? { backend: "wasm", device: "CPU" } : {};
}

/** A CSV file holds one table. A diagram gives the one that it is drawn from, and any other plane its pixels. */
function planeCsv(plane: Plane): Generator<Uint8Array> {
  return plane.table && !hasTableByPixel(plane) ? encodeColumnsCsv(plane.table) : encodePixelsCsv(plane);
}

export const DATA_ENCODERS = {
  npz: (plane: Plane) => encodeNpz(arraysOf(plane), factsOf(plane)),
  mat: (plane: Plane) => encodeMat(arraysOf(plane)),
  csv: planeCsv,
};

/** Only an .npz file has room for the `facts`. */
export function encodeColumns(
  columns: Columns,
  facts: object,
  format: keyof typeof DATA_ENCODERS,
): Generator<Uint8Array> {
  if (format === "csv") return encodeColumnsCsv(columns);
  const arrays = Object.entries(columns).map(([name, values]) => ({ name, values, shape: [values.length] }));
  return format === "mat" ? encodeMat(arrays) : encodeNpz(arrays, facts);
}
