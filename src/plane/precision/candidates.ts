import type { Backends } from "../../kernel/backends/backends.ts";
import { DeviceError, isGpu } from "../../kernel/backends/engine.ts";
import { needsEngineForEachValue } from "../each-value.ts";
import { SMALL_SECONDS } from "../engines.ts";
import type { Setup } from "../setup.ts";
import { ampleDigits, type Choice, hasShortRange, inDigits, namedChoice } from "./precisions.ts";
import type { Trial } from "./trial.ts";

/** A choice to try, and the shares of the trial's labels and iteration counts that it has to give. */
export interface Candidate extends Choice {
  readonly required: { readonly labels: number; readonly iterations: number };
  /** It is passed over unless the samples are so many units in its last place apart. */
  readonly ulps: number;
  readonly hasHeadStart?: boolean;
}

const STRICT = { required: { labels: 0.999, iterations: 0.99 }, ulps: 16 };
/** Where the user has asked for this device, and the next precision costs twenty times as much. */
const LENIENT = { required: { labels: 0.99, iterations: 0.95 }, ulps: 8 };
/** Where it costs a thousand times as much. Below 99% there is a warning. */
const LAST_KERNEL = { required: { labels: 0.98, iterations: 0.9 }, ulps: 8 };
const ANY_RESULT = { required: { labels: 0, iterations: 0 }, ulps: 0 };

/** Below this estimate, compiling a shader in double words takes longer than the work. */
const DF64_SECONDS = 0.25;
/** And below this one, so does following a shared orbit. */
const HEAD_START_SECONDS = 1;

/** From the fastest to the finest. The last is taken if none before it passes. */
export async function candidates(
  backends: Backends,
  { scene, task, resolution }: Setup,
  { yardstick, sensitivity }: Trial,
  yardstickSeconds: number,
  favoursGpu: boolean,
): Promise<Candidate[]> {
  const { backend } = scene;
  const isSmall = yardstickSeconds < SMALL_SECONDS;
  const named = namedChoice(scene);
  const mayUseGpu = backend === "auto" && (!named || hasShortRange(named)) && (favoursGpu || !isSmall);
  // A row at a time is too little work for a GPU.
  const gpu = mayUseGpu && !needsEngineForEachValue(task) ? await findGpu(backends, favoursGpu) : undefined;
  if (named) {
    const onGpu = gpu && (named.precision === "f32" || !gpu.isSoftware) ? [{ ...named, backend: gpu.backend }] : [];
    return [...onGpu, named].map((choice) => ({ ...choice, ...ANY_RESULT }));
  }
  if (isGpu(backend)) {
    // The last is for a device that fails the self-test, which is run only once df64 is wanted.
    return [
      { backend, precision: "f32", ...LENIENT },
      { backend, precision: "df64", ...ANY_RESULT },
      { backend, precision: "f32", ...ANY_RESULT },
    ];
  }
  if (backend === "reference") {
    const finest = yardstick.precision === "f64" ? [] : [inDigits(yardstick.digits ?? ampleDigits(resolution))];
    return [{ backend, precision: "f64" } as const, ...finest].map((choice) => ({ ...choice, ...STRICT }));
  }
  const wantsDf64 = gpu && !gpu.isSoftware && yardstickSeconds > DF64_SECONDS && sensitivity <= 0.001;
  const dd: Candidate = { backend: "wasm", precision: "dd", ...LAST_KERNEL };
  const ladder: (Candidate | false | undefined)[] = [
    gpu && { backend: gpu.backend, precision: "f32", ...STRICT },
    wantsDf64 && { backend: gpu.backend, precision: "df64", ...STRICT },
    // In an interactive picture one more kernel would be one more wait, in the middle of a slider's way.
    !isSmall && !favoursGpu && { backend: "wasm", precision: "f32", ...STRICT },
    { backend: "wasm", precision: "f64", ...STRICT },
    yardstick.precision !== "f64" && yardstickSeconds > HEAD_START_SECONDS && { ...dd, hasHeadStart: true },
    yardstick.precision !== "f64" && dd,
    yardstick.digits !== undefined && { ...yardstick, backend: "wasm", ...LAST_KERNEL, hasHeadStart: true },
    yardstick.digits !== undefined && (backend === "auto" ? { ...yardstick, ...STRICT } : dd),
  ];
  return ladder.filter((candidate) => !!candidate);
}

export async function findGpu(
  backends: Backends,
  allowsSoftware: boolean,
): Promise<{ backend: "webgpu" | "webgl"; isSoftware: boolean } | undefined> {
  for (const backend of ["webgpu", "webgl"] as const) {
    try {
      return { backend, isSoftware: (await backends[backend].connect(!allowsSoftware)).isSoftware };
    } catch (error) {
      if (!(error instanceof DeviceError)) throw error;
    }
  }
  return undefined;
}
