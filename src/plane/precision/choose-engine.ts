import type { Backends } from "../../kernel/backends/backends.ts";
import { DeviceError, type Engine, type Engines, type Fates, isGpu } from "../../kernel/backends/engine.ts";
import { withFallback } from "../../kernel/backends/fallback.ts";
import { countOf } from "../../kernel/backends/starts.ts";
import { resolves } from "../../kernel/tiles/grid.ts";
import { shareEqual } from "../../kernel/tiles/sample.ts";
import { InputError } from "../../language/input-error.ts";
import { OUTCOMES } from "../../language/stop-rule.ts";
import { alone, SMALL_SECONDS } from "../orbits/engines.ts";
import type { Tracer } from "../pixels/tracer.ts";
import type { PixelPlan } from "../plan.ts";
import { type Candidate, candidates } from "./candidates.ts";
import { headStartEngines } from "./head-start.ts";
import { type Choice, cpuFloat64, formatOf, hasShortRange, isDeep, REFERENCE } from "./precisions.ts";
import { meanIterations, runTrial, type Trial } from "./trial.ts";

export interface ChosenEngine {
  readonly engine: Engine;
  /** It redoes in float64 the orbits that broke down in float32 words, whose range ends at 3e38. */
  readonly rescuer?: Engine;
  /** There is no trial if there is nothing to choose or to check. */
  readonly trial?: Trial;
}

/** A plane of so many pixels will need threads, whatever its kernel. */
const SURELY_LARGE = 2e6;
/** Fewer changes of fate than this in a trial may be an accident. */
const CHANCE_FLIPS = 5;
/** Breakdowns are redone without threads if they are fewer than one pixel in `oneIn`, of a plane below this size. */
const RARE_BREAKDOWNS = { oneIn: 100, pixels: 2 ** 22 };

export const BREAKDOWNS: readonly number[] = [OUTCOMES.escaped, OUTCOMES.singular];
const brokeDown = (label: number): boolean => BREAKDOWNS.includes(label);

/**
 * The back end and the precision that the scene names, and otherwise the fastest that pass a trial. With `favoursGpu`,
 * a GPU is tried for small planes too, and even a software one.
 */
export async function chooseEngine(
  backends: Backends,
  plan: PixelPlan,
  tracer: Tracer,
  favoursGpu = false,
): Promise<ChosenEngine> {
  const { scene, grid, resolution, dynamics } = plan;
  const { computation, labels } = dynamics;
  const hasNoFinerReference = !isDeep(resolution) || !computation.task;
  if (scene.backend === "reference" && !scene.digits && hasNoFinerReference)
    return { engine: (await computation.engines(backends, REFERENCE)).inline };
  if (isGpu(scene.backend)) await backends[scene.backend].connect();
  else if (countOf(grid) >= SURELY_LARGE) backends.cpuThreads.warmUp();

  const trial = await runTrial(backends, plan, tracer);
  const secondsOn = ({ inline }: Engines): number =>
    countOf(grid) * meanIterations(trial) * inline.secondsPerIteration(labels.stableCount);
  const widthFor = (engines: Engines): Engine =>
    secondsOn(engines) < SMALL_SECONDS ? engines.inline : engines.threaded;
  const forPlane = async (engines: Engines): Promise<Engine> => {
    const engine = widthFor(engines);
    await engine.expect?.(secondsOn(engines));
    return engine;
  };
  const ladder = await candidates(backends, plan, { trial, seconds: secondsOn(trial.engines), favoursGpu });

  for (const [k, candidate] of ladder.entries()) {
    const isLast = k === ladder.length - 1;
    if (!isLast && !resolves(resolution, formatOf(candidate), candidate.ulps)) continue;
    if (isYardstick(candidate, trial)) break;
    const engines = await enginesOf(backends, plan, candidate, tracer).catch((error) => {
      // An input error here is a function that only the CPU has, or a kernel that is too long.
      if (isLast || !(error instanceof DeviceError || error instanceof InputError)) throw error;
    });
    if (!engines) continue;
    if (isLast && !hasShortRange(candidate)) return { trial, engine: await forPlane(engines) };

    const fates = await tracer.trace(engines.inline, trial.starts);
    const isRescued = hasShortRange(candidate) && needsRescue(fates, trial.truth);
    if (!isLast && !passes(fates, trial, candidate, isRescued)) continue;
    if (!isRescued) return { trial, engine: await forPlane(engines) };

    const float64 = await computation.engines(backends, cpuFloat64(scene));
    const broken = fates.label.filter(brokeDown).length;
    const isRare = broken * RARE_BREAKDOWNS.oneIn < fates.label.length && countOf(grid) < RARE_BREAKDOWNS.pixels;
    return { trial, engine: await forPlane(engines), rescuer: isRare ? float64.inline : widthFor(float64) };
  }
  return { trial, engine: await forPlane(trial.engines) };
}

