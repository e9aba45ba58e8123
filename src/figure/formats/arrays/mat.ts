import { bytesOf, concat, littleEndian16, littleEndian32, paddingTo, utf8 } from "../bytes.ts";
import type { NamedArray } from "./named-array.ts";

// A Level 5 MAT-file, as MathWorks' manual "MAT-File Format" specifies it. The constants have the manual's names.

const miINT8 = 1;
const miINT32 = 5;
const miUINT32 = 6;
const miDOUBLE = 9;
const miMATRIX = 14;
const mxDOUBLE_CLASS = 6;

const DESCRIPTION_BYTES = 116;
const VERSION = 0x0100;
/** Every element starts at a multiple of so many bytes. */
const ALIGNMENT = 8;

/** A matrix is transposed in blocks of so many columns, so that it is not in memory twice. */
const COLUMNS_AT_ONCE = 16;

export function* encodeMat(arrays: readonly NamedArray[]): Generator<Uint8Array> {
  const description = utf8("MATLAB 5.0 MAT-file, written by dynplane".padEnd(DESCRIPTION_BYTES));
  const noSubsystemOffset = new Uint8Array(8);
  const littleEndianMark = utf8("IM");
  yield concat([description, noSubsystemOffset, littleEndian16(VERSION), littleEndianMark]);
  for (const array of arrays) yield* matrix(array);
}

/** Labels are stored as integers and load as doubles, which is what MATLAB code expects. A list becomes a row. */
function* matrix({ name, values, shape }: NamedArray): Generator<Uint8Array> {
  const [rows, columns] = shape.length === 2 ? shape : [1, shape[0]];
  const head = concat([
    element(miUINT32, littleEndian32(mxDOUBLE_CLASS, 0)),
    element(miINT32, littleEndian32(rows, columns)),
    element(miINT8, utf8(name)),
    tag(values instanceof Int32Array ? miINT32 : miDOUBLE, values.byteLength),
  ]);
  const padding = paddingTo(ALIGNMENT, values.byteLength);
  yield concat([tag(miMATRIX, head.length + values.byteLength + padding.length), head]);
  if (rows === 1) yield bytesOf(values);
  else yield* columnMajor(values, rows, columns);
  yield padding;
}

function* columnMajor(values: NamedArray["values"], rows: number, columns: number): Generator<Uint8Array> {
  for (let first = 0; first < columns; first += COLUMNS_AT_ONCE) {
    const count = Math.min(COLUMNS_AT_ONCE, columns - first);
    // The slice is only a new array of the same type. All of it is overwritten.
    const block = values.slice(0, rows * count);
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < count; j++) block[j * rows + i] = values[i * columns + first + j];
    }
    yield bytesOf(block);
  }
}

const tag = (type: number, length: number): Uint8Array => littleEndian32(type, length);

const element = (type: number, bytes: Uint8Array): Uint8Array =>
  concat([tag(type, bytes.length), bytes, paddingTo(ALIGNMENT, bytes.length)]);
