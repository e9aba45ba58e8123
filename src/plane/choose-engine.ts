import type { Backends } from "../backends/backends.ts";
import { countOf, DeviceError, type Engine, type Fates, pickStarts, type Starts } from "../backends/engine.ts";
import { referenceEngine } from "../backends/reference.ts";
import { FORMATS } from "../compile/ir.ts";
import type { Task } from "../compile/task.ts";
import { InputError } from "../language/input-error.ts";
import { OUTCOMES } from "../language/stop-rule.ts";
import type { SceneWithDefaults } from "../scene/scene.ts";
import { resolves, samplePixels, shareEqual } from "./sample.ts";
import type { Tracer } from "./tracer.ts";

export interface Plan {
  readonly engine: Engine;
  /** Redoes in float64 the orbits that broke down in float32, whose range ends at 3e38. */
  readonly rescuer?: Engine;
  /** A sample of pixels and their labels by the float64 kernel. Empty if the reference does all the work. */
  readonly trial: { readonly pixels: readonly number[]; readonly label: Int32Array };
  /** The mean iteration count of the trial. */
  readonly typicalIterations: number;
  /** The share of the trial's labels that change when the starts move by a rounding error. */
  readonly sensitivity: number;
}

/** A trial takes at most about this long, by the estimate. Estimates decide, not clocks, so that a choice repeats. */
const TRIAL_SECONDS = 0.02;
const TRIAL_PIXELS = { least: 512, most: 4096 };
/** Below this estimate, starting threads or a GPU takes longer than the work. */
const SMALL_SECONDS = 0.04;
const SURELY_LARGE = 2e6;
const REQUIRED = { labels: 0.999, iterations: 0.99 };

export const BREAKDOWNS: readonly number[] = [OUTCOMES.escaped, OUTCOMES.singular];
const brokeDown = (label: number): boolean => BREAKDOWNS.includes(label);

/** The back end and the precision that the scene names, and otherwise the fastest that pass a trial against float64. */
export async function chooseEngine(
  backends: Backends,
  task: Task,
  { backend, precision }: Pick<SceneWithDefaults, "backend" | "precision">,
  grid: Starts,
  tracer: Tracer,
): Promise<Plan> {
  if ((backend === "webgpu" && precision === "f64") || (backend === "reference" && precision === "f32")) {
    throw new InputError(`the backend ${backend} has no ${precision}; use the backend "wasm", which has both`, [
      "precision",
    ]);
  }
  if (backend === "reference") {
    const trial = { pixels: [], label: new Int32Array() };
    return { engine: referenceEngine(task), trial, typicalIterations: task.rule.maxIter, sensitivity: 0 };
  }
  if (backend !== "webgpu" && countOf(grid) >= SURELY_LARGE) backends.wasm.warmUp();
  const named = backend === "webgpu" ? await backends.webgpu.engine(task) : undefined;

  const double = await backends.wasm.engines(task, "f64");
  const perIteration = double.inline.secondsPerIteration(tracer.registry.stableCount);
  const affordable = precision === "f64" ? 0 : Math.floor(TRIAL_SECONDS / (perIteration * task.rule.maxIter));
  const pixels = samplePixels(grid, Math.min(Math.max(affordable, TRIAL_PIXELS.least), TRIAL_PIXELS.most));
  const starts = pickStarts(grid, pixels);
  const truth = await tracer.trace(double.inline, starts);
  const nudged = await tracer.trace(double.inline, nudge(starts));
  const typicalIterations = truth.iterations.reduce((sum, count) => sum + count, 0) / countOf(starts);
  const findings = {
    trial: { pixels, label: truth.label },
    typicalIterations,
    sensitivity: 1 - shareEqual(truth.label, nudged.label),
  };

  const isSmall = countOf(grid) * typicalIterations * perIteration < SMALL_SECONDS;
  const width = isSmall ? "inline" : "threaded";
  const safe = { ...findings, engine: double[width] };
  const isForced = precision === "f32" || named !== undefined;
  if (!isForced && (precision === "f64" || isSmall || !resolves(grid, FORMATS.f32.bits, 16))) return safe;

  const gpu = named ?? (backend === "auto" && !isSmall ? await hardwareEngine(backends, task) : undefined);
  for (const offer of gpu ? [async () => ({ inline: gpu, threaded: gpu }), single] : [single]) {
    const engines = await offer();
    const trial = await tracer.trace(engines.inline, starts);
    const rescuer = needsRescue(trial, truth) ? double : undefined;
    if (isForced || passes(trial, truth, rescuer !== undefined)) {
      const isRare = trial.label.filter(brokeDown).length * 100 < countOf(starts) && countOf(grid) < 2 ** 22;
      return { ...findings, engine: engines[width], rescuer: rescuer?.[isRare ? "inline" : width] };
    }
  }
  return safe;

  function single(): Promise<{ inline: Engine; threaded: Engine }> {
    return backends.wasm.engines(task, "f32");
  }
}

function hardwareEngine(backends: Backends, task: Task): Promise<Engine | undefined> {
  return backends.webgpu.engine(task, true).catch((error) => {
    // An input error here is a function that only the CPU has.
    if (error instanceof DeviceError || error instanceof InputError) return undefined;
    throw error;
  });
}

/** By a few units in the last place. Zeros stay, since an axis is often invariant and not chaotic. */
function nudge({ x, y, isGrid }: Starts): Starts {
  const move = (value: number): number => value * (1 + 4 * Number.EPSILON);
  return { x: x.map(move), y: y.map(move), isGrid };
}

/** Not where many orbits break down and float64 confirms them all, as outside the domain of a logarithm. */
function needsRescue(trial: Fates, truth: Fates): boolean {
  const broken = [...trial.label.keys()].filter((k) => brokeDown(trial.label[k]));
  const isConfirmed = (k: number): boolean =>
    trial.label[k] === truth.label[k] && trial.iterations[k] === truth.iterations[k];
  return broken.length * 20 < trial.label.length || !broken.every(isConfirmed);
}

/** A float32 run that leaves much to be redone is not the fastest, however well the result agrees. */
function passes(trial: Fates, truth: Fates, isRescued: boolean): boolean {
  const isRedone = (k: number): boolean => isRescued && brokeDown(trial.label[k]);
  const final = (key: keyof Fates): Int32Array => trial[key].map((value, k) => (isRedone(k) ? truth[key][k] : value));
  return (
    trial.label.filter((_, k) => isRedone(k)).length * 10 < trial.label.length &&
    shareEqual(final("label"), truth.label) >= REQUIRED.labels &&
    shareEqual(final("iterations"), truth.iterations) >= REQUIRED.iterations
  );
}
