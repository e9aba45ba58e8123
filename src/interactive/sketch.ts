import type { Backends } from "../kernel/backends/backends.ts";
import { type BackendName, DeviceError, type Engine } from "../kernel/backends/engine.ts";
import { countOf } from "../kernel/backends/starts.ts";
import { FORMATS } from "../kernel/compile/ir.ts";
import { resolves } from "../kernel/tiles/grid.ts";
import { InputError } from "../language/input-error.ts";
import { needsEngineForEachValue } from "../plane/orbits/each-value.ts";
import type { Tracer } from "../plane/pixels/tracer.ts";
import { type PixelPlan, spread } from "../plane/plan.ts";
import { findGpu } from "../plane/precision/candidates.ts";
import { draftEngines } from "../plane/precision/draft.ts";
import { isCpu } from "../plane/precision/precisions.ts";
import { secondsSince } from "../progress.ts";
import { sizeOf } from "../scene/view.ts";

const SKETCH_SECONDS = 0.03;
const LEAST_PIXELS = { kernel: 2000, reference: 60 };

/** Plans a scene's first, coarse picture. It has no time for a trial, so it goes by the last one and by the clock. */
export class Sketcher {
  private readonly backends: Backends;
  /** Seconds a pixel, by back end and precision. */
  private readonly paces = new Map<string, number>();
  private gpuFailedTrial = false;

  constructor(backends: Backends) {
    this.backends = backends;
  }

  async plan(plan: PixelPlan, tracer: Tracer): Promise<{ engine: Engine; level: PixelPlan }> {
    const engine = (await this.onGpu(plan)) ?? (await draftEngines(this.backends, plan, tracer)).threaded;
    const least = LEAST_PIXELS[engine.backend === "reference" ? "reference" : "kernel"];
    return { engine, level: this.coarse(plan, Math.max(least, SKETCH_SECONDS / this.secondsPerPixel(engine, plan))) };
  }

  /** The same area in about so many pixels. */
  coarse(plan: PixelPlan, pixels: number): PixelPlan {
    const factor = Math.min(1, Math.sqrt(pixels / countOf(plan.grid)));
    const [width, height] = sizeOf(plan.scene).map((side) => Math.ceil(side * factor));
    return spread(plan, [width, height]);
  }

  learn({ resolution }: PixelPlan, chosen: Engine): void {
    if (resolves(resolution, FORMATS.f32, 16)) this.gpuFailedTrial = chosen.precision !== "f32";
  }

  secondsPerPixel(engine: Engine, { dynamics: { labels, rule } }: PixelPlan): number {
    return this.paces.get(paceKey(engine)) ?? engine.secondsPerIteration(labels.stableCount) * rule.maxIter;
  }

  async timing<T>(engine: Engine, pixels: number, work: () => Promise<T>): Promise<T> {
    const began = performance.now();
    const result = await work();
    const pace = secondsSince(began) / pixels;
    const before = this.paces.get(paceKey(engine));
    // A clock may be too coarse to see a short run.
    this.paces.set(paceKey(engine), Math.max(1e-10, before === undefined ? pace : Math.sqrt(pace * before)));
    return result;
  }

  private async onGpu(plan: PixelPlan): Promise<Engine | undefined> {
    const { scene, resolution } = plan;
    const { task, engines } = plan.dynamics.computation;
    const engineOn = async (backend: BackendName): Promise<Engine> =>
      (await engines(this.backends, { backend, precision: "f32" })).inline;
    if (isCpu(scene.backend) || scene.backend === "reference" || scene.digits) return undefined;
    if (scene.backend !== "auto") return engineOn(scene.backend);
    if (task && needsEngineForEachValue(task)) return undefined;
    const mayUseFloat32 = scene.precision === "f32" || (scene.precision === "auto" && !this.gpuFailedTrial);
    if (!mayUseFloat32 || !resolves(resolution, FORMATS.f32, 16)) return undefined;
    const gpu = await findGpu(this.backends, true);
    try {
      return gpu && (await engineOn(gpu.backend));
    } catch (error) {
      if (error instanceof DeviceError || error instanceof InputError) return undefined;
      throw error;
    }
  }
}

const paceKey = ({ backend, precision }: Engine): string => `${backend} ${precision}`;
