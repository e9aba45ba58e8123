import type { Backends } from "../../kernel/backends/backends.ts";
import type { Engines, Fates } from "../../kernel/backends/engine.ts";
import { countOf, exactStarts, pickStarts, type Starts } from "../../kernel/backends/starts.ts";
import { FORMATS } from "../../kernel/compile/ir.ts";
import { resolves } from "../../kernel/tiles/grid.ts";
import { rootsOnly, samplePixels, shareEqual } from "../../kernel/tiles/sample.ts";
import { InputError } from "../../language/input-error.ts";
import { LIMITS } from "../../limits.ts";
import { Decimal } from "../../numbers/decimal.ts";
import { enginesFor } from "../engines.ts";
import type { Setup } from "../setup.ts";
import { heldToFloat64 } from "../subject.ts";
import type { Tracer } from "../tracer.ts";
import { ampleChoice, ampleDigits, type Choice, formatOf, inDigits, namedChoice } from "./precisions.ts";

/** A sample of a plane's pixels, computed in a precision that cheaper ones are measured against. */
export interface Trial {
  readonly pixels: readonly number[];
  readonly starts: Starts;
  readonly truth: Fates;
  readonly yardstick: Choice;
  readonly engines: Engines;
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
export const CHAOTIC = 0.01;

export async function runTrial(backends: Backends, setup: Setup, tracer: Tracer): Promise<Trial> {
  let yardstick = firstYardstick(setup);
  let engines = await enginesFor(backends, setup, yardstick).catch((error) => {
    // A kernel that is too long in double words can still be interpreted.
    if (!(error instanceof InputError) || yardstick.precision !== "dd" || setup.scene.precision === "dd") throw error;
    yardstick = inDigits(ampleDigits(setup.resolution));
    return enginesFor(backends, setup, yardstick);
  });
  for (let doublings = 0; ; doublings++) {
    const pixels = samplePixels(setup.grid, sampleSize(setup, engines));
    const starts = pickStarts(setup.grid, pixels);
    const truth = await tracer.trace(engines.inline, starts);
    const measure = async (): Promise<number> => {
      const moved = nudge(starts, formatOf(yardstick).bits);
      // The parameter of a convergence plane may be at the very end of what it can be.
      const kept = { y: starts.y, exact: moved.exact && starts.exact && { x: moved.exact.x, y: starts.exact.y } };
      const { label } = await tracer.trace(
        engines.inline,
        setup.scene.kind === "convergence" ? { ...moved, ...kept } : moved,
      );
      return 1 - shareEqual(label, truth.label);
    };
    const found = { pixels, starts, truth, yardstick, engines };
    if (yardstick.precision === "f64") return { ...found, sensitivity: await measure() };

    // An orbit that passes a critical point or a singular Jacobian loses more digits than the spacing shows.
    const few = pickStarts(
      setup.grid,
      pixels.slice(0, yardstick.digits ? SLOW_PIXELS.least : SLOW_PIXELS.confirmingDd),
    );
    const fatesIn = async (choice: Choice): Promise<Fates> =>
      tracer.trace((await enginesFor(backends, setup, choice)).inline, few);
    const finer = inDigits(Math.min(LIMITS.digits, 2 * (yardstick.digits ?? 25)));
    const second = await fatesIn(finer);
    const confirmed = shareEqual(rootsOnly(second.label), rootsOnly(truth.label));
    // So few pixels miss a loss that spoils a few in a hundred, but not the same loss made a billion times worse.
    const strained = yardstick.digits ? await fatesIn(inDigits(Math.max(5, yardstick.digits - 9))) : truth;
    const sensitivity = yardstick.digits ? 0 : await measure();
    const holds = sensitivity <= CHAOTIC && areAlike(second, strained);
    // Where float64 tells the pixels apart, what dd cannot hold is chaos, and multiprecision would take hours for it.
    const mayClimb = doublings < MAX_DOUBLINGS && (yardstick.digits || !resolves(setup.resolution, FORMATS.f64, 16));
    if (holds || !mayClimb) return { ...found, sensitivity, confirmed };
    [yardstick, engines] = [finer, await enginesFor(backends, setup, finer)];
  }
}

/** Over the length of the first. */
function areAlike(fine: Fates, coarse: Fates): boolean {
  const counts = ({ iterations }: Fates): Int32Array => fine.label.map((label, k) => (label < 0 ? 0 : iterations[k]));
  return (
    Math.min(shareEqual(rootsOnly(fine.label), rootsOnly(coarse.label)), shareEqual(counts(fine), counts(coarse))) >
    0.97
  );
}

function firstYardstick(setup: Setup): Choice {
  const { scene, resolution } = setup;
  if (heldToFloat64(setup)) return { backend: "wasm", precision: "f64" };
  const [ample, named] = [ampleChoice(resolution), namedChoice(scene)];
  return named && formatOf(named).bits > formatOf(ample).bits ? named : ample;
}

function sampleSize({ scene, task, registry, grid }: Setup, { inline }: Engines): number {
  if (inline.digits) {
    if (scene.digits || scene.backend === "reference") return SLOW_PIXELS.least;
    const { least, most, share } = SLOW_PIXELS.judging;
    return Math.min(Math.max(Math.round(share * countOf(grid)), least), most);
  }
  if (scene.precision === inline.precision) return TRIAL_PIXELS.least;
  const affordable = TRIAL_SECONDS / (inline.secondsPerIteration(registry.stableCount) * task.rule.maxIter);
  return Math.min(Math.max(Math.floor(affordable), TRIAL_PIXELS.least), TRIAL_PIXELS.most);
}

/** By a few units in the last place. Zeros stay, since an axis is often invariant and not chaotic. */
function nudge({ x, y, isGrid, exact }: Starts, bits: number): Starts {
  if (exact && bits > FORMATS.f64.bits) {
    const factor = Decimal.from(8)
      .shifted(-Math.floor(bits * Math.log10(2)))
      .plus(1);
    const [xs, ys] = [exact.x, exact.y].map((axis) => axis.map((value) => value.times(factor)));
    return exactStarts(xs, ys, isGrid);
  }
  const move = (value: number): number => value * (1 + 4 * Number.EPSILON);
  return { x: x.map(move), y: y.map(move), isGrid };
}

export const meanIterations = ({ truth, starts }: Trial): number =>
  truth.iterations.reduce((sum, count) => sum + count, 0) / countOf(starts);
