import { placeCurves } from "../figure/planes/curves.ts";
import { styleOf } from "../figure/planes/shading.ts";
import type { Backends } from "../kernel/backends/backends.ts";
import { isPixelPlan, type PlanePlan } from "../plane/plan.ts";
import { planPlane } from "../plane/render.ts";
import { checkPlaneScene } from "../scene/checked.ts";
import { type Scene, sceneJson } from "../scene/scene.ts";
import { DiagramExplorer, type FillOptions } from "./diagram-explorer.ts";
import { type ExploreOptions, PixelExplorer, type PixelFate } from "./explorer.ts";
import { onCpu } from "./on-cpu.ts";
import { Painter } from "./painter.ts";
import { type Band, type Patch, patchOf } from "./patch.ts";
import { type Refined, refine } from "./refinement.ts";
import { type Shown, shownOf } from "./shown.ts";
import { Sketcher } from "./sketch.ts";

export interface ShowOptions {
  readonly onPatch: (patch: Patch) => void;
  readonly signal?: AbortSignal;
}

/** A plan, and a text that is the same for all scenes that differ only in their colours. */
interface Planned {
  readonly key: string;
  readonly plan: PlanePlan;
}

/** Draws one scene after another from coarse to fine. What it learns of each makes the next one's first picture prompt. */
export class Viewer {
  private readonly backends: Backends;
  private readonly sketcher: Sketcher;
  private readonly explorer: PixelExplorer;
  private readonly diagrams: DiagramExplorer;
  private last: (Refined & Planned) | undefined;

  constructor(backends: Backends) {
    this.backends = backends;
    this.sketcher = new Sketcher(backends);
    this.explorer = new PixelExplorer(backends, this.sketcher);
    this.diagrams = new DiagramExplorer(backends, () => this.explorer.nextPicture());
  }

  /** Resolves once the final patches cover the plane. A scene that differs from the last only in its colours computes nothing. */
  async show(scene: Scene, options: ShowOptions): Promise<Shown> {
    return this.inPatches(scene, await this.planned(scene, options.signal), options);
  }

  async explore(scene: Scene, options: ExploreOptions): Promise<Shown | undefined> {
    const { key, plan } = await this.planned(scene, options.signal);
    if (isPixelPlan(plan)) {
      this.diagrams.forget();
      return this.explorer.explore(scene, plan, options);
    }
    return this.diagrams
      .explore(scene, key, plan, options)
      .catch((error) => this.diagrams.explore(scene, key, onCpu(plan, error), options));
  }

  fill(options: FillOptions): Promise<void> {
    return this.diagrams.fill(options);
  }

  read(column: number, row: number): Promise<PixelFate | undefined> {
    return this.explorer.read(column, row);
  }

  private async planned(scene: Scene, signal: AbortSignal | undefined): Promise<Planned> {
    const checked = checkPlaneScene(scene);
    const key = sceneJson({ ...checked.given, figure: undefined });
    if (this.last?.key === key) return this.last;
    if (this.diagrams.last?.key === key) return this.diagrams.last;
    return { key, plan: await planPlane(checked, { signal, forSliders: true }) };
  }

  private async inPatches(scene: Scene, { key, plan }: Planned, { onPatch, signal }: ShowOptions): Promise<Shown> {
    const earlier = this.last?.key === key ? this.last : undefined;
    const style = await styleOf(this.backends, scene, plan, false, signal);
    const painter = new Painter(plan, style);
    const onBand = (band: Band): void => onPatch(patchOf(band, plan, painter));

    earlier?.bands.forEach(onBand);
    const means = { backends: this.backends, sketcher: this.sketcher, signal, onBand };
    const refined = earlier ?? (await refine(plan, means).catch((error) => refine(onCpu(plan, error), means)));
    this.last = { ...refined, key, plan };

    const { report, diagram } = refined;
    return shownOf(plan, report, painter, diagram && placeCurves(diagram, style));
  }
}
