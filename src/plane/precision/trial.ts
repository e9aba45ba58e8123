// The trial computes a sample of the pixels in a precision with bits to spare. Cheaper precisions are measured against it.

import type { Backends } from "../../kernel/backends/backends.ts";
import type { Engine, Engines, Fates } from "../../kernel/backends/engine.ts";
import { countOf, exactStarts, pickStarts, type Starts } from "../../kernel/backends/starts.ts";
import { FORMATS } from "../../kernel/compile/ir.ts";
import { resolves } from "../../kernel/tiles/grid.ts";
import { rootsOnly, samplePixels, shareEqual } from "../../kernel/tiles/sample.ts";
import { InputError } from "../../language/input-error.ts";
import { LIMITS } from "../../limits.ts";
import { Decimal } from "../../numbers/decimal.ts";
import { kindOf } from "../../scene/kinds.ts";
import type { Tracer } from "../pixels/tracer.ts";
import type { PixelPlan } from "../plan.ts";
import { ampleChoice, ampleDigits, type Choice, cpuFloat64, formatOf, inDigits, namedChoice } from "./precisions.ts";

/** A sample of a plane's pixels, and their fates in the yardstick. */
interface Sample {
  readonly pixels: readonly number[];
  readonly starts: Starts;
  readonly truth: Fates;
  /** The precision that the others are measured against. */
  readonly yardstick: Choice;
  readonly engines: Engines;
}

export interface Trial extends Sample {
  /** The share of labels that change when the starts move by a rounding error. */
  readonly sensitivity: number;
  /** Beyond float64: the share of labels that still more digits confirm. */
  readonly confirmed?: number;
}

/** A trial takes at most about this long, by the estimate. Estimates decide, not clocks, so that a choice repeats. */
const TRIAL_SECONDS = 0.02;
const TRIAL_PIXELS = { least: 512, most: 4096 };
/**
 * Multiprecision is a thousand times slower than dd. A few pixels show whether it has too few digits.
 * Judging a kernel takes more, and gets a share of the plane's.
 */
const SLOW_PIXELS = { least: 24, confirmingDd: 48, judging: { least: 64, most: 256, share: 1 / 2000 } };
const MAX_DOUBLINGS = 3;
/** The precision after dd has twice this many digits. */
const DIGITS_FOR_DD = 25;
/** A yardstick has to hold with so many digits fewer, though never with less than the least. */
const STRAIN = { digits: 9, least: 5 };
/** Above this sensitivity, a plane counts as chaotic. */
export const CHAOTIC = 0.01;

export async function runTrial(backends: Backends, plan: PixelPlan, tracer: Tracer): Promise<Trial> {
  const { computation } = plan.dynamics;
  let { yardstick, engines } = await firstYardstick(backends, plan);
  for (let doublings = 0; ; doublings++) {
    const pixels = samplePixels(plan.grid, sampleSize(plan, engines.inline));
    const starts = pickStarts(plan.grid, pixels);
    // Only in multiprecision is a sample long enough for threads.
    const isMultiprecision = yardstick.digits !== undefined;
    const truth = await tracer.trace(isMultiprecision ? engines.threaded : engines.inline, starts);
    const sample: Sample = { pixels, starts, truth, yardstick, engines };
    if (yardstick.precision === "f64") return { ...sample, sensitivity: await sensitivityOf(sample, plan, tracer) };

    // An orbit that passes a critical point or a singular Jacobian loses more digits than the spacing shows.
    const few = pickStarts(plan.grid, pixels.slice(0, isMultiprecision ? SLOW_PIXELS.least : SLOW_PIXELS.confirmingDd));
    const fatesIn = async (choice: Choice): Promise<Fates> =>
      tracer.trace((await computation.engines(backends, choice)).threaded, few);
    const finer = inDigits(Math.min(LIMITS.digits, 2 * (yardstick.digits ?? DIGITS_FOR_DD)));
    const finerFates = await fatesIn(finer);
    const confirmed = shareEqual(rootsOnly(finerFates.label), rootsOnly(sample.truth.label));

    // So few pixels miss a loss that spoils a few in a hundred, but not the same loss made a billion times worse.
    const strained = yardstick.digits
      ? await fatesIn(inDigits(Math.max(STRAIN.least, yardstick.digits - STRAIN.digits)))
      : sample.truth;
    const sensitivity = isMultiprecision ? 0 : await sensitivityOf(sample, plan, tracer);
    const holds = sensitivity <= CHAOTIC && areAlike(finerFates, strained);

    // Where float64 tells the pixels apart, what dd cannot hold is chaos, and multiprecision would take hours for it.
    const mayClimb = doublings < MAX_DOUBLINGS && (isMultiprecision || !resolves(plan.resolution, FORMATS.f64, 16));
    if (holds || !mayClimb) return { ...sample, sensitivity, confirmed };
    yardstick = finer;
    engines = await computation.engines(backends, finer);
  }
}

