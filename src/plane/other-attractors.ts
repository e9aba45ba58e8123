import { bisectLeft } from "d3-array";
import type { AnalysedAttractor, Analysis } from "../analysis/analysis.ts";
import { pickStarts, type Starts } from "../kernel/backends/starts.ts";
import type { Traced } from "../kernel/tiles/traced.ts";
import { OUTCOMES } from "../language/stop-rule.ts";
import { isFinitePoint, nearestWithin, type Point } from "../numbers/point.ts";
import { planar } from "../reference/planar.ts";
import type { Stepper } from "./stepper.ts";
import type { Subject } from "./subject.ts";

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

/** Labels for the cycles, the strange fixed points and the chaotic sets of a plane. */
export class OtherAttractors {
  readonly warnings: readonly string[];
  private readonly targets: readonly Target[];
  private readonly subject: Subject;

  constructor(subject: Subject, { attractors, complete, warnings }: Analysis) {
    this.subject = subject;
    const finite = attractors.filter(
      ({ type, points }) => type !== "root" && points.some((point) => point !== "infinity"),
    );
    this.targets = finite.map((attractor) => this.register(attractor));
    const finding = complete
      ? "there is no attractor but the roots, or infinity"
      : "no attractor but the roots was found";
    this.warnings = [...(complete ? [] : warnings.slice(0, 1)), ...(finite.length > 0 ? [] : [finding])];
  }

  /**
   * Follows the orbits that reached no root further. Coming close to an attractor is no proof of ending there, so an
   * orbit gets its label only if it stays. Its iteration count is left as it is.
   */
  async label(stepper: Stepper, starts: Starts, fates: Traced): Promise<void> {
    if (this.targets.length === 0) return;
    const { maxIter, tol } = this.subject.task.rule;
    const roots = this.subject.registry.points;
    for (let pixels of fates.pixelsWith([OUTCOMES.limit, OUTCOMES.stalled])) {
      let points = pickStarts(starts, pixels);
      let seen: ({ target: Target; times: number } | undefined)[] = [];
      for (const leg of [maxIter, ...LEGS]) {
        if (pixels.length === 0) break;
        const { label, ends } = await stepper.advance(points, leg);
        const open: number[] = [];
        for (const [k, pixel] of pixels.entries()) {
          const [x, y, last] = [ends.x[k], ends.y[k], seen[k]];
          if (label[k] !== OUTCOMES.limit || nearestWithin(roots, [x, y], tol) >= 0) continue;
          const target = last?.target.holds(x, y) ? last.target : this.targets.find((one) => one.holds(x, y));
          const times = last && last.target === target ? last.times + 1 : 1;
          seen[k] = target && { target, times };
          if (target && times === target.looks) fates.replace(pixel, target.label, fates.iterations[pixel]);
          else open.push(k);
        }
        [points, pixels, seen] = [pickStarts(ends, open), open.map((k) => pixels[k]), open.map((k) => seen[k])];
      }
    }
  }

  private register({ type, points: places, period, lyapunov }: AnalysedAttractor): Target {
    const { registry, task } = this.subject;
    const { tol } = task.rule;
    const points = places.filter((place) => place !== "infinity");
    const label = registry.addGroup({ type, points, period, lyapunov });
    const isNear = (value: number, to: number, share: number): boolean =>
      Math.abs(value - to) <= share * Math.abs(to) + tol;
    if (type !== "chaotic")
      return {
        label,
        looks: LOOKS.periodic,
        holds: (x, y) => points.some((point) => isNear(x, point[0], tol) && isNear(y, point[1], tol)),
      };

    const iterates: Point[] = [...points];
    for (const point of planar(task.iteration).orbit(points[0]))
      if (!isFinitePoint(point) || iterates.push(point) > CHAOS.iterates) break;
    const [xs, ys] = [0, 1].map((axis) => Float64Array.from(iterates, (point) => point[axis]).sort());
    const isAmong = (sorted: Float64Array, value: number): boolean => {
      const at = bisectLeft(sorted, value);
      return isNear(value, sorted[at], CHAOS.reach) || isNear(value, sorted[at - 1], CHAOS.reach);
    };
    return { label, looks: LOOKS.chaotic, holds: (x, y) => isAmong(xs, x) && isAmong(ys, y) };
  }
}
