// The ladder of back ends and precisions that a plane tries, from the fastest to the finest.

import type { Backends } from "../../kernel/backends/backends.ts";
import { DeviceError, isGpu, UnusableGpuError } from "../../kernel/backends/engine.ts";
import type { Platform } from "../../kernel/platform.ts";
import { needsEngineForEachValue } from "../orbits/each-value.ts";
import { SMALL_SECONDS } from "../orbits/engines.ts";
import type { PixelPlan } from "../plan.ts";
import { ampleDigits, type Choice, cpuOf, hasShortRange, inDigits, namedChoice, REFERENCE } from "./precisions.ts";
import type { Trial } from "./trial.ts";

/** A choice to try, and the shares of the trial's labels and iteration counts that it has to give. */
export interface Candidate extends Choice {
  readonly required: { readonly labels: number; readonly iterations: number };
  /** It is passed over unless the samples are so many units in its last place apart. */
  readonly ulps: number;
  /** Whether it skips the iterations that all the pixels share. See head-start.ts. */
  readonly hasHeadStart?: boolean;
}

const STRICT = { required: { labels: 0.999, iterations: 0.99 }, ulps: 16 };
/** This holds where the user has asked for the device, and the next precision costs twenty times as much. */
const LENIENT = { required: { labels: 0.99, iterations: 0.95 }, ulps: 8 };
/** This holds where the next precision costs a thousand times as much. Below 99% there is a warning. */
const LAST_KERNEL = { required: { labels: 0.98, iterations: 0.9 }, ulps: 8 };
const ANY_RESULT = { required: { labels: 0, iterations: 0 }, ulps: 0 };

/** Below this estimate, compiling a shader in double words takes longer than the work. */
const DF64_SECONDS = 0.25;
/** Above this sensitivity, df64 would hardly pass. */
const DF64_SENSITIVITY = 0.001;
/** Below this estimate, following a shared orbit takes longer than the work. */
const HEAD_START_SECONDS = 1;
/** Native code is at least so much faster than WebAssembly. It is counted on unseen, since looking for it takes time too. */
const NATIVE_SPEEDUP = 2;

export interface Circumstances {
  readonly trial: Trial;
  /** The estimated time of the whole plane in the trial's yardstick. */
  readonly seconds: number;
  /** Whether a GPU is tried for small planes too, and even a software one. */
  readonly favoursGpu: boolean;
}

interface Gpu {
  readonly backend: "webgpu" | "webgl";
  readonly isSoftware: boolean;
}

/** The last candidate is taken if none before it passes. */
export async function candidates(
  backends: Backends,
  plan: PixelPlan,
  circumstances: Circumstances,
): Promise<Candidate[]> {
  const { backend } = plan.scene;
  const named = namedChoice(plan.scene);
  const gpu = mayChooseGpu(backends, plan, circumstances)
    ? await findGpu(backends, circumstances.favoursGpu)
    : undefined;
  if (named) {
    const suitsGpu = gpu && (named.precision === "f32" || !gpu.isSoftware);
    const choices = suitsGpu ? [{ ...named, backend: gpu.backend }, named] : [named];
    return choices.map((choice) => ({ ...choice, ...ANY_RESULT }));
  }
  if (isGpu(backend)) {
    // The last is for a device that fails the self-test, which is run only once df64 is wanted.
    return [
      { backend, precision: "f32", ...LENIENT },
      { backend, precision: "df64", ...ANY_RESULT },
      { backend, precision: "f32", ...ANY_RESULT },
    ];
  }
  if (backend === "reference") return onReference(plan, circumstances);
  return [...onGpu(gpu, circumstances), ...onCpu(plan, circumstances)];
}

function mayChooseGpu(
  { platform }: Backends,
  { scene, dynamics }: PixelPlan,
  { seconds, favoursGpu }: Circumstances,
): boolean {
  const named = namedChoice(scene);
  if (scene.backend !== "auto" || (named && !hasShortRange(named))) return false;
  // A GPU that is open already counts as closed, so that a scene's device does not depend on the scenes before it.
  const isCpuSooner = seconds < SMALL_SECONDS || seconds / cpuSpeedup(platform) < (platform.gpuStartSeconds ?? 0);
  if (isCpuSooner && !favoursGpu) return false;
  // A row at a time is too little work for a GPU.
  const { task } = dynamics.computation;
  return !(task && needsEngineForEachValue(task));
}

/** How much faster the whole CPU is than the one thread of WebAssembly that estimates are made for. */
const cpuSpeedup = ({ cores, loadToolchain }: Platform): number => cores * (loadToolchain ? NATIVE_SPEEDUP : 1);

function onReference({ resolution }: PixelPlan, { trial: { yardstick } }: Circumstances): Candidate[] {
  const ladder: Candidate[] = [{ ...REFERENCE, ...STRICT }];
  if (yardstick.precision !== "f64")
    ladder.push({ ...inDigits(yardstick.digits ?? ampleDigits(resolution)), ...STRICT });
  return ladder;
}

function onGpu(gpu: Gpu | undefined, { trial, seconds }: Circumstances): Candidate[] {
  if (!gpu) return [];
  const ladder: Candidate[] = [{ backend: gpu.backend, precision: "f32", ...STRICT }];
  if (!gpu.isSoftware && seconds > DF64_SECONDS && trial.sensitivity <= DF64_SENSITIVITY)
    ladder.push({ backend: gpu.backend, precision: "df64", ...STRICT });
  return ladder;
}

function onCpu({ scene }: PixelPlan, { trial: { yardstick }, seconds, favoursGpu }: Circumstances): Candidate[] {
  const backend = cpuOf(scene);
  const ladder: Candidate[] = [];
  // In an interactive picture one more kernel would be one more wait, in the middle of a slider's way.
  if (seconds >= SMALL_SECONDS && !favoursGpu) ladder.push({ backend, precision: "f32", ...STRICT });
  ladder.push({ backend, precision: "f64", ...STRICT });
  if (yardstick.precision === "f64") return ladder;

  const dd: Candidate = { backend, precision: "dd", ...LAST_KERNEL };
  if (seconds > HEAD_START_SECONDS) ladder.push({ ...dd, hasHeadStart: true });
  ladder.push(dd);
  if (yardstick.digits === undefined) return ladder;

  ladder.push({ ...yardstick, backend, ...LAST_KERNEL, hasHeadStart: true });
  ladder.push(scene.backend === "auto" ? { ...yardstick, ...STRICT } : dd);
  return ladder;
}

export async function findGpu(backends: Backends, allowsSoftware: boolean): Promise<Gpu | undefined> {
  let obstacle: UnusableGpuError | undefined;
  for (const backend of ["webgpu", "webgl"] as const) {
    try {
      const { isSoftware } = await backends[backend].connectTrusted(!allowsSoftware);
      return { backend, isSoftware };
    } catch (error) {
      if (!(error instanceof DeviceError)) throw error;
      if (error instanceof UnusableGpuError) obstacle ??= error;
    }
  }
  if (obstacle) backends.notices.add(`the GPU is not in use, since ${obstacle.message}`);
  return undefined;
}