async function firstYardstick(backends: Backends, plan: PixelPlan): Promise<Pick<Sample, "yardstick" | "engines">> {
  const { computation } = plan.dynamics;
  const yardstick = ampleFor(plan);
  try {
    return { yardstick, engines: await computation.engines(backends, yardstick) };
  } catch (error) {
    // A kernel that is too long in double words can still be interpreted.
    const isTooLong = error instanceof InputError && yardstick.precision === "dd";
    if (!isTooLong || plan.scene.precision === "dd") throw error;
    const interpreted = inDigits(ampleDigits(plan.resolution));
    return { yardstick: interpreted, engines: await computation.engines(backends, interpreted) };
  }
}

/** The cheapest precision with bits to spare, or the scene's own if that is finer. */
function ampleFor({ scene, resolution, dynamics }: PixelPlan): Choice {
  if (dynamics.computation.heldToFloat64) return cpuFloat64(scene);
  const ample = ampleChoice(scene, resolution);
  const named = namedChoice(scene);
  return named && formatOf(named).bits > formatOf(ample).bits ? named : ample;
}

function sampleSize({ scene, dynamics, grid }: PixelPlan, engine: Engine): number {
  if (engine.digits) {
    if (scene.digits || scene.backend === "reference") return SLOW_PIXELS.least;
    const { least, most, share } = SLOW_PIXELS.judging;
    return Math.min(Math.max(Math.round(share * countOf(grid)), least), most);
  }
  if (scene.precision === engine.precision) return TRIAL_PIXELS.least;
  const affordable = TRIAL_SECONDS / (engine.secondsPerIteration(dynamics.labels.stableCount) * dynamics.rule.maxIter);
  return Math.min(Math.max(Math.floor(affordable), TRIAL_PIXELS.least), TRIAL_PIXELS.most);
}

async function sensitivityOf(sample: Sample, { scene }: PixelPlan, tracer: Tracer): Promise<number> {
  const { starts, truth, yardstick, engines } = sample;
  const nudged = nudge(starts, formatOf(yardstick).bits);
  // A parameter on the vertical axis may be at the very end of what it can be, so only the start moves.
  const moved = kindOf(scene).varies === "y" ? withYOf(starts, nudged) : nudged;
  const { label } = await tracer.trace(engines.inline, moved);
  return 1 - shareEqual(label, truth.label);
}

function withYOf(original: Starts, moved: Starts): Starts {
  const exact = moved.exact && original.exact && { x: moved.exact.x, y: original.exact.y };
  return { ...moved, y: original.y, exact };
}

/** Moves the starts by a few units in the last place. Zeros stay, since an axis is often invariant and not chaotic. */
function nudge({ x, y, isGrid, exact }: Starts, bits: number): Starts {
  if (exact && bits > FORMATS.f64.bits) {
    const lastDigit = Math.floor(bits * Math.log10(2));
    const factor = Decimal.from(8).shifted(-lastDigit).plus(1);
    const moveExactly = (value: Decimal): Decimal => value.times(factor);
    return exactStarts(exact.x.map(moveExactly), exact.y.map(moveExactly), isGrid);
  }
  const move = (value: number): number => value * (1 + 4 * Number.EPSILON);
  return { x: x.map(move), y: y.map(move), isGrid };
}

const ALIKE_SHARE = 0.97;

/** Compares the roots and, where there is one, the counts, over the length of the finer fates. */
function areAlike(fine: Fates, coarse: Fates): boolean {
  const counts = ({ iterations }: Fates): Int32Array => fine.label.map((label, k) => (label < 0 ? 0 : iterations[k]));
  const sameRoots = shareEqual(rootsOnly(fine.label), rootsOnly(coarse.label));
  return sameRoots > ALIKE_SHARE && shareEqual(counts(fine), counts(coarse)) > ALIKE_SHARE;
}

export const meanIterations = ({ truth, starts }: Trial): number =>
  truth.iterations.reduce((sum, count) => sum + count, 0) / countOf(starts);
