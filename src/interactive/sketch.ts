import type { Backends } from "../kernel/backends/backends.ts";
import { DeviceError, type Engine, type GpuName, isGpu } from "../kernel/backends/engine.ts";
import type { GpuPrecision } from "../kernel/backends/gpu/backend.ts";
import { countOf } from "../kernel/backends/starts.ts";
import { FORMATS } from "../kernel/compile/ir.ts";
import { resolves } from "../kernel/tiles/grid.ts";
import { InputError } from "../language/input-error.ts";
import { needsEngineForEachValue } from "../plane/orbits/each-value.ts";
import type { Tracer } from "../plane/pixels/tracer.ts";
import { type PixelPlan, spread } from "../plane/plan.ts";
import { findGpu } from "../plane/precision/candidates.ts";
import { draftEngines } from "../plane/precision/draft.ts";
import { sizeOf } from "../scene/view.ts";
import { Paces } from "./pace.ts";

/** A precision is good enough for a draft if the samples are so many units in its last place apart. */
const ULPS = 16;

/** Chooses the engine of a scene's first pictures. It has no time for a trial, so it goes by the last one. */
export class Sketcher {
  readonly paces = new Paces();
  private readonly backends: Backends;
  private float32FailedTrial = false;

  constructor(backends: Backends) {
    this.backends = backends;
  }

  async engineFor(plan: PixelPlan, tracer: Tracer): Promise<Engine> {
    return (await this.onGpu(plan)) ?? (await draftEngines(this.backends, plan, tracer)).threaded;
  }

  learn({ resolution }: PixelPlan, chosen: Engine): void {
    if (resolves(resolution, FORMATS.f32, ULPS)) this.float32FailedTrial = chosen.precision !== "f32";
  }

  private async onGpu(plan: PixelPlan): Promise<Engine | undefined> {
    const { scene, resolution } = plan;
    const { task, engines } = plan.dynamics.computation;
    const engineOn = async (backend: GpuName, precision: GpuPrecision): Promise<Engine> =>
      (await engines(this.backends, { backend, precision })).inline;
    if (scene.digits) return undefined;
    const isFloat32Enough = resolves(resolution, FORMATS.f32, ULPS) && !this.float32FailedTrial;
    const precision = scene.precision === "auto" && isFloat32Enough ? "f32" : scene.precision;
    if (isGpu(scene.backend)) {
      const isDouble = precision !== "f32" && task && (await this.backends[scene.backend].hasDoubleWords());
      return engineOn(scene.backend, isDouble ? "df64" : "f32");
    }
    if (scene.backend !== "auto" || (task && needsEngineForEachValue(task))) return undefined;

    const wanted = precision === "auto" && task ? "df64" : precision;
    if ((wanted !== "f32" && wanted !== "df64") || !resolves(resolution, FORMATS[wanted], ULPS)) return undefined;
    const gpu = await findGpu(this.backends, true);
    // In software, double words are slower than the CPU's own float64.
    if (!gpu || (wanted === "df64" && gpu.isSoftware)) return undefined;
    try {
      return await engineOn(gpu.backend, wanted);
    } catch (error) {
      if (error instanceof DeviceError || error instanceof InputError) return undefined;
      throw error;
    }
  }
}

/** The same view in about so many pixels. */
export function coarse(plan: PixelPlan, pixels: number): PixelPlan {
  const factor = Math.min(1, Math.sqrt(pixels / countOf(plan.grid)));
  const [width, height] = sizeOf(plan.scene).map((side) => Math.ceil(side * factor));
  return spread(plan, [width, height]);
}
