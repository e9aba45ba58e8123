import type { Backends } from "../../kernel/backends/backends.ts";
import { DeviceError, type Engine, type Engines, type Fates, isGpu } from "../../kernel/backends/engine.ts";
import { withFallback } from "../../kernel/backends/fallback.ts";
import { countOf } from "../../kernel/backends/starts.ts";
import { resolves } from "../../kernel/tiles/grid.ts";
import { shareEqual } from "../../kernel/tiles/sample.ts";
import { InputError } from "../../language/input-error.ts";
import { OUTCOMES } from "../../language/stop-rule.ts";
import { enginesFor, SMALL_SECONDS } from "../engines.ts";
import type { Setup } from "../setup.ts";
import type { Tracer } from "../tracer.ts";
import { type Candidate, candidates } from "./candidates.ts";
import { headStartEngines } from "./head-start.ts";
import { type Choice, formatOf, hasShortRange, isDeep } from "./precisions.ts";
import { meanIterations, runTrial, type Trial } from "./trial.ts";

export interface Plan {
  readonly engine: Engine;
  /** Redoes in float64 the orbits that broke down in float32 words, whose range ends at 3e38. */
  readonly rescuer?: Engine;
  /** None if there is nothing to choose or to check. */
  readonly trial?: Trial;
}

const SURELY_LARGE = 2e6;
/** Fewer in a trial may be an accident. */
const CHANCE_FLIPS = 5;

export const BREAKDOWNS: readonly number[] = [OUTCOMES.escaped, OUTCOMES.singular];
const brokeDown = (label: number): boolean => BREAKDOWNS.includes(label);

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
  const { scene, grid, resolution } = setup;
  if (scene.backend === "reference" && !scene.digits && (!isDeep(resolution) || setup.flow))
    return { engine: (await enginesFor(backends, setup, { backend: "reference", precision: "f64" })).inline };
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
      : dependableEngines(backends, setup, candidate);
    const engines = await preparing.catch((error) => {
      // An input error here is a function that only the CPU has, or a kernel that is too long.
      if (isLast || !(error instanceof DeviceError || error instanceof InputError)) throw error;
    });
    if (!engines) continue;
    if (isLast && !hasShortRange(candidate)) return { trial, engine: engines[widthFor(engines)] };
    const fates = await tracer.trace(engines.inline, trial.starts);
    const isRescued = hasShortRange(candidate) && needsRescue(fates, trial.truth);
    if (!isLast && !passes(fates, trial, candidate, isRescued)) continue;

    const isRare = fates.label.filter(brokeDown).length * 100 < fates.label.length && countOf(grid) < 2 ** 22;
    const double = isRescued ? await enginesFor(backends, setup, { backend: "wasm", precision: "f64" }) : undefined;
    return { trial, engine: engines[widthFor(engines)], rescuer: double?.[isRare ? "inline" : widthFor(double)] };
  }
  return { trial, engine: trial.engines[widthFor(trial.engines)] };
}

/** A GPU that the scene did not name gives way to WebAssembly, in the same precision, if it is lost. */
async function dependableEngines(backends: Backends, setup: Setup, choice: Choice): Promise<Engines> {
  const engines = await enginesFor(backends, setup, choice);
  if (!isGpu(choice.backend) || setup.scene.backend !== "auto") return engines;
  const spare = async (): Promise<Engine> =>
    (await enginesFor(backends, setup, { ...choice, backend: "wasm" })).threaded;
  const engine = withFallback(engines.threaded, spare);
  return { inline: engine, threaded: engine };
}

/**
 * Not where many orbits break down and float64 confirms them all, as outside the domain of a logarithm. Nor where chaos
 * turns about as many either way: a second try for the failures alone would inflate the share that converges.
 */
function needsRescue(fates: Fates, truth: Fates): boolean {
  const flips = (from: Fates, to: Fates): number =>
    from.label.filter((label, k) => brokeDown(label) && to.label[k] >= 0).length;
  const [gained, lost] = [flips(fates, truth), flips(truth, fates)];
  if (lost >= CHANCE_FLIPS && gained < 2 * lost) return false;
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
