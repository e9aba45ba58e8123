import { distance, isFinitePoint, norm, type Point, scaleOf } from "../../numbers/point.ts";
import type { AnalysedAttractor, FixedPoint, Place } from "../analysis.ts";
import { OrbitRecord } from "./orbit-record.ts";
import { analyticJacobian, type Jacobian, type PlaneMap, timesVector } from "./plane-map.ts";
import { linearisationOf, lyapunovOf, spectralRadius } from "./stability.ts";

/** An orbit has closed when it returns to within this relative distance. */
const CLOSED = 1e-11;
/** Two points are one within this relative distance. */
const SAME = 1e-6;
/** A coordinate below this share of its cycle's scale is rounding error. */
const NOISE = 1e-14;
/** An orbit beyond this has reached infinity. */
const ESCAPED = 1e100;
/** An orbit settles for at most so many steps before it is measured. */
const MAX_TRANSIENT = 5000;
/** So many iterates of a chaotic set are reported. */
const SHOWN_ITERATES = 200;
/** An orbit is in a known chaotic set if this share of its points lies within this relative distance of the set. */
const IN_CHAOTIC_SET = { share: 0.9, distance: 0.02 };

/** The attractors of a map: its attracting fixed points, and whatever else the orbits that it is given reach. */
export class Attractors {
  readonly found: AnalysedAttractor[];
  /** How many orbits neither closed nor proved chaotic. */
  undecided = 0;
  /** How many orbits are chaotic on the imaginary axis, which neither a real start nor a neighbouring one ever sees. */
  private onImaginaryAxis = 0;
  private hasProbedInVain = false;
  private readonly map: PlaneMap;
  /** Many iterates of each chaotic set, by its index in `found`. */
  private readonly chaoticSamples = new Map<number, readonly Point[]>();

  constructor(map: PlaneMap, fixedPoints: readonly FixedPoint[]) {
    this.map = map;
    this.found = fixedPoints
      .filter(({ stability }) => stability === "attracting" || stability === "superattracting")
      .map(asAttractor);
  }

  /** The index of the attractor that a start reaches. It is null if the orbit breaks down, or lands on a repeller. */
  follow(start: Point): number | null {
    const { map } = this;
    const transient = Math.min(MAX_TRANSIENT, map.averagedSteps / 10);
    const record = new OrbitRecord();
    let point = start;
    // In Brent's cycle search (BIT 20, 1980) the anchor moves at every power of two, so any period is found in the end.
    let anchor = start;
    let anchoredAt = 0;

    for (let step = 1; step <= transient + map.averagedSteps; step++) {
      const periodic = this.periodicAt(point);
      if (periodic !== undefined) return periodic;

      if (step > transient) record.add(point, map.jacobian(point));
      if (step === transient + SHOWN_ITERATES) {
        const chaotic = this.chaoticAround(record.sample);
        if (chaotic !== undefined) return chaotic;
      }

      point = map.apply(point);
      if (!isFinitePoint(point)) return this.periodicAt(point) ?? null;
      if (isNear(point, anchor, CLOSED)) return this.addCycle(point, step - anchoredAt);
      if (step >= 2 * anchoredAt) {
        anchor = point;
        anchoredAt = step;
      }
    }
    return this.addIfChaotic(record);
  }

  /**
   * Follows a start of no importance of its own, which does not count as undecided. After one such orbit has led
   * nowhere the others are skipped, since they would only take as long.
   */
  probe(start: Point): void {
    if (this.hasProbedInVain) return;
    const undecidedBefore = this.undecided;
    this.follow(start);
    this.hasProbedInVain = this.undecided > undecidedBefore;
    this.undecided = undecidedBefore;
  }

  warnings(): string[] {
    if (this.undecided === 0) return [];
    const finding = `neither periodic nor chaotic after ${this.map.averagedSteps} iterations`;
    return [`${orbitsAre(this.undecided)} ${finding}, as near a neutral point or a bifurcation`];
  }

  /** These warnings are for whoever looks at the complex plane, where chaos lives on lines. */
  axisWarnings(): string[] {
    const warnings: string[] = [];
    if (this.onImaginaryAxis > 0) {
      const orbits = orbitsAre(this.onImaginaryAxis);
      warnings.push(`${orbits} chaotic on the imaginary axis, which is invariant and attracts nothing`);
    }
    if (this.map.isAnalytic && this.found.some(({ extent }) => extent && isOnlyZero(extent.y))) {
      warnings.push("a chaotic set on the real axis attracts only real starts");
    }
    return warnings;
  }

