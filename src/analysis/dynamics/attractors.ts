import { distance, isFinitePoint, norm, type Point } from "../../numbers/point.ts";
import type { AnalysedAttractor, FixedPoint, Linearisation, Place } from "../analysis.ts";
import { applied, type Jacobian, linearisationOf, moduliOf, ofSlope, type PlaneMap } from "./plane-map.ts";
import { scaleOf } from "../roots/polish.ts";

/** Relative distances: for an orbit to have closed, and for two points to be one. */
const [CLOSED, SAME] = [1e-11, 1e-6];
const TRANSIENT = 5000;
/** Of a chaotic set: the iterates that are reported, and those by which another orbit is known to be in it. */
const SAMPLE = { shown: 200, kept: 4000 };
const ESCAPED = 1e100;

const isNear = (a: Point, b: Point, share: number): boolean =>
  Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]) <= share * Math.max(1, Math.abs(a[0]) + Math.abs(a[1]));
const lyapunovOf = (linearisation: Linearisation, period: number): number | null => {
  const exponent = Math.log(Math.max(...moduliOf(linearisation))) / period;
  return Number.isFinite(exponent) ? exponent : null;
};

/** The attractors of a map: its attracting fixed points, and whatever else the orbits that it is given reach. */
export class Attractors {
  readonly found: AnalysedAttractor[];
  /** How many orbits neither closed nor proved chaotic. */
  undecided = 0;
  /** And how many are chaotic on that axis, which neither a real start nor a neighbouring one ever sees. */
  private onImaginaryAxis = 0;
  private hasProbedInVain = false;
  private readonly map: PlaneMap;
  private readonly samples = new Map<number, readonly Point[]>();

  constructor(map: PlaneMap, fixedPoints: readonly FixedPoint[]) {
    this.map = map;
    this.found = fixedPoints
      .filter(({ stability }) => stability.endsWith("attracting"))
      .map(({ point, type, stability: _stability, ...linearisation }) => ({
        ...{ type: type === "root" ? "root" : "fixed", points: [point], period: 1 },
        ...linearisation,
        lyapunov: lyapunovOf(linearisation, 1),
      }));
  }

  /** The index of the attractor that a start reaches. Null if it breaks down, or lands on something that repels. */
  follow(start: Point): number | null {
    let [point, anchor, anchoredAt] = [start, start, 0];
    let tangent: Point = [0.8, 0.6];
    let growth = 0;
    const recent: Point[] = [];
    const [low, high] = [Infinity, -Infinity].map((bound) => [bound, bound]);
    const transient = Math.min(TRANSIENT, this.map.patience / 10);

    for (let step = 1; step <= transient + this.map.patience; step++) {
      const known = this.periodicAt(point);
      if (known !== undefined) return known;
      if (step > transient) {
        tangent = applied(this.map.jacobian(point), tangent);
        const length = norm(tangent);
        growth += Math.log(length);
        tangent = [tangent[0] / length, tangent[1] / length];
        for (let axis = 0; axis < 2; axis++) {
          low[axis] = Math.min(low[axis], point[axis]);
          high[axis] = Math.max(high[axis], point[axis]);
        }
        const chaotic =
          recent.length < SAMPLE.kept && recent.push(point) === SAMPLE.shown ? this.chaoticAround(recent) : undefined;
        if (chaotic !== undefined) return chaotic;
      }
      point = this.map.apply(point);
      if (!isFinitePoint(point)) return this.periodicAt(point) ?? null;
      // Brent's search: the anchor moves at every power of two, so any period is found in the end.
      if (isNear(point, anchor, CLOSED)) return this.addCycle(point, step - anchoredAt);
      if (step >= 2 * anchoredAt) [anchor, anchoredAt] = [point, step];
    }

    const lyapunov = growth / this.map.patience;
    // An average over n steps is uncertain by about 1 / sqrt(n).
    if (!(lyapunov > 1 / Math.sqrt(this.map.patience))) {
      this.undecided++;
      return null;
    }
    if (this.map.isAnalytic && low[0] === 0 && high[0] === 0) {
      this.onImaginaryAxis++;
      return null;
    }
    const extent = { x: [low[0], high[0]], y: [low[1], high[1]] } as const;
    this.samples.set(this.found.length, recent);
    return this.found.push({ type: "chaotic", points: recent.slice(0, SAMPLE.shown), lyapunov, extent }) - 1;
  }

