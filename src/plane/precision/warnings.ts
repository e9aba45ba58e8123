import { resolves } from "../../kernel/tiles/grid.ts";
import { percent } from "../../kernel/tiles/sample.ts";
import type { PixelPlan } from "../plan.ts";
import type { ChosenEngine } from "./choose-engine.ts";
import { ampleDigits, type Choice, formatOf, isDeep } from "./precisions.ts";
import { CHAOTIC, type Trial } from "./trial.ts";

/** Beyond so many bits, float64 needs a finer precision to check it. */
const UNCHECKED_BITS = 46;
/** Below the first agreement there is a warning, and below the second the shares are in doubt too. */
const AGREEMENT = { good: 0.99, fair: 0.9 };

/** The gravest way in which rounding makes a picture mislead, if there is one. */
export function precisionWarnings({ engine, trial }: ChosenEngine, plan: PixelPlan, agreement: number): string[] {
  const { resolution, dynamics } = plan;
  const name = engine.digits ? `${engine.digits} digits` : engine.precision;
  const fix = finerPrecision(engine, plan);
  if (!resolves(resolution, formatOf(engine), 2))
    return [`the pixels are closer together than ${name} can tell apart, so the picture is in blocks; ${fix}`];
  if (dynamics.computation.heldToFloat64 && resolution.bitsAtScale > UNCHECKED_BITS)
    return [`the pixels are nearly as close together as float64 can tell apart, and nothing finer checks them; ${fix}`];
  return trial ? trialWarnings(engine, trial, agreement, fix) : [];
}

function trialWarnings(engine: Choice, trial: Trial, agreement: number, fix: string): string[] {
  const isFloat64 = trial.yardstick.precision === "f64";
  const yardstick = isFloat64 ? "the float64 reference" : "a finer precision";
  const disagreement = `only ${percent(agreement)} of sampled pixels agree with ${yardstick}`;
  // This comes before the word on chaos, which vouches for the shares: in too coarse a precision those may be off as well.
  const isOutdone = trial.confirmed !== undefined || formatOf(engine).bits < formatOf(trial.yardstick).bits;
  if (agreement < AGREEMENT.good && isOutdone) return [`${disagreement}; ${fix}`];
  if (trial.sensitivity > CHAOTIC) {
    const error = isFloat64 ? "a float64 rounding error" : "a rounding error";
    const finding = `${percent(trial.sensitivity)} of sampled pixels change when their start moves by ${error}`;
    return [`${finding}; the plane is chaotic there, so rely on its shares and not on single pixels`];
  }
  if (agreement >= AGREEMENT.good) return [];
  const advice = agreement < AGREEMENT.fair ? 'so compare it with the backend "reference"' : "so rely on its shares";
  return [`${disagreement}; the plane is sensitive to rounding or overflow, ${advice}`];
}

/** What the user can do to get a finer precision. */
function finerPrecision(engine: Choice, { scene, dynamics, resolution }: PixelPlan): string {
  const held = dynamics.computation.heldToFloat64;
  if (held && engine.precision === "f64") return `${held} is computed only in float64, so widen the view`;
  if (scene.digits) return "raise digits, or leave them to be chosen";
  if (engine.precision === "f32" && scene.precision === "f32" && !isDeep(resolution)) return "use the precision f64";
  const named = (["precision", "backend"] as const).filter((key) => scene[key] !== "auto");
  if (named.length > 0) return `set ${named.join(" and ")} to auto`;
  return `give digits, such as ${2 * (engine.digits ?? ampleDigits(resolution))}`;
}
