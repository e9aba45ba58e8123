import type { Backends } from "../../kernel/backends/backends.ts";
import { isGpu } from "../../kernel/backends/engine.ts";
import { pickStarts, type Starts } from "../../kernel/backends/starts.ts";
import { FORMATS } from "../../kernel/compile/ir.ts";
import { resolves } from "../../kernel/tiles/grid.ts";
import { percent } from "../../kernel/tiles/sample.ts";
import { InputError } from "../../language/input-error.ts";
import { OUTCOMES } from "../../language/stop-rule.ts";
import { sizeOf, spanOf } from "../../scene/view.ts";
import { type Choice, formatOf, namedChoice } from "../precision/precisions.ts";
import { outcomesBy } from "../report.ts";
import type { Setup } from "../setup.ts";
import { Stepper } from "../stepper.ts";
import type { Drawn } from "./drawn.ts";
import { Swarm } from "./swarm.ts";

const REFERENCE: Choice = { backend: "reference", precision: "f64" };
const CHECKED_ORBITS = 64;
/** An orbit that ends beyond this counts as escaped, though it has not overflowed yet. */
const ON_THE_WAY_OUT = 1e30;

/** Follows the orbits of a bifurcation diagram or an attractor, and gives the account of them. */
export class OrbitRun {
  /** The first iterates, which are not drawn. */
  readonly skip: number;
  private readonly setup: Setup;
  private readonly stepper: Stepper;
  private readonly reference: Stepper;
  private readonly ends = new Map<number, number>();
  private readonly steps = { checked: 0, agreeing: 0 };
  private orbits = 0;

  constructor(backends: Backends, setup: Setup, defaultSkip: number, signal: AbortSignal | undefined) {
    const { scene, task } = setup;
    const { skip = defaultSkip, maxIter, backend } = scene;
    if (skip >= maxIter)
      throw new InputError(`this skips all ${maxIter} iterates; lower skip or raise maxIter`, ["skip"]);
    // So few orbits are cheap, and no trial could judge a precision by chaotic ones.
    const choice =
      namedChoice(scene) ??
      (isGpu(backend)
        ? { backend, precision: "df64" }
        : { backend: backend === "auto" ? "wasm" : backend, precision: "f64" });
    [this.skip, this.setup] = [skip, setup];
    [this.stepper, this.reference] = [choice, REFERENCE].map(
      (one) => new Stepper(backends, task, one as Choice, signal),
    );
  }

  /** Calls `look` at the iterations from `first` to the limit. */
  async follow(
    starts: Starts,
    first: number,
    look: (points: Starts, iteration: number) => void | Promise<void>,
  ): Promise<void> {
    const { task } = this.setup;
    const swarm = new Swarm(this.stepper, task, starts);
    for (let iteration = first; iteration <= task.rule.maxIter; iteration++)
      await look(await swarm.advanceTo(iteration), iteration);

    const areAtRoots = await this.stepper.areAtRoots(swarm.points);
    swarm.label.forEach((label, k) => {
      const isFar = Math.hypot(swarm.points.x[k], swarm.points.y[k]) > ON_THE_WAY_OUT;
      const fate = isFar ? OUTCOMES.escaped : areAtRoots[k] ? 0 : label;
      this.ends.set(fate, (this.ends.get(fate) ?? 0) + 1);
    });
    this.orbits += swarm.label.length;
    if (this.steps.checked === 0) await this.check(swarm, starts);
  }

  /** `shown` is how many iterates are in view. */
  async facts(shown: number): Promise<Drawn["facts"]> {
    const engine = await this.stepper.engine();
    const { backend, device, precision, digits } = engine;
    const share = (label: number): number => (this.ends.get(label) ?? 0) / this.orbits;
    const agreement = this.steps.agreeing / this.steps.checked;
    const lost = share(OUTCOMES.escaped) + share(OUTCOMES.singular);
    // Iterates leave a kernel as one word, however it computes them.
    const word = FORMATS[formatOf(engine).maxExponent === FORMATS.f32.maxExponent ? "f32" : "f64"];
    const fix = word === FORMATS.f32 ? "set backend and precision to auto" : "widen the view";
    const warnings = [
      !resolves(this.setup.resolution, word, 2) &&
        `the pixels are closer together than ${word.word} can tell iterates apart; ${fix}`,
      agreement < 0.99 &&
        `only ${percent(agreement)} of sampled steps end within a pixel of the float64 reference's; ${fix}`,
      lost > 0.01 && `${percent(lost)} of the orbits escape or break down, and are drawn only as far as they get`,
      shown === 0 && "no iterate is in view; check the ranges, or leave them to be fitted",
    ].filter((warning) => warning !== false);
    return {
      backend,
      device,
      precision,
      ...(digits && { digits }),
      orbits: this.orbits,
      converged: share(0),
      outcomes: outcomesBy(share),
      agreement,
      warnings,
    };
  }

  /** Chaotic orbits part from the reference's in any case, so single steps are compared: from the ends, or else from the starts. */
  private async check({ points, label }: Swarm, starts: Starts): Promise<void> {
    const stride = Math.ceil(label.length / CHECKED_ORBITS);
    const some = [...label.keys()].filter((k) => k % stride === 0);
    const sample = pickStarts(points, some);
    some.forEach((orbit, k) => {
      if (Number.isNaN(sample.x[k])) [sample.x[k], sample.y[k]] = [starts.x[orbit], starts.y[orbit]];
    });
    const [ours, theirs] = [await this.stepper.advance(sample, 1), await this.reference.advance(sample, 1)];
    const { view, scene } = this.setup;
    const pixel = spanOf(view.y).toNumber() / sizeOf(scene)[1];
    const isClose = (axis: "x" | "y", k: number): boolean =>
      !(
        Math.abs(ours.ends[axis][k] - theirs.ends[axis][k]) >
        Math.max(pixel, 1e-5 * Math.abs(theirs.ends[axis][k] - sample[axis][k]))
      );
    this.steps.checked += some.length;
    this.steps.agreeing += some.filter((_, k) => isClose("x", k) && isClose("y", k)).length;
  }
}
