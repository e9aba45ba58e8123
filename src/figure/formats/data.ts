import { Zip, ZipDeflate } from "fflate";
import { NO_TIME, type Plane } from "../../plane/report.ts";
import { bytesOf, concat, utf8 } from "./bytes.ts";

// Typed arrays are written as they lie in memory, which is little-endian wherever WebAssembly SIMD runs.

interface NamedArray {
  readonly name: string;
  readonly values: Int32Array | Float64Array;
  readonly shape: readonly number[];
}

function arraysOf({ label, iterations, x, y, table = {}, report }: Plane): NamedArray[] {
  const shapeOf = ({ length }: Float64Array): number[] =>
    report.kind === "stability" ? [y.length, x.length] : [length];
  return [
    { name: "label", values: label, shape: [y.length, x.length] },
    { name: "iterations", values: iterations, shape: [y.length, x.length] },
    { name: "x", values: x, shape: [x.length] },
    { name: "y", values: y, shape: [y.length] },
    ...Object.entries(table).map(([name, values]) => ({ name, values, shape: shapeOf(values) })),
  ];
}

const PIECE_BYTES = 2 ** 22;
export const NPY_HEADER = 118;

/** A zip of NPY 1.0 files. Beside the arrays is one string: the scene and the report, without its times, as JSON. */
function* npz(arrays: readonly NamedArray[], facts: object): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  const about = JSON.stringify(facts);
  const text = {
    name: ABOUT,
    values: Uint32Array.from(about, (character) => character.codePointAt(0) ?? 0),
    shape: [],
  };
  for (const { name, values, shape } of [...arrays, text]) {
    // A fixed date, so that one plane always gives one file.
    const file = Object.assign(new ZipDeflate(`${name}.npy`, { level: 1 }), { mtime: new Date(2000, 0, 1) });
    zip.add(file);
    const type = name === ABOUT ? `<U${values.length}` : values instanceof Int32Array ? "<i4" : "<f8";
    const header = `${`{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.map((length) => `${length},`).join(" ")}), }`.padEnd(NPY_HEADER - 1)}\n`;
    file.push(concat([[0x93], utf8("NUMPY"), [1, 0, header.length, 0], utf8(header)]));
    const bytes = bytesOf(values);
    for (let at = 0; at === 0 || at < bytes.length; at += PIECE_BYTES) {
      file.push(bytes.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= bytes.length);
      yield* ready.splice(0);
    }
  }
  zip.end();
  yield* ready;
}

export const ABOUT = "about";

const COLUMNS_AT_ONCE = 16;
const MAT = { int8: 1, int32: 5, uint32: 6, double: 9, matrix: 14, doubleClass: 6 };

/** A Level 5 MAT-file. Labels are stored as integers and load as doubles, which is what MATLAB code expects. */
function* mat(arrays: readonly NamedArray[]): Generator<Uint8Array> {
  const words = (...values: number[]): Uint8Array => bytesOf(Uint32Array.from(values));
  const padding = (length: number): Uint8Array => new Uint8Array(-length & 7);
  const element = (type: number, bytes: Uint8Array): Uint8Array =>
    concat([words(type, bytes.length), bytes, padding(bytes.length)]);
  yield concat([utf8("MATLAB 5.0 MAT-file, written by dynplane".padEnd(116)), new Uint8Array(8), [0, 1], utf8("IM")]);
  for (const { name, values, shape } of arrays) {
    const [rows, columns] = shape.length === 2 ? shape : [1, shape[0]];
    const head = concat([
      element(MAT.uint32, words(MAT.doubleClass, 0)),
      element(MAT.int32, words(rows, columns)),
      element(MAT.int8, utf8(name)),
      words(values instanceof Int32Array ? MAT.int32 : MAT.double, values.byteLength),
    ]);
    const tail = padding(values.byteLength);
    yield concat([words(MAT.matrix, head.length + values.byteLength + tail.length), head]);
    if (rows === 1) yield bytesOf(values);
    for (let first = 0; rows > 1 && first < columns; first += COLUMNS_AT_ONCE) {
      const count = Math.min(COLUMNS_AT_ONCE, columns - first);
      const block = values.slice(0, rows * count);
      for (let i = 0; i < rows; i++)
        for (let j = 0; j < count; j++) block[j * rows + i] = values[i * columns + first + j];
      yield bytesOf(block);
    }
    yield tail;
  }
}

/** One line a pixel, x changing fastest. Of a diagram whose table is not by pixel, that table. */
function* csv({ label, iterations, x, y, exact, table, report }: Plane): Generator<Uint8Array> {
  if (table && report.kind !== "stability") return yield* tableCsv(table);
  const modulus = table?.modulus;
  yield utf8(`x,y,label,iterations${modulus ? ",modulus" : ""}\n`);
  const columns = exact?.x ?? Array.from(x, String);
  for (let i = 0; i < y.length; i++) {
    const [ordinate, row] = [exact?.y[i] ?? String(y[i]), i * x.length];
    const lineOf = (abscissa: string, j: number): string =>
      `${abscissa},${ordinate},${label[row + j]},${iterations[row + j]}${modulus ? `,${modulus[row + j]}` : ""}\n`;
    yield utf8(columns.map(lineOf).join(""));
  }
}

const LINES_AT_ONCE = 4096;

function* tableCsv(table: NonNullable<Plane["table"]>): Generator<Uint8Array> {
  const columns = Object.values(table);
  yield utf8(`${Object.keys(table).join()}\n`);
  for (let at = 0; at < columns[0].length; at += LINES_AT_ONCE) {
    const length = Math.min(LINES_AT_ONCE, columns[0].length - at);
    yield utf8(Array.from({ length }, (_, k) => `${columns.map((column) => column[at + k]).join()}\n`).join(""));
  }
}

export const DATA_ENCODERS = {
  npz: (plane: Plane) =>
    npz(arraysOf(plane), { scene: plane.scene, report: { ...plane.report, seconds: NO_TIME }, exact: plane.exact }),
  mat: (plane: Plane) => mat(arraysOf(plane)),
  csv,
};

/** Of columns of equal length. Only an .npz file has room for the facts. */
export function encodeColumns(
  columns: NonNullable<Plane["table"]>,
  facts: object,
  format: keyof typeof DATA_ENCODERS,
): Generator<Uint8Array> {
  const arrays = Object.entries(columns).map(([name, values]) => ({ name, values, shape: [values.length] }));
  return format === "csv" ? tableCsv(columns) : format === "mat" ? mat(arrays) : npz(arrays, facts);
}
