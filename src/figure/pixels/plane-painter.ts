import type { PackedFates } from "../../kernel/backends/engine.ts";
import { Brush, type Inks } from "./inks.ts";
import type { NextRow } from "./rows.ts";

/** What takes a row as runs of one colour, from the left. */
interface RunSink {
  add(color: number, pixels: number): void;
}

const viewOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): DataView =>
  new DataView(buffer, byteOffset, byteLength);

/** Colours a plane's rows from the top. The pieces come from the top down, and within a piece the rows ascend. */
export class PlanePainter {
  private readonly pieces: readonly PackedFates[];
  private readonly width: number;
  private readonly brush: Brush;
  private piece = -1;
  /** Where the row that was last painted begins in its piece. */
  private first = 0;

  constructor(pieces: readonly PackedFates[], width: number, inks: Inks) {
    this.pieces = pieces;
    this.width = width;
    this.brush = new Brush(inks);
  }

  paintRow(sink: RunSink): void {
    if (this.first === 0) {
      this.piece++;
      this.first = this.pieces[this.piece].label.length;
    }
    const end = this.first;
    this.first -= this.width;
    const fates = this.pieces[this.piece];
    const areBytes = fates.label.BYTES_PER_ELEMENT === 1 && fates.iterations.BYTES_PER_ELEMENT === 1;
    if (areBytes) this.paintBytes(viewOf(fates.label), viewOf(fates.iterations), end, sink);
    else this.paintAny(fates, end, sink);
  }

  private paintAny({ label, iterations }: PackedFates, end: number, sink: RunSink): void {
    for (let at = this.first; at < end; ) {
      const start = at;
      const current = label[at];
      const count = iterations[at];
      do at++;
      while (at < end && iterations[at] === count && label[at] === current);
      sink.add(this.brush.colorOf(current, count), at - start);
    }
  }

  /** Neighbours mostly have the same fate, and two words tell that of four pixels at once. */
  private paintBytes(labels: DataView, counts: DataView, end: number, sink: RunSink): void {
    for (let at = this.first; at < end; ) {
      const start = at;
      const label = labels.getUint8(at);
      const count = counts.getUint8(at);
      const fourLabels = Math.imul(label, 0x01010101);
      const fourCounts = Math.imul(count, 0x01010101);
      at++;
      while (at + 4 <= end && counts.getInt32(at, true) === fourCounts && labels.getInt32(at, true) === fourLabels)
        at += 4;
      while (at < end && counts.getUint8(at) === count && labels.getUint8(at) === label) at++;
      sink.add(this.brush.colorOf(labels.getInt8(start), count), at - start);
    }
  }
}

/** A run of so many pixels is worth a call of `fill`. */
const LONG_RUN = 32;

class PixelRow implements RunSink {
  readonly pixels: Int32Array;
  filled = 0;

  constructor(width: number) {
    this.pixels = new Int32Array(width);
  }

  add(color: number, count: number): void {
    const { pixels, filled } = this;
    if (count >= LONG_RUN) pixels.fill(color, filled, filled + count);
    else for (let j = filled; j < filled + count; j++) pixels[j] = color;
    this.filled += count;
  }
}

export function paintedRows(pieces: readonly PackedFates[], width: number, inks: Inks): NextRow {
  const painter = new PlanePainter(pieces, width, inks);
  const row = new PixelRow(width);
  return () => {
    row.filled = 0;
    painter.paintRow(row);
    return row.pixels;
  };
}
