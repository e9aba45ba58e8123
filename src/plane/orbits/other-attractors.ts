import { bisectLeft } from "d3-array";
import type { AnalysedAttractor, Analysis } from "../../analysis/analysis.ts";
import type { Backends } from "../../kernel/backends/backends.ts";
import type { Engine } from "../../kernel/backends/engine.ts";
import { pickStarts, type Starts } from "../../kernel/backends/starts.ts";
import type { Traced } from "../../kernel/tiles/traced.ts";
import { OUTCOMES } from "../../language/stop-rule.ts";
import { nearestWithin, type Point } from "../../numbers/point.ts";
import type { ComputedPixels } from "../kinds/kind.ts";
import { type Choice, hasShortRange, inDigits } from "../precision/precisions.ts";
import { finiteIterates } from "./later-iterates.ts";
import type { KernelMethod } from "./method.ts";
import { Stepper } from "./stepper.ts";

/** The iterations between one look at an orbit and the next, after the plane's own. No two have a common period. */
const LEGS = [31, 37, 41, 43, 101, 47, 53, 59, 251, 61, 67, 71, 1009, 73, 79, 83];
/** How many looks in a row have to find it at the same attractor. */
const LOOKS = { periodic: 2, chaotic: 4 };
/** A chaotic set is known by so many iterates. Each coordinate of a point in it is within this share of one of theirs. */
const CHAOS = { iterates: 4000, reach: 0.02 };

interface Target {
  readonly label: number;
  readonly looks: number;
  holds(x: number, y: number): boolean;
}

/** The attractor at which an orbit was last seen, and how many times in a row. */
interface Sighting {
  readonly target: Target;
  readonly times: number;
}

/** Labels for the cycles, the strange fixed points and the chaotic sets of a plane. */
export class OtherAttractors {
  readonly warnings: string[] = [];
  private readonly targets: readonly Target[];
  private readonly method: KernelMethod;

  constructor(method: KernelMethod, { attractors, complete, warnings }: Analysis) {
    this.method = method;
    const finite = attractors.filter(
      ({ type, points }) => type !== "root" && points.some((point) => point !== "infinity"),
    );
    this.targets = finite.map((attractor) => this.register(attractor));
    // The first warning of an incomplete analysis says that it was only a search.
    if (!complete) this.warnings.push(...warnings.slice(0, 1));
    if (finite.length > 0) return;
    this.warnings.push(
      complete ? "there is no attractor but the roots, or infinity" : "no attractor but the roots was found",
    );
  }

  /** Follows the orbits that reached no root further. Their iteration counts are left as they are. */
  async label(
    backends: Backends,
    { starts, fates, engine }: ComputedPixels,
    signal: AbortSignal | undefined,
  ): Promise<void> {
    if (this.targets.length === 0) return;
    const stepper = new Stepper(backends, this.method.task, this.choiceAfter(engine), signal);
    for await (const pixels of fates.pixelsWith([OUTCOMES.limit, OUTCOMES.stalled]))
      await this.follow(stepper, pickStarts(starts, pixels), [...pixels], fates);
  }

  private choiceAfter(engine: Engine): Choice {
    if (engine.digits) return inDigits(engine.digits);
    const { backend, precision } = this.method.scene;
    // Float32 that was only chosen for its speed has passed no trial on orbits this long.
    const needsFloat64 = backend === "auto" && precision === "auto" && hasShortRange(engine);
    return {
      // A GPU that is only chosen may be lost, and these few orbits do not need it.
      backend: backend === "auto" && engine.backend !== "reference" ? "cpu" : engine.backend,
      precision: needsFloat64 ? "f64" : engine.precision,
    };
  }

  /** Coming close to an attractor is no proof of ending there, so an orbit gets its label only if it stays. */
  private async follow(stepper: Stepper, starts: Starts, allPixels: readonly number[], fates: Traced): Promise<void> {
    const { maxIter, tol } = this.method.rule;
    const roots = this.method.roots.points;
    let points = starts;
    let pixels = allPixels;
    let sightings: (Sighting | undefined)[] = [];
    for (const leg of [maxIter, ...LEGS]) {
      if (pixels.length === 0) return;
      const { label, ends } = await stepper.advance(points, leg);
      const undecided: number[] = [];
      for (const [k, pixel] of pixels.entries()) {
        const end: Point = [ends.x[k], ends.y[k]];
        if (label[k] !== OUTCOMES.limit || nearestWithin(roots, end, tol) >= 0) continue;
        const seen = this.look(end, sightings[k]);
        sightings[k] = seen;
        if (seen && seen.times === seen.target.looks) fates.replace(pixel, seen.target.label, fates.iterations[pixel]);
        else undecided.push(k);
      }
      points = pickStarts(ends, undecided);
      pixels = undecided.map((k) => pixels[k]);
      sightings = undecided.map((k) => sightings[k]);
    }
  }

  private look([x, y]: Point, last: Sighting | undefined): Sighting | undefined {
    if (last?.target.holds(x, y)) return { target: last.target, times: last.times + 1 };
    const target = this.targets.find((one) => one.holds(x, y));
    return target && { target, times: 1 };
  }

  private register({ type, points: places, period, lyapunov }: AnalysedAttractor): Target {
    const { roots, iteration, rule } = this.method;
    const { tol } = rule;
    const points = places.filter((place) => place !== "infinity");
    const label = roots.addGroup({ type, points, period, lyapunov });
    const isNear = (value: number, to: number, share: number): boolean =>
      Math.abs(value - to) <= share * Math.abs(to) + tol;
    if (type !== "chaotic") {
      const holds = (x: number, y: number): boolean =>
        points.some((point) => isNear(x, point[0], tol) && isNear(y, point[1], tol));
      return { label, looks: LOOKS.periodic, holds };
    }

    const iterates = [...points, ...finiteIterates(iteration, points[0], CHAOS.iterates + 1 - points.length)];
    const xs = Float64Array.from(iterates, ([x]) => x).sort();
    const ys = Float64Array.from(iterates, ([, y]) => y).sort();
    const isAmong = (sorted: Float64Array, value: number): boolean => {
      const at = bisectLeft(sorted, value);
      return isNear(value, sorted[at], CHAOS.reach) || isNear(value, sorted[at - 1], CHAOS.reach);
    };
    return { label, looks: LOOKS.chaotic, holds: (x, y) => isAmong(xs, x) && isAmong(ys, y) };
  }
}
