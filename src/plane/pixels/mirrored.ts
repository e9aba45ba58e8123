import type { CpuThreads } from "../../kernel/backends/cpu/threads.ts";
import type { Engine, PackedFates } from "../../kernel/backends/engine.ts";
import { countOf, type Starts } from "../../kernel/backends/starts.ts";
import { addTotals } from "../../kernel/backends/totals.ts";
import { CHORE_PIXELS, inParts } from "../../kernel/tiles/chores.ts";
import { type Fold, foldOf } from "../../kernel/tiles/fold.ts";
import type { Traced } from "../../kernel/tiles/traced.ts";
import { watchedBy } from "../../language/stop-rule.ts";
import type { PixelPlan } from "../plan.ts";

/** A symmetric grid, of which only the part in `starts` has to be computed. */
export interface Mirror {
  readonly starts: Starts;
  readonly folds: readonly [across: Fold, up: Fold];
}

/** Folding pays only if it leaves less than this share of the pixels. */
const WORTH_FOLDING = 0.9;

/** There is no mirror if too few pixels have a twin. */
export function mirrorOf(plan: PixelPlan, engine: Engine, grid: Starts): Mirror | undefined {
  const imagesAcross = imagesOf(plan, engine, 0);
  const imagesUp = imagesOf(plan, engine, 1);
  if (grid.exact || !(imagesAcross || imagesUp)) return undefined;
  const rounded = (samples: Float64Array) => (engine.precision === "f32" ? new Float32Array(samples) : samples);
  const across = foldOf(rounded(grid.x), imagesAcross);
  const up = foldOf(rounded(grid.y), imagesUp);
  if (across.kept.length * up.kept.length >= WORTH_FOLDING * countOf(grid)) return undefined;
  const keptOf = (samples: Float64Array, { kept }: Fold): Float64Array => Float64Array.from(kept, (k) => samples[k]);
  return { starts: { x: keptOf(grid.x, across), y: keptOf(grid.y, up), isGrid: true }, folds: [across, up] };
}

/** The number of each root's mirror image, if the whole picture has that symmetry. */
function imagesOf({ dynamics }: PixelPlan, engine: Engine, axis: number): number[] | undefined {
  const { task } = dynamics.computation;
  // The symmetry is one of starts, so a parameter on an axis does not have it.
  if (!task || task.varied || !engine.mirrors?.[axis]) return undefined;
  // The kernel says nothing of the residual, or of roots that are yet to be found.
  if (task.withEnds || watchedBy(task.rule.stop).includes("residual")) return undefined;
  const { points } = dynamics.labels;
  const numbers = new Map(points.map((point, root) => [String(point), root]));
  const images = points.map((point) => numbers.get(String(point.with(axis, -point[axis]))) ?? -1);
  return images.includes(-1) || numbers.size < points.length ? undefined : images;
}

/** Fills the whole grid from the fates of the mirror's starts. */
export async function unfold(
  threads: CpuThreads,
  { starts, folds }: Mirror,
  folded: PackedFates,
  whole: Traced,
): Promise<void> {
  const source = { label: folded.label, iterations: folded.iterations };
  const target = { label: whole.label, iterations: whole.iterations };
  const rows = Math.ceil(CHORE_PIXELS / folds[0].length);
  await inParts(starts.y.length, rows, async (from, to) => {
    addTotals(whole.totals, await threads.chore("unfoldRows", target.label, source, target, folds, from, to));
  });
}
