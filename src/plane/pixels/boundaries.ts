import type { CpuThreads } from "../../kernel/backends/cpu/threads.ts";
import type { Labels } from "../../kernel/backends/engine.ts";
import {
  BoxCounter,
  type BoxGrid,
  MARKED_SIDE,
  SURVEYED_SIDES,
  type Survey,
  surveyBoundaries,
  surveyReach,
} from "../../kernel/tiles/boundary-survey.ts";
import { CHORE_PIXELS } from "../../kernel/tiles/chores.ts";
import type { BoundaryMeasures } from "../report.ts";

/** The largest boxes fit this many times across the plane. Fewer would nearly all be on the boundary. */
const LEAST_BOXES = 16;

/** The rows from `low` up to `high`, whose survey reads those up to `reach`. */
export interface Stripe {
  readonly low: number;
  readonly high: number;
  readonly reach: number;
}

/** The plane's rows, from the top down, in stripes that can be surveyed side by side. */
export function stripesOf(grid: BoxGrid): Stripe[] {
  const rows = MARKED_SIDE * Math.ceil(Math.max(CHORE_PIXELS / grid.width, grid.boxSize) / MARKED_SIDE);
  const stripes: Stripe[] = [];
  for (let low = 0; low < grid.height; low += rows) {
    const high = Math.min(grid.height, low + rows);
    stripes.push({ low, high, reach: surveyReach(grid, high) });
  }
  return stripes.reverse();
}

/**
 * Measures the boundaries between labels from the surveys of a plane's stripes. The entropies are those of Daza et al.,
 * Scientific Reports 6, 31416 (2016), over disjoint boxes from the lower left corner.
 */
export class BoundaryMeter {
  private readonly grid: BoxGrid;
  /** The sides of the boxes from which the dimension is fitted. */
  private readonly sides: number[] = [];
  private readonly smallCounts = SURVEYED_SIDES.map(() => 0);
  private readonly large: BoxCounter;
  /** The term p ln p, by the number of samples that a label has in a box. */
  private readonly terms: Float64Array;
  private entropy = 0;
  private mixed = 0;

  constructor(grid: BoxGrid) {
    this.grid = grid;
    const largest = Math.max(4, Math.min(grid.width, grid.height) / LEAST_BOXES);
    for (let side = 2; side <= largest; side *= 2) this.sides.push(side);
    this.large = new BoxCounter(grid, [MARKED_SIDE, ...this.sides.filter((side) => side > MARKED_SIDE)]);
    const area = grid.boxSize ** 2;
    this.terms = Float64Array.from({ length: area }, (_, samples) => (samples / area) * Math.log(samples / area));
  }

  /** The stripes have to come from the top down, since the order of a sum decides its last digits. */
  add({ low }: Stripe, { counts, marks, mixed, samples }: Survey): void {
    for (const [level, count] of counts.entries()) this.smallCounts[level] += count;
    const [row] = this.large.marks;
    const rows = marks.length / row.length;
    for (let k = 0; k < rows; k++) {
      row.set(marks.subarray(k * row.length, (k + 1) * row.length));
      this.large.closeAt(low + (rows - 1 - k) * MARKED_SIDE);
    }
    // The entropy of a box is the sum of -p ln p over the shares p of its labels.
    let { entropy } = this;
    for (let k = 0; k < samples.length; k++) entropy -= this.terms[samples[k]];
    this.entropy = entropy;
    this.mixed += mixed;
  }

  measures(): BoundaryMeasures {
    const { width, height, boxSize } = this.grid;
    const boxes = Math.floor(width / boxSize) * Math.floor(height / boxSize);
    const counts = [...this.smallCounts, ...this.large.counts];
    const hasDimension = counts[0] > 0 && Math.min(width, height) >= LEAST_BOXES;
    const boxDimension = hasDimension
      ? slope(this.sides.map((side, level) => [-Math.log(side), Math.log(counts[level])]))
      : null;
    return {
      basinEntropy: boxes > 0 ? this.entropy / boxes : null,
      boundaryEntropy: this.mixed > 0 ? this.entropy / this.mixed : null,
      boxDimension,
      uncertaintyExponent: boxDimension === null ? null : 2 - boxDimension,
    };
  }
}

const rowsRead = (label: Labels, { width }: BoxGrid, { low, reach }: Stripe): Labels[] => [
  label.subarray(low * width, reach * width),
];

/** Measures a whole plane on the calling thread. */
export function measureBoundaries(label: Labels, grid: BoxGrid): BoundaryMeasures {
  const meter = new BoundaryMeter(grid);
  for (const stripe of stripesOf(grid))
    meter.add(stripe, surveyBoundaries(rowsRead(label, grid, stripe), grid, stripe.low, stripe.high));
  return meter.measures();
}

/** The same measures, from the threads if they share the labels' memory. */
export async function measureOnThreads(threads: CpuThreads, label: Labels, grid: BoxGrid): Promise<BoundaryMeasures> {
  const meter = new BoundaryMeter(grid);
  const stripes = stripesOf(grid);
  const survey = (stripe: Stripe): Promise<Survey> =>
    threads.chore("surveyBoundaries", label, rowsRead(label, grid, stripe), grid, stripe.low, stripe.high);
  const surveys = await Promise.all(stripes.map(survey));
  for (const [k, stripe] of stripes.entries()) meter.add(stripe, surveys[k]);
  return meter.measures();
}

/** The slope of the least-squares line. */
function slope(points: readonly number[][]): number {
  const mean = (of: (point: number[]) => number): number =>
    points.reduce((sum, point) => sum + of(point), 0) / points.length;
  const x = mean(([u]) => u);
  const y = mean(([, v]) => v);
  return mean(([u, v]) => (u - x) * (v - y)) / mean(([u]) => (u - x) ** 2);
}
