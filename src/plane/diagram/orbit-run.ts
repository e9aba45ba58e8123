import type { Backends } from "../../kernel/backends/backends.ts";
import { type Engine, isGpu, whereaboutsOf } from "../../kernel/backends/engine.ts";
import { pickStarts, type Starts } from "../../kernel/backends/starts.ts";
import { FORMATS } from "../../kernel/compile/ir.ts";
import type { Task } from "../../kernel/compile/task.ts";
import { resolves } from "../../kernel/tiles/grid.ts";
import { percent } from "../../kernel/tiles/sample.ts";
import { InputError } from "../../language/input-error.ts";
import { OUTCOMES } from "../../language/stop-rule.ts";
import type { SceneWithDefaults } from "../../scene/defaults.ts";
import { type Range, sizeOf, spanOf } from "../../scene/view.ts";
import type { Diagram } from "../kinds/kind.ts";
import { needsEngineForEachValue } from "../orbits/each-value.ts";
import { Stepper } from "../orbits/stepper.ts";
import { type Choice, hasShortRange, isCpu, namedChoice, REFERENCE } from "../precision/precisions.ts";
import { outcomesBy } from "../report.ts";
import type { Sampling } from "../sampling.ts";
import type { Dots } from "./dots.ts";
import { Filling, type FurtherOrbits } from "./filling.ts";
import { Swarm } from "./swarm.ts";

const CHECKED_ORBITS = 64;
/** A long step agrees with the reference's if it is within this share of its length. */
const STEP_TOLERANCE = 1e-5;
/** The marks of longer orbits would take too much memory, and their tiles too long to cancel. */
const LONGEST_BINNED = 100_000;
/** An orbit that ends beyond this counts as escaped, though it has not overflowed yet. */
const ON_THE_WAY_OUT = 1e30;
const AT_ROOT = 0;
const RARE_MARGIN = 0.05;

interface Orbits {
  readonly task: Task;
  readonly sampling: Sampling;
  /** How many iterates are not drawn, unless the scene says. */
  readonly defaultSkip: number;
  readonly signal: AbortSignal | undefined;
}

/** What comes after the listed orbits. */
interface Sequel {
  /** What further orbits have changed in the report. */
  readonly filled: Partial<Diagram["facts"]> | undefined;
  /** Whether they are yet to come, so that an empty view means nothing. */
  readonly isBegun: boolean;
}

/** Follows the orbits of a bifurcation diagram or an attractor, and gives the account of them. */
export class OrbitRun {
  /** The first iterates, which are not drawn. */
  readonly skip: number;
  private readonly backends: Backends;
  private readonly task: Task;
  private readonly sampling: Sampling;
  private readonly stepper: Stepper;
  private readonly reference: Stepper;
  /** How many orbits have met each fate. */
  private readonly fates = new Map<number, number>();
  private readonly steps = { checked: 0, agreeing: 0 };
  private orbits = 0;
  /** The least and the greatest coordinates of the iterates that were looked at. */
  private readonly extent = { x: [Infinity, -Infinity], y: [Infinity, -Infinity] };

  constructor(backends: Backends, { task, sampling, defaultSkip, signal }: Orbits) {
    const { skip = defaultSkip, maxIter } = sampling.scene;
    if (skip >= maxIter)
      throw new InputError(`this skips all ${maxIter} iterates; lower skip or raise maxIter`, ["skip"]);
    this.skip = skip;
    this.backends = backends;
    this.task = task;
    this.sampling = sampling;
    this.stepper = new Stepper(backends, task, choiceFor(sampling.scene), signal);
    this.reference = new Stepper(backends, task, REFERENCE, signal);
  }

  /** Calls `look` at the iterations from `first` to the limit. Gives the last iterates, with NaN for a lost orbit. */
  async follow(
    starts: Starts,
    first: number,
    look: (points: Starts, iteration: number) => void | Promise<void>,
  ): Promise<Starts> {
    const swarm = new Swarm(this.stepper, this.task, starts);
    for (let iteration = first; iteration <= this.task.rule.maxIter; iteration++) {
      const points = await swarm.advanceTo(iteration);
      widen(this.extent.x, points.x);
      widen(this.extent.y, points.y);
      await look(points, iteration);
    }
    await this.countFates(swarm);
    if (this.steps.checked === 0) await this.check(swarm, starts);
    return swarm.points;
  }

  /** Whether a range lies clear of all iterates so far, by a margin for the rarer ones that more orbits would bring. */
  staysAwayFrom(axis: "x" | "y", [low, high]: Range): boolean {
    const [least, greatest] = this.extent[axis];
    const margin = least <= greatest ? RARE_MARGIN * (greatest - least) : 0;
    return high < least - margin || low > greatest + margin;
  }