  /** The index of the known fixed point or cycle that begins at this point. */
  private periodicAt(point: Point): number | undefined {
    const isFar = Math.abs(point[0]) + Math.abs(point[1]) > ESCAPED;
    const index = this.found.findIndex(({ type, points: [first] }) => {
      if (type === "chaotic") return false;
      return first === "infinity" ? isFar : isNear(first, point, SAME);
    });
    return index >= 0 ? index : undefined;
  }

  /** The index of the known chaotic set in which most of these points lie. */
  private chaoticAround(points: readonly Point[]): number | undefined {
    for (const [index, sample] of this.chaoticSamples) {
      const isInside = (point: Point): boolean =>
        sample.some((other) => distance(point, other) <= IN_CHAOTIC_SET.distance * norm(point));
      if (points.filter(isInside).length >= IN_CHAOTIC_SET.share * points.length) return index;
    }
    return undefined;
  }

  /** Judges an orbit that has returned to `start` after so many steps. Returns null unless its cycle attracts. */
  private addCycle(start: Point, steps: number): number | null {
    const { map } = this;
    const cycle = cycleThrough(map, start, steps);
    const linearisation = linearisationOf(map, jacobianAround(map, cycle));
    const attracts = spectralRadius(linearisation) < 1 - map.noise;
    if (!attracts) return null;

    for (const point of cycle) {
      const known = this.periodicAt(point);
      if (known !== undefined) return known;
    }
    const points = placesOf(map, cycle);
    const period = points.length;
    const type = period > 1 ? "cycle" : "fixed";
    return this.add({ type, points, period, ...linearisation, lyapunov: lyapunovOf(linearisation, period) });
  }

  /** Judges an orbit that has never closed. */
  private addIfChaotic({ isChaotic, lyapunov, extent, sample }: OrbitRecord): number | null {
    if (!isChaotic) {
      this.undecided++;
      return null;
    }
    if (this.map.isAnalytic && isOnlyZero(extent.x)) {
      this.onImaginaryAxis++;
      return null;
    }
    const index = this.add({ type: "chaotic", points: sample.slice(0, SHOWN_ITERATES), lyapunov, extent });
    this.chaoticSamples.set(index, sample);
    return index;
  }

  private add(attractor: AnalysedAttractor): number {
    this.found.push(attractor);
    return this.found.length - 1;
  }
}

function asAttractor({ point, type, stability: _stability, ...linearisation }: FixedPoint): AnalysedAttractor {
  return {
    type: type === "root" ? "root" : "fixed",
    points: [point],
    period: 1,
    ...linearisation,
    lyapunov: lyapunovOf(linearisation, 1),
  };
}

/** One round of the cycle. An orbit that spirals in comes closest after several, so the period may divide `steps`. */
function cycleThrough(map: PlaneMap, start: Point, steps: number): Point[] {
  const orbit = [start];
  while (orbit.length < steps) orbit.push(map.apply(orbit[orbit.length - 1]));
  const period = orbit.findIndex((point, k) => k > 0 && steps % k === 0 && isNear(point, start, SAME / 10));
  return period > 0 ? orbit.slice(0, period) : orbit;
}

/** The Jacobian of a whole round, which by the chain rule is J(x[p-1]) ... J(x[1]) J(x[0]). */
function jacobianAround(map: PlaneMap, cycle: readonly Point[]): Jacobian {
  let product = analyticJacobian([1, 0]);
  for (const point of cycle) {
    const jacobian = map.jacobian(point);
    product = [timesVector(jacobian, product[0]), timesVector(jacobian, product[1])];
  }
  return product;
}

/** A cycle as it is reported: from its point nearest the origin on, without noise, and with infinity after a pole. */
function placesOf(map: PlaneMap, cycle: readonly Point[]): Place[] {
  let first = 0;
  for (const [k, point] of cycle.entries()) {
    if (norm(point) < (1 - SAME) * norm(cycle[first])) first = k;
  }
  const scale = Math.max(...cycle.map(scaleOf));
  const clean = (part: number): number => (Math.abs(part) < NOISE * scale ? 0 : part);
  const places: Place[] = [];
  for (const point of [...cycle.slice(first), ...cycle.slice(0, first)]) {
    places.push([clean(point[0]), clean(point[1])]);
    if (map.isPole(point)) places.push("infinity");
  }
  return places;
}

/** Compares in the 1-norm, which needs no square root, and relative to a scale of at least 1. */
const isNear = (a: Point, b: Point, share: number): boolean =>
  Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]) <= share * Math.max(1, Math.abs(a[0]) + Math.abs(a[1]));

const isOnlyZero = ([low, high]: readonly [number, number]): boolean => low === 0 && high === 0;

const orbitsAre = (count: number): string => (count > 1 ? `${count} orbits are` : "an orbit is");
