import type { Backends } from "../kernel/backends/backends.ts";
import { type BackendName, DeviceError, type Engine } from "../kernel/backends/engine.ts";
import { countOf } from "../kernel/backends/starts.ts";
import { FORMATS } from "../kernel/compile/ir.ts";
import { openSlots } from "../kernel/compile/slots.ts";
import { resolves } from "../kernel/tiles/grid.ts";
import { InputError } from "../language/input-error.ts";
import { polynomialDegree } from "../language/polynomial.ts";
import { needsEngineForEachValue } from "../plane/each-value.ts";
import { enginesFor } from "../plane/engines.ts";
import { findGpu } from "../plane/precision/candidates.ts";
import { draftEngines } from "../plane/precision/draft.ts";
import { type Setup, spread } from "../plane/setup.ts";
import { SHORT_TABLE, type Tracer } from "../plane/tracer.ts";
import { secondsSince } from "../progress.ts";
import { parametersIn } from "../scene/parameters.ts";
import { sizeOf } from "../scene/view.ts";

const SKETCH_SECONDS = 0.03;
const LEAST_PIXELS = { kernel: 2000, reference: 60 };

/** With a kernel that suits every value of the parameters, so that a slider compiles nothing. */
export function steadied(setup: Setup): Setup {
  const { scene, task } = setup;
  const { iteration, slots, withEnds } = task;
  // One that is given as a pair stays complex where it crosses the real axis.
  const isComplex = (name: string): boolean =>
    task.complexParameters.includes(name) ||
    (!iteration.isSystem && name !== task.varied && Array.isArray(scene.params?.[name]));
  const complexParameters = [...task.parameters.keys()].filter(isComplex);
  const rootsMove =
    !withEnds && !task.rule.goal && scene.roots === "auto" && parametersIn(iteration.equations).size > 0;
  const degree = iteration.isSystem ? undefined : polynomialDegree(iteration.equations[0]);
  const most = Math.max(slots.roots, degree ?? SHORT_TABLE);
  return {
    ...setup,
    task: { ...task, complexParameters, slots: rootsMove ? openSlots(most) : slots },
  };
}

/** Plans a scene's first, coarse picture. It has no time for a trial, so it goes by the last one and by the clock. */
export class Sketcher {
  private readonly backends: Backends;
  /** Seconds a pixel, by back end and precision. */
  private readonly paces = new Map<string, number>();
  private gpuFailedTrial = false;

  constructor(backends: Backends) {
    this.backends = backends;
  }

  async plan(setup: Setup, tracer: Tracer): Promise<{ engine: Engine; level: Setup }> {
    const engine = (await this.onGpu(setup)) ?? (await draftEngines(this.backends, setup, tracer)).threaded;
    const least = LEAST_PIXELS[engine.backend === "reference" ? "reference" : "kernel"];
    return { engine, level: this.coarse(setup, Math.max(least, SKETCH_SECONDS / this.secondsPerPixel(engine, setup))) };
  }

  /** The same area in about so many pixels. */
  coarse(setup: Setup, pixels: number): Setup {
    const factor = Math.min(1, Math.sqrt(pixels / countOf(setup.grid)));
    const [width, height] = sizeOf(setup.scene).map((side) => Math.ceil(side * factor));
    return spread(setup, [width, height]);
  }

  learn({ resolution }: Setup, chosen: Engine): void {
    if (resolves(resolution, FORMATS.f32, 16)) this.gpuFailedTrial = chosen.precision !== "f32";
  }

  secondsPerPixel(engine: Engine, { task, registry }: Setup): number {
    return this.paces.get(paceKey(engine)) ?? engine.secondsPerIteration(registry.stableCount) * task.rule.maxIter;
  }

  async timing<T>(engine: Engine, pixels: number, work: () => Promise<T>): Promise<T> {
    const began = performance.now();
    const result = await work();
    const [pace, before] = [secondsSince(began) / pixels, this.paces.get(paceKey(engine))];
    // A clock may be too coarse to see a short run.
    this.paces.set(paceKey(engine), Math.max(1e-10, before === undefined ? pace : Math.sqrt(pace * before)));
    return result;
  }

  private async onGpu(setup: Setup): Promise<Engine | undefined> {
    const { scene, task, resolution } = setup;
    const engineOn = async (backend: BackendName): Promise<Engine> =>
      (await enginesFor(this.backends, setup, { backend, precision: "f32" })).inline;
    if (scene.backend === "wasm" || scene.backend === "reference" || scene.digits) return undefined;
    if (scene.backend !== "auto") return engineOn(scene.backend);
    if (needsEngineForEachValue(task)) return undefined;
    const suits = scene.precision === "f32" || (scene.precision === "auto" && !this.gpuFailedTrial);
    const gpu = suits && resolves(resolution, FORMATS.f32, 16) ? await findGpu(this.backends, true) : undefined;
    return (
      gpu &&
      engineOn(gpu.backend).catch((error) => {
        if (error instanceof DeviceError || error instanceof InputError) return undefined;
        throw error;
      })
    );
  }
}

const paceKey = ({ backend, precision }: Engine): string => `${backend} ${precision}`;