  /** The means to add further orbits to the picture. There are none but in the CPU's float64, in a view that it resolves. */
  fillingOf(dots: Dots, orbits: Omit<FurtherOrbits, "task">): Filling | undefined {
    const { task, sampling } = this;
    const { backend, precision } = choiceFor(sampling.scene);
    if (!isCpu(backend) || precision !== "f64" || !resolves(sampling.resolution, FORMATS.f64, 2)) return undefined;
    if (needsEngineForEachValue(task) || task.rule.maxIter > LONGEST_BINNED) return undefined;
    return new Filling(this.backends, backend, { ...orbits, task }, dots, this.orbits * task.rule.maxIter);
  }

  /** `shown` is how many iterates are in view. */
  async facts(shown: number, { filled = {}, isBegun }: Sequel): Promise<Diagram["facts"]> {
    const engine = await this.stepper.engine();
    const { backend, device } = whereaboutsOf(engine);
    const { precision, digits } = engine;
    const agreement = this.steps.agreeing / this.steps.checked;
    const warnings = [...this.warnings(engine, agreement), ...(filled.warnings ?? [])];
    if (shown === 0 && !isBegun) warnings.push("no iterate is in view; check the ranges, or leave them to be fitted");
    return {
      backend,
      device,
      precision,
      ...(digits && { digits }),
      orbits: this.orbits,
      iterates: shown,
      iterations: this.orbits * this.task.rule.maxIter,
      converged: this.shareWith(AT_ROOT),
      outcomes: outcomesBy((fate) => this.shareWith(fate)),
      agreement,
      ...filled,
      warnings,
    };
  }

  private shareWith(fate: number): number {
    return (this.fates.get(fate) ?? 0) / this.orbits;
  }

  private warnings(engine: Engine, agreement: number): string[] {
    // Iterates leave a kernel as one word, however it computes them.
    const format = hasShortRange(engine) ? FORMATS.f32 : FORMATS.f64;
    const fix = hasShortRange(engine) ? "set backend and precision to auto" : "widen the view";
    const lost = this.shareWith(OUTCOMES.escaped) + this.shareWith(OUTCOMES.singular);
    const warnings: string[] = [];
    if (!resolves(this.sampling.resolution, format, 2))
      warnings.push(`the pixels are closer together than ${format.word} can tell iterates apart; ${fix}`);
    if (agreement < 0.99)
      warnings.push(
        `only ${percent(agreement)} of sampled steps end within a pixel of the float64 reference's; ${fix}`,
      );
    if (lost > 0.01)
      warnings.push(`${percent(lost)} of the orbits escape or break down, and are drawn only as far as they get`);
    return warnings;
  }

  private async countFates({ points, label }: Swarm): Promise<void> {
    const areAtRoots = await this.stepper.areAtRoots(points);
    const fateOf = (k: number): number => {
      if (Math.hypot(points.x[k], points.y[k]) > ON_THE_WAY_OUT) return OUTCOMES.escaped;
      return areAtRoots[k] ? AT_ROOT : label[k];
    };
    for (const fate of Array.from(label.keys(), fateOf)) this.fates.set(fate, (this.fates.get(fate) ?? 0) + 1);
    this.orbits += label.length;
  }

  /** Chaotic orbits part from the reference's in any case, so single steps are compared: from the ends, or else from the starts. */
  private async check({ points, label }: Swarm, starts: Starts): Promise<void> {
    const stride = Math.ceil(label.length / CHECKED_ORBITS);
    const orbits = [...label.keys()].filter((k) => k % stride === 0);
    const from = pickStarts(points, orbits);
    for (const [k, orbit] of orbits.entries()) {
      if (!Number.isNaN(from.x[k])) continue;
      from.x[k] = starts.x[orbit];
      from.y[k] = starts.y[orbit];
    }
    const { ends: computed } = await this.stepper.advance(from, 1);
    const { ends: expected } = await this.reference.advance(from, 1);
    const { view, scene } = this.sampling;
    const [, rows] = sizeOf(scene);
    const pixel = spanOf(view.y).toNumber() / rows;
    const differs = (axis: "x" | "y", k: number): boolean => {
      const allowed = Math.max(pixel, STEP_TOLERANCE * Math.abs(expected[axis][k] - from[axis][k]));
      return Math.abs(computed[axis][k] - expected[axis][k]) > allowed;
    };
    this.steps.checked += orbits.length;
    this.steps.agreeing += orbits.filter((_, k) => !differs("x", k) && !differs("y", k)).length;
  }
}

function widen(range: number[], values: Float64Array): void {
  for (let k = 0; k < values.length; k++) {
    if (values[k] < range[0]) range[0] = values[k];
    if (values[k] > range[1]) range[1] = values[k];
  }
}

/** So few orbits are cheap, and no trial could judge a precision by chaotic ones, so they get the finest of the device. */
function choiceFor(scene: SceneWithDefaults): Choice {
  const { backend } = scene;
  const named = namedChoice(scene);
  if (named) return named;
  if (isGpu(backend)) return { backend, precision: "df64" };
  return { backend: backend === "auto" ? "cpu" : backend, precision: "f64" };
}
