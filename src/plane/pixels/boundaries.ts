import type { Labels } from "../../kernel/backends/engine.ts";
import type { BoundaryMeasures } from "../report.ts";

/** Boxes of one size, of which one row is being marked. */
interface Level {
  readonly size: number;
  readonly marks: Uint8Array;
  count: number;
}

/** The largest boxes fit this many times across the plane. Fewer would nearly all be on the boundary. */
const LEAST_BOXES = 16;

/**
 * Measures the boundaries between labels from rows that arrive top first, and keeps only a few of them. The entropies
 * are those of Daza et al., Scientific Reports 6, 31416 (2016), over disjoint boxes from the lower left corner.
 */
export class BoundaryMeter {
  private readonly width: number;
  private readonly height: number;
  private readonly boxSize: number;
  private readonly levels: Level[] = [];
  /** Which entropy boxes of the current row a boundary touches. Only those can be mixed. */
  private readonly touched: Uint8Array;
  private recent: Labels[] = [];
  private remaining: number;
  private entropy = 0;
  private mixed = 0;

  constructor(width: number, height: number, boxSize: number) {
    this.width = width;
    this.height = height;
    this.boxSize = boxSize;
    this.remaining = height;
    this.touched = new Uint8Array(Math.floor(width / boxSize));
    const largest = Math.max(4, Math.min(width, height) / LEAST_BOXES);
    for (let size = 2; size <= largest; size *= 2)
      this.levels.push({ size, marks: new Uint8Array(Math.ceil(width / size)), count: 0 });
  }

  /** A band with its rows ascending, just below the band before. */
  addRows(label: Labels): this {
    for (let end = label.length; end > 0; end -= this.width) this.addRow(label.subarray(end - this.width, end));
    return this;
  }

  measures(): BoundaryMeasures {
    const boxes = this.touched.length * Math.floor(this.height / this.boxSize);
    const hasDimension = this.levels[0].count > 0 && Math.min(this.width, this.height) >= LEAST_BOXES;
    const boxDimension = hasDimension
      ? slope(this.levels.map(({ size, count }) => [-Math.log(size), Math.log(count)]))
      : null;
    return {
      basinEntropy: boxes > 0 ? this.entropy / boxes : null,
      boundaryEntropy: this.mixed > 0 ? this.entropy / this.mixed : null,
      boxDimension,
      uncertaintyExponent: boxDimension === null ? null : 2 - boxDimension,
    };
  }

  private addRow(row: Labels): void {
    const { touched, boxSize } = this;
    this.remaining--;
    const index = this.remaining;
    markBoundary(row, this.recent[0] ?? row, this.levels[0].marks, touched, boxSize);
    this.recent = [row, ...this.recent.slice(0, boxSize - 1)];
    if (index % boxSize === 0) {
      if (this.recent.length === boxSize)
        for (let box = touched.indexOf(1); box >= 0; box = touched.indexOf(1, box + 1)) this.addEntropy(box);
      touched.fill(0);
    }
    for (const [k, level] of this.levels.entries())
      if (index % level.size === 0) this.closeRow(level, this.levels[k + 1], index);
  }

  /** A box that the plane's edge cuts counts for the part that is inside. */
  private closeRow(level: Level, coarser: Level | undefined, index: number): void {
    const { size, marks } = level;
    for (let box = marks.indexOf(1); box >= 0; box = marks.indexOf(1, box + 1)) {
      level.count += Math.min(1, this.width / size - box) * Math.min(1, (this.height - index) / size);
      if (coarser) coarser.marks[box >> 1] = 1;
    }
    marks.fill(0);
  }

  /** Adds the entropy of one box, which is the sum of -p ln p over the shares p of its labels. */
  private addEntropy(box: number): void {
    const labels: number[] = [];
    const counts: number[] = [];
    for (const row of this.recent) {
      for (let j = box * this.boxSize; j < (box + 1) * this.boxSize; j++) {
        const known = labels.indexOf(row[j]);
        if (known >= 0) counts[known]++;
        else {
          labels.push(row[j]);
          counts.push(1);
        }
      }
    }
    if (labels.length > 1) this.mixed++;
    for (const count of counts) this.entropy -= (count / this.boxSize ** 2) * Math.log(count / this.boxSize ** 2);
  }
}

/** A sample is on the boundary if its right or upper neighbour differs, which also sees one between two boxes. */
function markBoundary(row: Labels, above: Labels, marks: Uint8Array, touched: Uint8Array, boxSize: number): void {
  const last = row.length - 1;
  for (let j = 0; j <= last; j++) {
    const label = row[j];
    while (j < last && above[j] === label && row[j + 1] === label) j++;
    if (j === last && above[j] === label) return;
    marks[j >> 1] = 1;
    touched[(j / boxSize) | 0] = 1;
  }
}

/** The slope of the least-squares line. */
function slope(points: readonly number[][]): number {
  const mean = (of: (point: number[]) => number): number =>
    points.reduce((sum, point) => sum + of(point), 0) / points.length;
  const x = mean(([u]) => u);
  const y = mean(([, v]) => v);
  return mean(([u, v]) => (u - x) * (v - y)) / mean(([u]) => (u - x) ** 2);
}
