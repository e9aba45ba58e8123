import { type Engine, type Fates, isGpu, type PackedFates, whereaboutsOf } from "../kernel/backends/engine.ts";
import type { Starts } from "../kernel/backends/starts.ts";
import { countTotals, type Totals } from "../kernel/backends/totals.ts";
import { type Area, areaAfterPan, NO_AREA, type Offset, pixelsIn, startsIn, wholeArea } from "../kernel/tiles/area.ts";
import { latencyOf } from "../kernel/tiles/latency.ts";
import { packedFates } from "../kernel/tiles/packed.ts";
import type { PixelPlan } from "../plane/plan.ts";
import { sizeOf } from "../scene/view.ts";
import type { Pace, Paces } from "./pace.ts";
import type { Painter } from "./painter.ts";
import { type Band, type Patch, patchOf } from "./patch.ts";
import type { Sheet, Source } from "./sheet.ts";

/** While the answer to one area is on its way from a GPU, it works on the others. */
const AREAS_ON_GPU = 3;

/** An engine, whose results come to the host. */
export class HostSource implements Source {
  readonly name: string;
  readonly concurrency: number;
  readonly engine: Engine;
  private readonly compute: (starts: Starts) => Promise<PackedFates>;
  private readonly pace: Pace;
  private readonly worstSeconds: number;

  /** With `isRescued`, `compute` redoes in float64 what breaks down. */
  constructor(engine: Engine, plan: PixelPlan, paces: Paces, compute: HostSource["compute"], isRescued = false) {
    const { backend, precision, digits, skipped } = engine;
    const { labels, rule } = plan.dynamics;
    this.name = JSON.stringify([backend, precision, digits, skipped !== undefined, isRescued]);
    this.concurrency = isGpu(backend) && engine.concurrency > 1 ? AREAS_ON_GPU : 1;
    this.engine = engine;
    this.compute = compute;
    this.pace = paces.of(`${backend} ${precision}`);
    this.worstSeconds = engine.secondsPerIteration(labels.stableCount) * rule.maxIter;
  }

  pixelsIn(seconds: number): number {
    return (seconds + this.latency) / (this.pace.secondsPerPixel ?? this.worstSeconds);
  }

  createSheet(plan: PixelPlan): HostSheet {
    return new HostSheet(this, plan);
  }

  fatesIn(grid: Starts, area: Area): Promise<PackedFates> {
    return this.pace.timing(pixelsIn(area), this.latency, () => this.compute(startsIn(grid, area)));
  }

  private get latency(): number {
    return latencyOf(this.engine.backend).seconds;
  }
}

export class HostSheet implements Sheet {
  readonly source: HostSource;
  readonly plan: PixelPlan;
  known = NO_AREA;
  private readonly whole: Block;

  constructor(source: HostSource, plan: PixelPlan) {
    this.source = source;
    this.plan = plan;
    this.whole = this.roomFor(wholeArea(sizeOf(plan.scene)));
  }

  async fill(area: Area): Promise<void> {
    copyArea({ area, fates: await this.source.fatesIn(this.plan.grid, area) }, this.whole, area);
  }

  takeOver({ known, whole }: HostSheet, offset: Offset): void {
    this.known = areaAfterPan(known, offset, sizeOf(this.plan.scene));
    const moved = { ...whole.area, column: -offset[0], row: -offset[1] };
    copyArea({ area: moved, fates: whole.fates }, this.whole, this.known);
  }

  band(area: Area, isFinal: boolean): Band {
    const { engine } = this.source;
    const block = this.roomFor(area);
    copyArea(this.whole, block, area);
    const described = { backend: whereaboutsOf(engine).backend, precision: engine.precision, digits: engine.digits };
    return { ...block.fates, size: sizeOf(this.plan.scene), row: area.row, isFinal, engine: described };
  }

  paint(area: Area, painter: Painter, isFinal: boolean): Patch {
    return patchOf(this.band(area, isFinal), this.plan, painter, area.width);
  }

  async read(pixels: readonly number[]): Promise<Fates> {
    const { label, iterations } = this.whole.fates;
    return {
      label: Int32Array.from(pixels, (pixel) => label[pixel]),
      iterations: Int32Array.from(pixels, (pixel) => iterations[pixel]),
    };
  }

  /** What broke down was redone as each area came. */
  async settle(): Promise<{ totals: Totals; redone: number }> {
    const { label, iterations } = this.whole.fates;
    return { totals: countTotals(label, iterations), redone: 0 };
  }

  /** Its memory is collected as garbage. */
  destroy(): void {}

  private roomFor(area: Area): Block {
    const { labels, rule } = this.plan.dynamics;
    const count = labels.isComplete ? labels.roots.length : Infinity;
    return { area, fates: packedFates(pixelsIn(area), { labels: count, maxIter: rule.maxIter, forThreads: false }) };
  }
}

/** The fates of an area, row by row. */
interface Block {
  readonly area: Area;
  readonly fates: PackedFates;
}

/** The area lies within both blocks. */
function copyArea(from: Block, to: Block, { column, row, width, height }: Area): void {
  const indexIn = ({ area }: Block, y: number): number => (y - area.row) * area.width + column - area.column;
  for (let y = row; y < row + height; y++) {
    const first = indexIn(from, y);
    to.fates.label.set(from.fates.label.subarray(first, first + width), indexIn(to, y));
    to.fates.iterations.set(from.fates.iterations.subarray(first, first + width), indexIn(to, y));
  }
}
