import type { RootRegistry } from "../analysis/roots/root-registry.ts";
import { exactStartAt, startAt } from "../kernel/backends/starts.ts";
import { resolves } from "../kernel/tiles/grid.ts";
import { percent, samplePixels } from "../kernel/tiles/sample.ts";
import { number } from "../language/expression.ts";
import { usesQuadrature, withParameter } from "../language/iteration.ts";
import type { Arithmetic } from "../numbers/arithmetic.ts";
import { complex } from "../numbers/complex.ts";
import { complex64 } from "../numbers/float64.ts";
import { bitsFor } from "../numbers/multiprecision/mpfr.ts";
import { Interpreter } from "../reference/interpreter.ts";
import { float64FunctionOf, PrecisePlane } from "../reference/precise.ts";
import type { Plan } from "./precision/choose-engine.ts";
import { ampleDigits, type Choice, formatOf, isDeep } from "./precision/precisions.ts";
import { CHAOTIC } from "./precision/trial.ts";
import type { Report } from "./report.ts";
import type { Setup } from "./setup.ts";
import { heldToFloat64 } from "./subject.ts";

// Each function names one way in which a picture can mislead, and gives no text or one.

export function precisionWarnings({ engine, trial }: Plan, setup: Setup, agreement: number): string[] {
  const { resolution } = setup;
  const name = engine.digits ? `${engine.digits} digits` : engine.precision;
  const fix = finerPrecision(engine, setup);
  if (!resolves(resolution, formatOf(engine), 2))
    return [`the pixels are closer together than ${name} can tell apart, so the picture is in blocks; ${fix}`];
  if (heldToFloat64(setup) && resolution.bitsAtScale > 46)
    return [`the pixels are nearly as close together as float64 can tell apart, and nothing finer checks them; ${fix}`];
  if (!trial) return [];

  const yardstick = trial.yardstick.precision === "f64" ? "the float64 reference" : "a finer precision";
  const disagreement = `only ${percent(agreement)} of sampled pixels agree with ${yardstick}`;
  // Before the word on chaos, which vouches for the shares: in too coarse a precision those may be off as well.
  const isOutdone = trial.confirmed !== undefined || formatOf(engine).bits < formatOf(trial.yardstick).bits;
  if (agreement < 0.99 && isOutdone) return [`${disagreement}; ${fix}`];
  if (trial.sensitivity > CHAOTIC) {
    const error = trial.yardstick.precision === "f64" ? "a float64 rounding error" : "a rounding error";
    const finding = `${percent(trial.sensitivity)} of sampled pixels change when their start moves by ${error}`;
    return [`${finding}; the plane is chaotic there, so rely on its shares and not on single pixels`];
  }
  const advice = agreement < 0.9 ? 'so compare it with the backend "reference"' : "so rely on its shares";
  return agreement < 0.99 ? [`${disagreement}; the plane is sensitive to rounding or overflow, ${advice}`] : [];
}

function finerPrecision(engine: Choice, { scene, task, flow, resolution }: Setup): string {
  const lacking = heldToFloat64({ task, flow });
  if (lacking && engine.precision === "f64") return `${lacking} is computed only in float64, so widen the view`;
  if (scene.digits) return "raise digits, or leave them to be chosen";
  if (engine.precision === "f32" && scene.precision === "f32" && !isDeep(resolution)) return "use the precision f64";
  const named = (["precision", "backend"] as const).filter((key) => scene[key] !== "auto");
  return named.length > 0
    ? `set ${named.join(" and ")} to auto`
    : `give digits, such as ${2 * (engine.digits ?? ampleDigits(resolution))}`;
}

/** Doubles the nodes at a few pixels, which shows both too few nodes and an f that is not analytic along the way. */
export async function quadratureWarnings({ scene, task, grid, resolution }: Setup): Promise<string[]> {
  if (!usesQuadrature(task.iteration) || (task.varied && scene.kind !== "convergence")) return [];
  const iteration = task.varied === "alpha" ? withParameter(task.iteration, "alpha", number(0.5)) : task.iteration;
  const unsettledShare = <T>(arithmetic: Arithmetic<T>, points: readonly T[], tolerance: number): number => {
    const [coarse, fine] = [1, 2].map((k) => new Interpreter(arithmetic, { ...iteration, nodes: k * iteration.nodes }));
    const { sub, magnitude } = arithmetic;
    const unsettled = points.filter((z) => {
      const value = fine.fractionalDerivative(z);
      return magnitude(sub(coarse.fractionalDerivative(z), value)) > tolerance * magnitude(value);
    });
    return unsettled.length / points.length;
  };
  const pixels = samplePixels(grid, 64);
  const starts = pixels.map((index) =>
    task.varied ? complex(startAt(grid, index)[0]) : complex(...startAt(grid, index)),
  );
  let share = unsettledShare(complex64, starts, 1e-5);
  if (isDeep(resolution) && !task.varied && !float64FunctionOf(iteration)) {
    // An error as small as the spacing moves the picture, and the samples of so narrow a view are all alike.
    const plane = await PrecisePlane.load(bitsFor(ampleDigits(resolution)), iteration);
    share = unsettledShare(plane.complex, [plane.point(exactStartAt(grid, pixels[0]))], 2 ** -resolution.bitsAtScale);
  }
  if (share === 0) return [];
  const finding = `the fractional derivative has not settled with ${iteration.nodes} nodes at ${percent(share)} of sampled pixels`;
  return [`${finding}; raise nodes, or move terminal if f has a singularity or a cut on the way from it`];
}

/** Black that comes from the settings and not from the method. With listed roots, other roots are meant to be black. */
export function blackWarnings(
  registry: RootRegistry,
  hasListedRoots: boolean,
  { attractors, outcomes, branches = 1 }: Pick<Report, "attractors" | "outcomes" | "branches">,
): string[] {
  if (registry.isExhausted)
    return ["orbits end at too many places to examine, so some roots may be missing; list the roots"];
  if (outcomes.stalled > (hasListedRoots ? 0.95 : 0.05)) {
    const finding = `${percent(outcomes.stalled)} of pixels stop farther than rootRadius from every root, and are black`;
    return [`${finding}; at a multiple root or with a slow method, raise rootRadius or lower tol`];
  }
  if (attractors.some(({ share }) => share > 0)) return [];
  return branches > 1
    ? ["nowhere do all the critical orbits reach a root, so the picture is black; look at each with branch: each"]
    : ["no pixel reaches a root, so the picture is black; check maxIter, tol and the view"];
}
