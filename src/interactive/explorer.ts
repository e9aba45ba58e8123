import type { Group } from "../analysis/roots/root-registry.ts";
import { styleOf } from "../figure/planes/shading.ts";
import type { Backends } from "../kernel/backends/backends.ts";
import { countOf } from "../kernel/backends/starts.ts";
import { contains, pixelsIn } from "../kernel/tiles/area.ts";
import type { Point } from "../numbers/point.ts";
import type { PixelPlan } from "../plane/plan.ts";
import { type Scene, sceneJson } from "../scene/scene.ts";
import { type Range, sizeOf } from "../scene/view.ts";
import { Memory } from "./memory.ts";
import { onCpu } from "./on-cpu.ts";
import { Painter } from "./painter.ts";
import type { Piece } from "./patch.ts";
import { type Part, PixelRefinement } from "./pixel-refinement.ts";
import { Residence } from "./residence.ts";
import { type Shown, shownOf } from "./shown.ts";
import type { Sketcher } from "./sketch.ts";

export interface ExploreOptions {
  readonly onPiece: (piece: Piece) => void;
  /** Whether a gesture is under way. The picture is then only a draft, and nothing is checked or counted. */
  readonly isMoving?: boolean;
  /** The place that the picture sharpens from, in shares of the view from its lower left corner. */
  readonly focus?: Point;
  readonly signal?: AbortSignal;
}

export interface PixelFate {
  /** As in a patch. */
  readonly label: number;
  readonly iterations: number;
  /** What a label of 0 or more stands for. */
  readonly group?: Group;
}

/** The shading is held until its range ought to begin so many iterations away, or to be so many times as high. */
const SHADING_DRIFT = { iterations: 12, factor: 2 };

/** Draws the planes of pixels for a viewer's `explore`, each from what is left of the last. */
export class PixelExplorer {
  private readonly backends: Backends;
  private readonly sketcher: Sketcher;
  private readonly residence: Residence;
  private readonly memory = new Memory();
  private pictures = 0;
  /** The range of counts that the last picture was shaded by. */
  private range: Range | undefined;
  /** The scene of the last draft, once it has given a picture. */
  private drafted: string | undefined;

  constructor(backends: Backends, sketcher: Sketcher) {
    this.backends = backends;
    this.sketcher = sketcher;
    this.residence = new Residence(backends);
  }

  nextPicture(): number {
    this.drafted = undefined;
    return ++this.pictures;
  }

  async explore(scene: Scene, asked: PixelPlan, options: ExploreOptions): Promise<Shown | undefined> {
    const { onPiece, isMoving, focus = [0.5, 0.5], signal } = options;
    const { backends, sketcher, memory } = this;
    const plan = memory.aligned(asked);
    const text = sceneJson(scene);

    // A picture is drawn in the shading of those that it lies among, and gets its own once it is whole.
    const own = await styleOf(backends, scene, plan, false, signal);
    const held = { ...own, iterationRange: heldRange(this.range, own.iterationRange, isMoving) };
    const painters = { own: new Painter(plan, own), held: new Painter(plan, held) };
    const onPart = ({ sheet, area, isFinal, isFirst }: Part): void => {
      const isFinished = isFinal && pixelsIn(area) === countOf(plan.grid);
      const pixels = sheet.paint(area, isFinished ? painters.own : painters.held, isFinal);
      const picture = isFirst ? this.nextPicture() : this.pictures;
      this.range = (isFinished ? own : held).iterationRange;
      this.drafted = isMoving ? text : undefined;
      onPiece({ ...pixels, ...area, picture, shading: String(this.range) });
    };
    const means = { backends, sketcher, memory, signal, focus, onPart };
    const run = (refinement: PixelRefinement) => (isMoving ? refinement.draft() : refinement.finish());

    // What fails on a device is tried through the host, and then on the CPU.
    const isSketched = !isMoving && this.drafted === text;
    const first = new PixelRefinement(plan, { ...means, residence: this.residence, isSketched });
    const report = await run(first)
      .then((facts) => {
        if (facts && first.isResident) this.residence.failures = 0;
        return facts;
      })
      .catch((error) => {
        if (signal?.aborted || !first.isResident) throw error;
        this.residence.failures++;
        memory.forget();
        return run(new PixelRefinement(plan, means));
      })
      .catch((error) => {
        const planOnCpu = onCpu(plan, error);
        memory.forget();
        return run(new PixelRefinement(planOnCpu, means));
      });
    const { sheet } = memory;
    if (!report || !sheet) return undefined;

    if (String(this.range) !== String(own.iterationRange))
      onPart({ sheet, area: sheet.known, isFinal: true, isFirst: true });
    return shownOf(plan, report, painters.own);
  }

  /** The fate of one pixel of the last picture in full size, if it has been computed. */
  async read(column: number, row: number): Promise<PixelFate | undefined> {
    const { sheet } = this.memory;
    if (!sheet || !contains(sheet.known, column, row)) return undefined;
    const [width] = sizeOf(sheet.plan.scene);
    const fates = await sheet.read([row * width + column]);
    const [label] = fates.label;
    const group = label >= 0 ? sheet.plan.dynamics.labels.groupOf(label) : undefined;
    return { label, iterations: fates.iterations[0], group };
  }
}

/** The last range, unless the picture would be too dark or too flat in it. */
function heldRange(last: Range | undefined, own: Range, isMoving = false): Range {
  if (!last) return own;
  const [low, high] = own;
  // A range from 0 follows no sample of the view, so a zoom comes to it in one jump, which waits for the gesture's end.
  if (isMoving && low === 0) return last;
  const factor = Math.max(high / last[1], last[1] / high);
  return Math.abs(low - last[0]) <= SHADING_DRIFT.iterations && factor <= SHADING_DRIFT.factor ? last : own;
}
