import type { Engine, TileFates } from "../../kernel/backends/engine.ts";
import { countOf, type Starts } from "../../kernel/backends/starts.ts";
import { addTotal, FIRST_LABEL } from "../../kernel/backends/totals.ts";
import { relabel, Traced } from "../../kernel/tiles/traced.ts";
import type { PixelPlan } from "../plan.ts";

/** One axis of a grid, folded where two samples are exactly each other's negatives. */
interface Fold {
  /** The samples that have to be computed. */
  readonly kept: readonly number[];
  /** For each sample, its place among those, or its twin's. */
  readonly source: Int32Array;
  /** For each of those, the sample that mirrors it, if any. */
  readonly twins: readonly (number | undefined)[];
  /** The label of the mirror image, from `FIRST_LABEL` on. */
  readonly images: Int32Array;
}

function foldOf(samples: Float64Array, images: readonly number[] | undefined, engine: Engine): Fold {
  const rounded = engine.precision === "f32" ? new Float32Array(samples) : samples;
  const kept: number[] = [];
  const twins: (number | undefined)[] = [];
  const places = new Map<number, number>();
  const source = new Int32Array(samples.length);
  rounded.forEach((value, k) => {
    const twin = images && value !== 0 ? places.get(-value) : undefined;
    if (twin !== undefined && twins[twin] === undefined) {
      source[k] = twin;
      twins[twin] = k;
      return;
    }
    source[k] = kept.length;
    kept.push(k);
    if (images) places.set(value, source[k]);
  });
  const failures = Array.from({ length: -FIRST_LABEL }, (_, k) => FIRST_LABEL + k);
  return { kept, source, twins, images: Int32Array.from([...failures, ...(images ?? [])]) };
}

/** The number of each root's mirror image, if the whole picture has that symmetry. */
function imagesOf({ dynamics }: PixelPlan, engine: Engine, axis: number): number[] | undefined {
  const { task } = dynamics.computation;
  // The symmetry is one of starts, so a parameter on an axis does not have it.
  if (!task || task.varied || !engine.mirrors?.[axis]) return undefined;
  // The kernel says nothing of the residual, or of roots that are yet to be found.
  if (task.withEnds || (task.rule.stop !== "root" && task.rule.stop !== "step")) return undefined;
  const points = dynamics.labels.roots.flatMap(({ group, point }) => (group ? [] : [point]));
  const numbers = new Map(points.map((point, root) => [String(point), root]));
  const images = points.map((point) => numbers.get(String(point.with(axis, -point[axis]))) ?? -1);
  return images.includes(-1) || numbers.size < points.length ? undefined : images;
}

/** The fates of a grid, of which only the part in `starts` is computed. */
export class Mirrored extends Traced {
  readonly starts: Starts;
  private readonly across: Fold;
  private readonly up: Fold;
  /** How much of each kept row has come. */
  private readonly filled: Int32Array;

  /** There is none if too few pixels have a twin. */
  static of(plan: PixelPlan, engine: Engine, grid: Starts): Mirrored | undefined {
    const images = [0, 1].map((axis) => imagesOf(plan, engine, axis));
    if (grid.exact || !images.some(Boolean)) return undefined;
    const [across, up] = [grid.x, grid.y].map((samples, axis) => foldOf(samples, images[axis], engine));
    return across.kept.length * up.kept.length < 0.9 * countOf(grid) ? new Mirrored(grid, across, up) : undefined;
  }

  private constructor(grid: Starts, across: Fold, up: Fold) {
    super(countOf(grid));
    const pick = (samples: Float64Array, { kept }: Fold): Float64Array => new Float64Array(kept.map((k) => samples[k]));
    this.starts = { x: pick(grid.x, across), y: pick(grid.y, up), isGrid: true };
    this.across = across;
    this.up = up;
    this.filled = new Int32Array(up.kept.length);
  }

  override store(tile: TileFates, first: number, table: readonly number[]): void {
    const narrow = this.across.kept.length;
    const wide = this.across.source.length;
    if (table.some((root, row) => root !== row)) relabel(tile.label, table);
    for (let done = 0; done < tile.label.length; ) {
      const row = Math.floor((first + done) / narrow);
      const column = (first + done) % narrow;
      const end = Math.min(tile.label.length, done + narrow - column);
      const at = this.up.kept[row] * wide;
      this.label.set(tile.label.subarray(done, end), at + column);
      this.iterations.set(tile.iterations.subarray(done, end), at + column);
      this.filled[row] += end - done;
      done = end;
      if (this.filled[row] < narrow) continue;
      if (narrow < wide) this.widen(at);
      this.finishRow(at, (this.up.twins[row] ?? this.up.kept[row]) * wide);
    }
  }

  /** Unfolds a row in place. It goes from the right, since no sample's source lies to its right. */
  private widen(at: number): void {
    const { label, iterations } = this;
    const { kept, source, images } = this.across;
    for (let column = source.length - 1; column > source[column]; column--) {
      const from = source[column];
      const own = label[at + from];
      label[at + column] = kept[from] === column ? own : images[own - FIRST_LABEL];
      iterations[at + column] = iterations[at + from];
    }
  }

  /** Counts a row and writes its twin, which is the row itself if it has none. */
  private finishRow(at: number, twin: number): void {
    const { label, iterations, totals } = this;
    const last = at + this.across.source.length;
    const shift = twin - at;
    for (let start = at, end = at; start < last; start = end) {
      const current = label[start];
      const image = shift === 0 ? current : this.up.images[current - FIRST_LABEL];
      let sum = 0;
      for (; end < last && label[end] === current; end++) {
        sum += iterations[end];
        label[end + shift] = image;
      }
      addTotal(totals, current, end - start, sum);
      if (shift !== 0) addTotal(totals, image, end - start, sum);
    }
    iterations.copyWithin(twin, at, last);
  }
}
