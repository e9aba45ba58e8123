// Colours a plane's rows from the top. Its pieces come from the top down, and within a piece the rows ascend.

import type { PackedFates } from "../../kernel/backends/engine.ts";
import type { RowOfRuns } from "../formats/deflate/runs.ts";
import { Brush, type Inks } from "./inks.ts";
import type { NextRow } from "./rows.ts";

/** The function gives the next row, which is good until the next call. */
export function paintedRuns(pieces: readonly PackedFates[], width: number, inks: Inks): () => RowOfRuns {
  const brush = new Brush(inks);
  const row = { colors: new Int32Array(width), ends: new Int32Array(width), count: 0 };
  let piece = -1;
  let first = 0;
  return () => {
    if (first === 0) {
      piece++;
      first = pieces[piece].label.length;
    }
    first -= width;
    const fates = pieces[piece];
    const { label, iterations } = fates;
    const areBytes = label.BYTES_PER_ELEMENT === 1 && iterations.BYTES_PER_ELEMENT === 1;
    row.count = areBytes
      ? findRunsInBytes(viewFrom(label, first), viewFrom(iterations, first), row.ends)
      : findRuns(fates, first, row.ends);
    brush.colorRuns(fates, first, row);
    return row;
  };
}

const viewFrom = ({ buffer, byteOffset }: ArrayBufferView, first: number): DataView =>
  new DataView(buffer, byteOffset + first);

/** Writes where each run of one fate ends, in a row as long as `ends`, and returns how many there are. */
function findRuns({ label, iterations }: PackedFates, first: number, ends: Int32Array): number {
  const width = ends.length;
  let count = 0;
  for (let j = 1, at = first + 1; j < width; j++, at++)
    if (iterations[at] !== iterations[at - 1] || label[at] !== label[at - 1]) ends[count++] = j;
  ends[count] = width;
  return count + 1;
}

/** The same where a fate is two bytes. Words that are one byte apart compare four pixels with their neighbours at once. */
function findRunsInBytes(labels: DataView, counts: DataView, ends: Int32Array): number {
  const width = ends.length;
  let count = 0;
  let j = 1;
  for (; j + 4 <= width; j += 4) {
    const ofCounts = counts.getInt32(j, true) ^ counts.getInt32(j - 1, true);
    const ofLabels = labels.getInt32(j, true) ^ labels.getInt32(j - 1, true);
    for (let changes = ofCounts | ofLabels, k = j; changes !== 0; changes = (changes >> 8) & 0xffffff, k++)
      if ((changes & 0xff) !== 0) ends[count++] = k;
  }
  for (; j < width; j++)
    if (counts.getUint8(j) !== counts.getUint8(j - 1) || labels.getUint8(j) !== labels.getUint8(j - 1))
      ends[count++] = j;
  ends[count] = width;
  return count + 1;
}

export function paintedRows(pieces: readonly PackedFates[], width: number, inks: Inks): NextRow {
  const nextRuns = paintedRuns(pieces, width, inks);
  const row = new Int32Array(width);
  return () => {
    fillRuns(nextRuns(), row);
    return row;
  };
}

/** A run of so many pixels is worth a call of `fill`. */
const LONG_RUN = 32;

function fillRuns({ colors, ends, count }: RowOfRuns, row: Int32Array): void {
  for (let run = 0, start = 0; run < count; start = ends[run], run++) {
    if (ends[run] - start >= LONG_RUN) row.fill(colors[run], start, ends[run]);
    else for (let j = start; j < ends[run]; j++) row[j] = colors[run];
  }
}