  /** The same for a start of no importance of its own. After one orbit has led nowhere, the others would only take as long. */
  probe(start: Point): void {
    const before = this.undecided;
    if (!this.hasProbedInVain) this.follow(start);
    this.hasProbedInVain ||= this.undecided > before;
    this.undecided = before;
  }

  private periodicAt(point: Point): number | undefined {
    const isFar = Math.abs(point[0]) + Math.abs(point[1]) > ESCAPED;
    const index = this.found.findIndex(
      ({ type, points: [first] }) => type !== "chaotic" && (first === "infinity" ? isFar : isNear(first, point, SAME)),
    );
    return index >= 0 ? index : undefined;
  }

  private chaoticAround(points: readonly Point[]): number | undefined {
    for (const [index, sample] of this.samples) {
      const inside = points.filter((point) => sample.some((other) => distance(point, other) <= 0.02 * norm(point)));
      if (inside.length >= 0.9 * points.length) return index;
    }
    return undefined;
  }

  private addCycle(start: Point, length: number): number | null {
    const orbit = [start];
    while (orbit.length < length) orbit.push(this.map.apply(orbit[orbit.length - 1]));
    // An orbit that spirals in comes closest after several rounds.
    const period = orbit.findIndex((point, k) => k > 0 && length % k === 0 && isNear(point, start, SAME / 10));
    const cycle = period > 0 ? orbit.slice(0, period) : orbit;
    const product = cycle.reduce<Jacobian>(
      ([a, b], point) => {
        const jacobian = this.map.jacobian(point);
        return [applied(jacobian, a), applied(jacobian, b)];
      },
      ofSlope([1, 0]),
    );
    const linearisation = linearisationOf(this.map, product);
    if (!(Math.max(...moduliOf(linearisation)) < 1 - this.map.noise)) return null;

    const size = Math.max(...cycle.map(scaleOf));
    const clean = (part: number): number => (Math.abs(part) < 1e-14 * size ? 0 : part);
    const first = cycle.reduce((least, point, k) => (norm(point) < (1 - SAME) * norm(cycle[least]) ? k : least), 0);
    const points = [...cycle.slice(first), ...cycle.slice(0, first)].flatMap(([x, y]): Place[] => [
      [clean(x), clean(y)],
      ...(this.map.isPole([x, y]) ? ["infinity" as const] : []),
    ]);
    const type = points.length > 1 ? "cycle" : "fixed";
    const lyapunov = lyapunovOf(linearisation, points.length);
    const known = cycle.map((point) => this.periodicAt(point)).find((index) => index !== undefined);
    return known ?? this.found.push({ type, points, period: points.length, ...linearisation, lyapunov }) - 1;
  }

  warnings(): string[] {
    if (this.undecided === 0) return [];
    const finding = `${orbitsAre(this.undecided)} neither periodic nor chaotic after ${this.map.patience} iterations`;
    return [`${finding}, as near a neutral point or a bifurcation`];
  }

  /** For whoever looks at the complex plane, where chaos lives on lines. */
  axisWarnings(): string[] {
    const isOnRealAxis = ({ extent }: AnalysedAttractor): boolean => extent?.y.every((end) => end === 0) ?? false;
    return [
      this.onImaginaryAxis > 0 &&
        `${orbitsAre(this.onImaginaryAxis)} chaotic on the imaginary axis, which is invariant and attracts nothing`,
      this.map.isAnalytic &&
        this.found.some(isOnRealAxis) &&
        "a chaotic set on the real axis attracts only real starts",
    ].filter((warning) => warning !== false);
  }
}

const orbitsAre = (count: number): string => (count > 1 ? `${count} orbits are` : "an orbit is");
