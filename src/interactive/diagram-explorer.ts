import { placeCurves } from "../figure/planes/curves.ts";
import { styleOf } from "../figure/planes/shading.ts";
import type { Backends } from "../kernel/backends/backends.ts";
import { OUTCOMES } from "../language/stop-rule.ts";
import type { PlanePlan } from "../plane/plan.ts";
import { type Scene, sceneJson } from "../scene/scene.ts";
import { shadeByDensity } from "./density.ts";
import { type ComputedDiagram, refineDiagram } from "./diagram-refinement.ts";
import type { ExploreOptions } from "./explorer.ts";
import { Painter } from "./painter.ts";
import { type Piece, patchOf } from "./patch.ts";
import { type Shown, shownOf } from "./shown.ts";

export type FillOptions = Pick<ExploreOptions, "onPiece" | "signal">;

/** With this mean in the pixels that hold any iterates, their noise is about 6%. */
const FILLED = { perPixel: 256, bound: 1e11 };
/** A new view with fewer iterates than this gets a head start of so many iterations before it replaces the last one. */
const THIN = { iterates: 20_000, headStart: 3e7 };
/** Pictures come ever more seldom as they change less, and painting them takes a bounded share of the time. */
const REPAINT = { leastMs: 300, mostMs: 3000, shareOfElapsed: 0.3, timesItsCost: 5 };

interface Explored extends ComputedDiagram {
  /** It is the same for all scenes that differ only in their colours. */
  readonly key: string;
  readonly plan: PlanePlan;
}

/** Draws the diagrams for a viewer's `explore`, and goes on filling those that are made of iterates. */
export class DiagramExplorer {
  private readonly backends: Backends;
  private readonly nextPicture: () => number;
  last: Explored | undefined;
  /** The painter of the last diagram and the text of its scene without the view, once it has been shown. */
  private shown: { readonly painter: Painter; readonly content: string } | undefined;

  constructor(backends: Backends, nextPicture: () => number) {
    this.backends = backends;
    this.nextPicture = nextPicture;
  }

  async explore(scene: Scene, key: string, plan: PlanePlan, options: ExploreOptions): Promise<Shown | undefined> {
    const { onPiece, isMoving, signal } = options;
    const style = await styleOf(this.backends, scene, plan, false, signal);
    const painter = new Painter(plan, style);
    const content = contentOf(scene);
    // A few dots say less than the last picture does, magnified.
    const isWorseThanLast = ({ filling }: ComputedDiagram): boolean =>
      filling !== undefined && filling.dots.count < THIN.iterates && this.shown?.content === content;

    if (this.last?.key !== key) {
      const onCoarse = (coarse: ComputedDiagram): void => {
        if (!isWorseThanLast(coarse)) onPiece(this.pieceOf(coarse, plan, painter));
      };
      this.last = { ...(await refineDiagram(this.backends, plan, { signal, until: "begun" }, onCoarse)), key, plan };
    }
    const { last } = this;
    if (last.filling && isWorseThanLast(last)) {
      if (isMoving) return undefined;
      const isFilled = (): boolean => !isWorseThanLast(last);
      await last.filling.run({ bound: THIN.headStart, isFilled, signal });
    }
    onPiece(this.pieceOf(last, plan, painter));
    this.shown = { painter, content };
    return shownOf(plan, last.diagram.report, painter, placeCurves(last.diagram, style));
  }

  /** Hands over the last diagram again and again, with ever more iterates. */
  async fill({ onPiece, signal }: FillOptions): Promise<void> {
    const { last, shown } = this;
    if (!last?.filling || !shown) return;
    const { dots } = last.filling;
    const began = performance.now();
    let due = began + REPAINT.leastMs;
    let painted = dots.count;
    const repaint = (): void => {
      if (dots.count === painted || signal?.aborted) return;
      const before = performance.now();
      painted = dots.count;
      onPiece(this.pieceOf(last, last.plan, shown.painter));
      const now = performance.now();
      const wait = Math.min(Math.max(REPAINT.shareOfElapsed * (now - began), REPAINT.leastMs), REPAINT.mostMs);
      due = now + Math.max(wait, REPAINT.timesItsCost * (now - before));
    };
    const onTile = (): void => {
      if (performance.now() >= due) repaint();
    };
    const isFilled = (): boolean => dots.count > FILLED.perPixel * dots.pixels.hit;
    await last.filling.run({ bound: FILLED.bound, isFilled, onTile, signal });
    repaint();
  }

  /** Another kind of picture has taken the diagram's place. */
  forget(): void {
    this.last = undefined;
    this.shown = undefined;
  }

  private pieceOf({ band, diagram, filling }: ComputedDiagram, plan: PlanePlan, painter: Painter): Piece {
    const { size } = band;
    const [width, height] = size;
    const iterates = filling?.dots.count ?? diagram.report.iterates;
    const place = { column: 0, width, height, picture: this.nextPicture(), shading: "", iterates };
    // A palette of counts shows the density by itself.
    const ink = filling && painter.coloring.ofRoot(diagram.report.attractors[0]);
    if (!ink) return { ...patchOf(band, plan, painter), ...place };

    // The highlighted iterates stay dots, and the others are shaded around them.
    const highlighted = diagram.label.map((label) => (label > 0 ? label : OUTCOMES.limit));
    const patch = patchOf({ ...band, label: highlighted }, plan, painter);
    const density = { counts: diagram.iterations, size, keepsColumns: plan.dynamics.varied !== undefined };
    shadeByDensity(patch.rgba, density, ink, painter.coloring.ofOutcome(OUTCOMES.limit));
    patch.label.set(diagram.label);
    return { ...patch, ...place };
  }
}

/** An explorer raises the limit of iterations with the zoom, so that counts as part of the view. */
function contentOf({
  x: _x,
  y: _y,
  center: _center,
  width: _width,
  size: _size,
  maxIter: _maxIter,
  ...rest
}: Scene): string {
  return sceneJson(rest);
}
