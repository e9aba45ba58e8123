import type { Point } from "../../../numbers/point.ts";
import { secondsSince } from "../../../progress.ts";
import { Recent } from "../../../recent.ts";
import type { Kernel } from "../../compile/kernel.ts";
import type { Platform } from "../../platform.ts";
import { MOST_LATENCY } from "../../tiles/latency.ts";
import { type GpuPrecision, packUniforms } from "../gpu/backend.ts";
import { DISPATCH_SECONDS, DispatchBudget, GPU_LANES } from "../gpu/budget.ts";
import { SHADER } from "../gpu/spell.ts";
import { codeKey, type Recipe } from "../recipe.ts";
import { openWebGlPasses } from "../webgl/passes.ts";
import { openWebGpuPasses } from "../webgpu/passes.ts";
import type { Passes } from "./passes.ts";

const OPENERS = { webgpu: openWebGpuPasses, webgl: openWebGlPasses };

/** One piece of work is kept under way for each such time in the latency. */
const FRAME_SECONDS = 0.03;

export type ResidentName = keyof typeof OPENERS;

/** A task's shader, with all that it needs besides a grid. */
export interface OrbitShader {
  readonly device: ResidentDevice;
  readonly precision: GpuPrecision;
  readonly program: unknown;
  readonly maxIter: number;
  readonly uniforms: Float32Array;
  /** The roots and then the quadrature, as the bits of floats. */
  readonly table: Uint32Array;
  /** Where each of the two begins, and how many rows it has. */
  readonly tables: readonly number[];
  /** The time of a pixel whose orbit runs to the limit. */
  readonly worstSeconds: number;
  /** The most pixels that one draw may have. */
  readonly mostPixels: number;
}

/** A GPU that keeps pictures, with the shaders that it has compiled for them. */
export class ResidentDevice {
  readonly backend: ResidentName;
  readonly passes: Passes;
  /** The seconds that it takes to say that it has finished, even if it had nothing to do. */
  latency = 0;
  private readonly backlog: Promise<void>[] = [];
  private readonly isSoftware: boolean;
  private readonly kernels = new Recent<{ readonly kernel: Kernel; program?: Promise<unknown> }>(16);

  static async open(platform: Platform, backend: ResidentName, isSoftware: boolean): Promise<ResidentDevice> {
    const device = new ResidentDevice(backend, await OPENERS[backend](platform), isSoftware);
    // The first wait empties the queue, so that the second is for no work at all.
    await device.passes.finished();
    const began = performance.now();
    await device.passes.finished();
    device.latency = Math.min(secondsSince(began), MOST_LATENCY);
    return device;
  }

  private constructor(backend: ResidentName, passes: Passes, isSoftware: boolean) {
    this.backend = backend;
    this.passes = passes;
    this.isSoftware = isSoftware;
  }

  /** Resolves once no more work is under way than hides the latency. Without any, that is when `work` is done. */
  async keepUp(work: Promise<void>): Promise<void> {
    // A device that fails is found out when it is next used.
    this.backlog.push(work.catch(() => undefined));
    while (this.backlog.length > this.latency / FRAME_SECONDS) await this.backlog.shift();
  }

  /** There is none if an orbit can take too long for one draw, since a sheet has no room for the states of orbits. */
  async shaderFor(recipe: Recipe, precision: GpuPrecision, points: readonly Point[]): Promise<OrbitShader | undefined> {
    const { maxIter } = recipe;
    const compiled = this.kernels.get(codeKey(recipe, precision), () => ({
      kernel: recipe.compile(precision, SHADER),
    }));
    const { kernel } = compiled;
    const { quadrature, withRoots } = await recipe.inputs(kernel);
    const { fixed, roots } = withRoots(points);
    const cost = recipe.cost(kernel, { roots: roots.length, quadrature: quadrature.length });
    const budget = new DispatchBudget(() => cost, this.isSoftware, maxIter);
    if (budget.roundFor(GPU_LANES, roots.length) < maxIter) return undefined;

    compiled.program ??= this.passes.compile(kernel);
    const worstSeconds = budget.secondsPerIteration(roots.length) * maxIter;
    return {
      device: this,
      precision,
      program: await compiled.program,
      maxIter,
      uniforms: packUniforms(kernel, fixed),
      table: new Uint32Array(Float32Array.from([...roots.flat(), ...quadrature.flat()]).buffer),
      tables: [0, roots.length, roots.flat().length, quadrature.length],
      worstSeconds,
      mostPixels: DISPATCH_SECONDS / worstSeconds,
    };
  }
}