function isYardstick(candidate: Candidate, { yardstick }: Trial): boolean {
  if (candidate.hasHeadStart) return false;
  return candidate.backend === yardstick.backend && formatOf(candidate).bits === formatOf(yardstick).bits;
}

function enginesOf(
  backends: Backends,
  plan: PixelPlan,
  candidate: Candidate,
  tracer: Tracer,
): Promise<Engines | undefined> {
  if (candidate.hasHeadStart) return headStartEngines(backends, plan, candidate, tracer);
  return dependableEngines(backends, plan, candidate);
}

/** A GPU that the scene did not name gives way to the CPU, in the same precision, if it is lost. */
async function dependableEngines(backends: Backends, { scene, dynamics }: PixelPlan, choice: Choice): Promise<Engines> {
  const { computation } = dynamics;
  const engines = await computation.engines(backends, choice);
  if (!isGpu(choice.backend) || scene.backend !== "auto") return engines;
  const spare = async (): Promise<Engine> =>
    (await computation.engines(backends, { ...choice, backend: "cpu" })).threaded;
  return alone(withFallback(engines.threaded, spare));
}

/** Whether the orbits that break down in float32 have to be redone in float64. */
function needsRescue(fates: Fates, truth: Fates): boolean {
  // Where chaos turns about as many either way, a second try for the failures alone would inflate the share that converges.
  const flips = (from: Fates, to: Fates): number =>
    from.label.filter((label, k) => brokeDown(label) && to.label[k] >= 0).length;
  const gained = flips(fates, truth);
  const lost = flips(truth, fates);
  if (lost >= CHANCE_FLIPS && gained < 2 * lost) return false;

  // Where many break down and float64 confirms them all, as outside the domain of a logarithm, there is nothing to gain.
  const broken = [...fates.label.keys()].filter((k) => brokeDown(fates.label[k]));
  const areMany = broken.length * 20 >= fates.label.length;
  const isConfirmed = (k: number): boolean =>
    fates.label[k] === truth.label[k] && fates.iterations[k] === truth.iterations[k];
  return !(areMany && broken.every(isConfirmed));
}

function passes(fates: Fates, { truth, yardstick }: Trial, { required }: Candidate, isRescued: boolean): boolean {
  if (required.labels === 0) return true;
  // A float32 run that leaves a tenth to be redone is not the fastest, however well the result agrees.
  const isRedone = (k: number): boolean => isRescued && brokeDown(fates.label[k]);
  if (fates.label.filter((_, k) => isRedone(k)).length * 10 >= fates.label.length) return false;

  const bothFail = (k: number): boolean => yardstick.precision !== "f64" && fates.label[k] < 0 && truth.label[k] < 0;
  const agreementOf = (key: "label" | "iterations"): number => {
    const final = fates[key].map((value, k) => (isRedone(k) || bothFail(k) ? truth[key][k] : value));
    return shareEqual(final, truth[key]);
  };
  return agreementOf("label") >= required.labels && agreementOf("iterations") >= required.iterations;
}
