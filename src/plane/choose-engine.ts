import type { Backends } from "../backends/backends.ts";
import { DeviceError, type Engine, type Fates } from "../backends/engine.ts";
import { countOf } from "../backends/starts.ts";
import { InputError } from "../language/input-error.ts";
import { OUTCOMES } from "../language/stop-rule.ts";
import { resolves } from "./grid.ts";
import { headStartEngines } from "./head-start.ts";
import {
  ampleDigits,
  type Choice,
  type Engines,
  enginesFor,
  formatOf,
  inDigits,
  isDeep,
  namedChoice,
} from "./precisions.ts";
import { shareEqual } from "./sample.ts";
import type { Setup } from "./setup.ts";
import type { Tracer } from "./tracer.ts";
import { meanIterations, runTrial, type Trial } from "./trial.ts";

export interface Plan {
  readonly engine: Engine;
  /** Redoes in float64 the orbits that broke down in float32 words, whose range ends at 3e38. */
  readonly rescuer?: Engine;
  /** None if there is nothing to choose or to check. */
  readonly trial?: Trial;
}

/** A choice to try, and the shares of the trial's labels and iteration counts that it has to give. */
interface Candidate extends Choice {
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

/** Below this estimate, starting threads or a GPU takes longer than the work. */
const SMALL_SECONDS = 0.04;
/** And below this one, so does compiling a shader in double words. */
const DF64_SECONDS = 0.25;
/** And below this one, following a shared orbit. */
const HEAD_START_SECONDS = 1;
const SURELY_LARGE = 2e6;

export const BREAKDOWNS: readonly number[] = [OUTCOMES.escaped, OUTCOMES.singular];
const brokeDown = (label: number): boolean => BREAKDOWNS.includes(label);
const isGpu = (backend: string): backend is "webgpu" | "webgl" => backend === "webgpu" || backend === "webgl";

/**
 * The back end and the precision that the scene names, and otherwise the fastest that pass a trial. With `favoursGpu`,
 * a GPU is tried for small planes too, and even a software one.
 */
export async function chooseEngine(
  backends: Backends,
  setup: Setup,
  tracer: Tracer,
  favoursGpu = false,
): Promise<Plan> {
  const { scene, task, grid, resolution } = setup;
  if (scene.backend === "reference" && !scene.digits && !isDeep(resolution))
    return { engine: (await enginesFor(backends, task, { backend: "reference", precision: "f64" })).inline };
  if (isGpu(scene.backend)) await backends[scene.backend].connect();
  else if (countOf(grid) >= SURELY_LARGE) backends.wasm.warmUp();

  const trial = await runTrial(backends, setup, tracer);
  const secondsOf = ({ inline }: Engines): number =>
    countOf(grid) * meanIterations(trial) * inline.secondsPerIteration(tracer.registry.stableCount);
  const widthFor = (engines: Engines): keyof Engines => (secondsOf(engines) < SMALL_SECONDS ? "inline" : "threaded");
  const listed = await candidates(backends, setup, trial, secondsOf(trial.engines), favoursGpu);

  for (const [k, candidate] of listed.entries()) {
    const isLast = k === listed.length - 1;
    if (!isLast && !resolves(resolution, formatOf(candidate), candidate.ulps)) continue;
    const { yardstick } = trial;
    const isYardstick =
      candidate.backend === yardstick.backend && formatOf(candidate).bits === formatOf(yardstick).bits;
    if (isYardstick && !candidate.hasHeadStart) break;
    const preparing = candidate.hasHeadStart
      ? headStartEngines(backends, setup, candidate, tracer)
      : enginesFor(backends, task, candidate);
    const engines = await preparing.catch((error) => {
      // An input error here is a function that only the CPU has, or a kernel that is too long.
      if (isLast || !(error instanceof DeviceError || error instanceof InputError)) throw error;
    });
    if (!engines) continue;
    const hasShortRange = formatOf(candidate).maxExponent < 1023;
    if (isLast && !hasShortRange) return { trial, engine: engines[widthFor(engines)] };
    const fates = await tracer.trace(engines.inline, trial.starts);
    const isRescued = hasShortRange && needsRescue(fates, trial.truth);
    if (!isLast && !passes(fates, trial, candidate, isRescued)) continue;

    const isRare = fates.label.filter(brokeDown).length * 100 < fates.label.length && countOf(grid) < 2 ** 22;
    const double = isRescued ? await backends.wasm.engines(task, "f64") : undefined;
    return { trial, engine: engines[widthFor(engines)], rescuer: double?.[isRare ? "inline" : widthFor(double)] };
  }
  return { trial, engine: trial.engines[widthFor(trial.engines)] };
}

/** From the fastest to the finest. The last is taken if none before it passes. */
async function candidates(
  backends: Backends,
  { scene, resolution }: Setup,
  { yardstick, sensitivity }: Trial,
  yardstickSeconds: number,
  favoursGpu: boolean,
): Promise<Candidate[]> {
  const { backend } = scene;
  const isSmall = yardstickSeconds < SMALL_SECONDS;
  const named = namedChoice(scene);
  const mayUseGpu = backend === "auto" && (!named || formatOf(named).maxExponent < 1023) && (favoursGpu || !isSmall);
  const gpu = mayUseGpu ? await findGpu(backends, favoursGpu) : undefined;
  if (named) {
    const anyResult = { required: { labels: 0, iterations: 0 }, ulps: 0 };
    const onGpu = gpu && (named.precision === "f32" || !gpu.isSoftware) ? [{ ...named, backend: gpu.backend }] : [];
    return [...onGpu, named].map((choice) => ({ ...choice, ...anyResult }));
  }
  if (isGpu(backend)) {
    const single: Candidate = { backend, precision: "f32", ...LENIENT };
    const hasDouble = { backend, precision: "df64", ...LENIENT } as const;
    return [single, ...((await backends[backend].hasDoubleWords()) ? [hasDouble] : [])];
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

/** Not where many orbits break down and float64 confirms them all, as outside the domain of a logarithm. */
function needsRescue(fates: Fates, truth: Fates): boolean {
  const broken = [...fates.label.keys()].filter((k) => brokeDown(fates.label[k]));
  const isConfirmed = (k: number): boolean =>
    fates.label[k] === truth.label[k] && fates.iterations[k] === truth.iterations[k];
  return broken.length * 20 < fates.label.length || !broken.every(isConfirmed);
}

/** A float32 run that leaves much to be redone is not the fastest, however well the result agrees. */
function passes(fates: Fates, { truth, yardstick }: Trial, { required }: Candidate, isRescued: boolean): boolean {
  const isRedone = (k: number): boolean => isRescued && brokeDown(fates.label[k]);
  const bothFail = (k: number): boolean => yardstick.precision !== "f64" && fates.label[k] < 0 && truth.label[k] < 0;
  const final = (key: keyof Fates): Int32Array =>
    fates[key].map((value, k) => (isRedone(k) || bothFail(k) ? truth[key][k] : value));
  return (
    required.labels === 0 ||
    (fates.label.filter((_, k) => isRedone(k)).length * 10 < fates.label.length &&
      shareEqual(final("label"), truth.label) >= required.labels &&
      shareEqual(final("iterations"), truth.iterations) >= required.iterations)
  );
}
