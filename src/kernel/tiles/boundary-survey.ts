// The pass over a plane's labels that finds the boundaries between them. It counts, and leaves the logarithms to its
// caller, so that the measures do not depend on how the rows were shared out.

import type { Labels } from "../backends/engine.ts";

/** A survey counts the boxes with these sides. It takes rows in multiples of the next, whose boxes it only marks. */
export const SURVEYED_SIDES = [2, 4, 8];
export const MARKED_SIDE = 16;

export interface BoxGrid {
  readonly width: number;
  readonly height: number;
  /** The side of the boxes whose labels are counted, which are disjoint and begin at the lower left corner. */
  readonly boxSize: number;
}

export interface Survey {
  /** For each of the sides, how many boxes the boundary touches. */
  readonly counts: number[];
  /** Which of the larger boxes it touches, row by row from the top. */
  readonly marks: Uint8Array;
  /** How many boxes have two labels or more, and how many samples each of their labels has, box by box from the top. */
  readonly mixed: number;
  readonly samples: Uint16Array;
}

/** Counts the boxes that a boundary touches, for sides that double. It holds one row of the boxes of each side. */
export class BoxCounter {
  readonly counts: number[];
  /** The marks of each side, and then those of the side beyond. The caller sets the first and clears the last. */
  readonly marks: Uint8Array[];
  private readonly grid: BoxGrid;
  private readonly sides: readonly number[];

  constructor(grid: BoxGrid, sides: readonly number[]) {
    this.grid = grid;
    this.sides = sides;
    this.counts = sides.map(() => 0);
    this.marks = [...sides, 2 * sides[sides.length - 1]].map((side) => new Uint8Array(Math.ceil(grid.width / side)));
  }

  /** Counts the rows of boxes that stand on this row of samples. A box that the edge cuts counts for its part inside. */
  closeAt(row: number): void {
    const { width, height } = this.grid;
    for (let level = 0; level < this.sides.length && row % this.sides[level] === 0; level++) {
      const side = this.sides[level];
      const marks = this.marks[level];
      const coarser = this.marks[level + 1];
      // The parts are fractions with a power of 2 below, so their sum is exact in any order.
      let boxes = 0;
      for (let box = marks.indexOf(1); box >= 0; box = marks.indexOf(1, box + 1)) {
        boxes += Math.min(1, width / side - box);
        coarser[box >> 1] = 1;
      }
      this.counts[level] += boxes * Math.min(1, (height - row) / side);
      marks.fill(0);
    }
  }
}

/** A survey of the rows below `high` also reads those below this: the next one, and the rest of its highest boxes. */
export const surveyReach = ({ height, boxSize }: BoxGrid, high: number): number =>
  Math.min(height, Math.max(high + 1, boxSize * Math.ceil(high / boxSize)));

/** Surveys the rows from `low` up to `high`. The pieces go from its reach down to `low`, each with its rows ascending. */
export function surveyBoundaries(pieces: readonly Labels[], grid: BoxGrid, low: number, high: number): Survey {
  const { width, height, boxSize } = grid;
  const rows = rowsFromTop(pieces, width);
  const counter = new BoxCounter(grid, SURVEYED_SIDES);
  const [finest] = counter.marks;
  const beyond = counter.marks[SURVEYED_SIDES.length];
  const marks = new Uint8Array(beyond.length * Math.ceil((high - low) / MARKED_SIDE));
  const mixtures = new Mixtures(boxSize);
  // Only the boxes that a boundary touches can be mixed.
  const touched = new Uint8Array(Math.floor(width / boxSize));
  let marked = 0;
  for (const [k, row] of rows.entries()) {
    const index = low + rows.length - 1 - k;
    markBoundary(row, rows[Math.max(0, k - 1)], finest, touched, boxSize);
    if (index % boxSize === 0) {
      if (index < high && index + boxSize <= height) mixtures.addRow(rows.slice(k + 1 - boxSize, k + 1), touched);
      touched.fill(0);
    }
    if (index >= high) {
      finest.fill(0);
      continue;
    }
    counter.closeAt(index);
    if (index % MARKED_SIDE !== 0) continue;
    marks.set(beyond, marked);
    marked += beyond.length;
    beyond.fill(0);
  }
  return { counts: counter.counts, marks, mixed: mixtures.count, samples: new Uint16Array(mixtures.samples) };
}

function rowsFromTop(pieces: readonly Labels[], width: number): Labels[] {
  const rows: Labels[] = [];
  for (const piece of pieces)
    for (let end = piece.length; end > 0; end -= width) rows.push(piece.subarray(end - width, end));
  return rows;
}

const viewOf = ({ buffer, byteOffset, byteLength }: Labels): DataView => new DataView(buffer, byteOffset, byteLength);

/** A sample is on the boundary if its right or upper neighbour differs, which also sees one between two boxes. */
function markBoundary(row: Labels, above: Labels, marks: Uint8Array, touched: Uint8Array, boxSize: number): void {
  const last = row.length - 1;
  const own = viewOf(row);
  const upper = viewOf(above);
  const bytes = row.BYTES_PER_ELEMENT;
  const perWord = 4 / bytes;
  for (let j = 0; j <= last; ) {
    // Most samples are inside a basin, and a word tells that of up to four at once.
    for (; j + perWord <= last; j += perWord) {
      const word = own.getInt32(j * bytes, true);
      if (word !== upper.getInt32(j * bytes, true) || word !== own.getInt32((j + 1) * bytes, true)) break;
    }
    for (const end = Math.min(j + perWord, last + 1); j < end; j++) {
      if (above[j] === row[j] && (j === last || row[j + 1] === row[j])) continue;
      marks[j >> 1] = 1;
      touched[(j / boxSize) | 0] = 1;
    }
  }
}

/** The boxes with two labels or more. */
class Mixtures {
  count = 0;
  /** How many samples each label has, in the order in which the labels turn up from the lower left. */
  readonly samples: number[] = [];
  private readonly boxSize: number;
  private readonly labels: Int32Array;
  private readonly tallies: Int32Array;

  constructor(boxSize: number) {
    this.boxSize = boxSize;
    this.labels = new Int32Array(boxSize ** 2);
    this.tallies = new Int32Array(boxSize ** 2);
  }

  /** The rows of samples come from the top. */
  addRow(rows: readonly Labels[], touched: Uint8Array): void {
    for (let box = touched.indexOf(1); box >= 0; box = touched.indexOf(1, box + 1)) this.addBox(rows, box);
  }

  private addBox(rows: readonly Labels[], box: number): void {
    const { boxSize, labels, tallies } = this;
    let found = 0;
    for (let i = boxSize - 1; i >= 0; i--) {
      const row = rows[i];
      for (let j = box * boxSize; j < (box + 1) * boxSize; j++) {
        let known = 0;
        while (known < found && labels[known] !== row[j]) known++;
        if (known === found) {
          labels[found] = row[j];
          tallies[found++] = 0;
        }
        tallies[known]++;
      }
    }
    if (found < 2) return;
    this.count++;
    for (let k = 0; k < found; k++) this.samples.push(tallies[k]);
  }
}
