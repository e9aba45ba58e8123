import type { Iteration } from "../../language/iteration.ts";
import { distance, norm, type Point, scaleOf } from "../../numbers/point.ts";
import { algebraicRoots, type Root } from "./algebraic-roots.ts";
import { Polisher } from "./polish.ts";

/** Where the roots cannot be solved for, so many near the origin are sought from rings of starts with these radii. */
const LANDMARKS = 8;
const LANDMARK_RINGS = [0.3, 0.8, 1.5, 2.5, 4, 6, 9, 13, 20, 40];
const STARTS_PER_RING = 12;
/** This angle keeps the starts off the axes. */
const RING_TWIST = 0.01;
/** No more than so many ends of orbits are examined. */
const MAX_POLISHED = 50000;
/** Two roots are one if they are closer than their errors and the smaller of these distances. */
const SAME_ROOT = { relative: 1e-9, absolute: 1e-5 };
/** A point less than this angle below the positive real axis counts as on it, and so comes first and not last. */
const ANGLE_SLACK = 1e-7;

// Angles and moduli are rounded, so that rounding noise does not decide between points on one ray or one circle.

function roundedAngle([x, y]: Point): number {
  const angle = (Math.atan2(y, x) + 2 * Math.PI + ANGLE_SLACK) % (2 * Math.PI);
  return Number(angle.toFixed(6));
}

const roundedModulus = (point: Point): number => Number(norm(point).toPrecision(7));

/** Orders points anticlockwise from the positive real axis, and then outwards. */
const byAngle = (a: Point, b: Point): number => roundedAngle(a) - roundedAngle(b) || norm(a) - norm(b);

/** Orders points outwards, and then anticlockwise from the positive real axis. */
export const byModulus = (a: Point, b: Point): number =>
  roundedModulus(a) - roundedModulus(b) || roundedAngle(a) - roundedAngle(b);

/** Sorts by that order. Rounding is slow, and a plane may have thousands of roots, so each is rounded only once. */
export function sortedByModulus<T>(things: readonly T[], pointOf: (thing: T) => Point): T[] {
  return things
    .map((thing) => ({ thing, modulus: roundedModulus(pointOf(thing)), angle: roundedAngle(pointOf(thing)) }))
    .sort((a, b) => a.modulus - b.modulus || a.angle - b.angle)
    .map(({ thing }) => thing);
}

/** What a label stands for, if not for one root. */
export interface Group {
  readonly type: "root" | "fixed" | "cycle" | "chaotic" | "iterates";
  readonly points: readonly Point[];
  readonly period?: number;
  readonly lyapunov?: number | null;
}

/** The roots of a problem, and whatever else has a label, numbered in the order in which they became known. */
export class RootRegistry {
  readonly roots: (Root & { readonly group?: Group })[] = [];
  /** Whether the roots were listed or solved for. Otherwise orbits will reveal more. */
  readonly isComplete: boolean;
  /** So many roots are known from the problem alone, whatever the view, and their numbers never change. */
  stableCount: number;
  /** Whether some orbits' ends went unexamined. */
  isExhausted = false;
  private readonly polisher: Polisher | undefined;
  /** The label, or -1, for each cell of a grid in which an orbit has ended. */
  private readonly cells = new Map<string, number>();

  /** A registry of just these points. It has no problem, so it identifies no others. */
  static holding(points: readonly Point[]): RootRegistry {
    return new RootRegistry(undefined, points);
  }

  constructor(iteration: Iteration | undefined, listed?: readonly Point[]) {
    this.polisher = iteration && new Polisher(iteration);
    const known = listed?.map((point) => ({ point, error: 0 })) ?? (iteration && this.solveForRoots(iteration));
    this.isComplete = known !== undefined;
    if (known) this.roots.push(...known);
    else this.findLandmarks();
    this.stableCount = this.roots.length;
  }

  /** The roots themselves, without the groups. */
  get points(): Point[] {
    return this.roots.flatMap(({ point, group }) => (group ? [] : [point]));
  }

  /** Returns the group's label. All groups have to be added before any orbit is followed. */
  addGroup(group: Group): number {
    this.stableCount++;
    this.roots.push({ point: group.points[0] ?? [0, 0], error: 0, group });
    return this.roots.length - 1;
  }

  groupOf(label: number): Group {
    const { point, group } = this.roots[label];
    return group ?? { type: "root", points: [point] };
  }

  get stablePoints(): Point[] {
    return this.roots.slice(0, this.stableCount).map(({ point }) => point);
  }

  /** The number of the root that lies within about `radius` of an orbit's end, or -1. */
  identify([x, y]: Point, radius: number): number {
    const cell = `${Math.round(x / radius)} ${Math.round(y / radius)}`;
    const known = this.cells.get(cell);
    if (known !== undefined) return known;
    this.isExhausted = this.cells.size >= MAX_POLISHED;
    if (this.isExhausted) return -1;
    // The first try starts a little way off, so that the steps show how sharply the root is defined.
    const root = this.polisher?.polish([x + radius / 16, y + radius / 24]) ?? this.polisher?.polish([x, y]);
    const label = root ? this.admit(root) : -1;
    this.cells.set(cell, label);
    return label;
  }

  private solveForRoots(iteration: Iteration): Root[] | undefined {
    const roots = algebraicRoots(iteration)?.filter((root) => this.polisher?.countsAsRoot(root.point));
    return roots?.sort((a, b) => byAngle(a.point, b.point));
  }

  /** Returns the label of a root, and adds the root if it is new. */
  private admit(root: Root): number {
    const slack = root.error + Math.min(SAME_ROOT.relative * scaleOf(root.point), SAME_ROOT.absolute);
    // The tests of each coordinate alone are only a short cut.
    const isSame = ({ point, error }: Root): boolean =>
      Math.abs(point[0] - root.point[0]) <= slack + error &&
      Math.abs(point[1] - root.point[1]) <= slack + error &&
      distance(point, root.point) <= slack + error;
    const index = this.roots.findIndex((other) => !other.group && isSame(other));
    if (index >= 0) return index;
    this.roots.push(root);
    return this.roots.length - 1;
  }

  /** Finds the roots nearest the origin, from starts that do not depend on the view. */
  private findLandmarks(): void {
    for (const [ring, radius] of LANDMARK_RINGS.entries()) {
      const stagger = (ring % 2) / 2;
      for (let k = 0; k < STARTS_PER_RING; k++) {
        const angle = (2 * Math.PI * (k + stagger)) / STARTS_PER_RING + RING_TWIST;
        const root = this.polisher?.polish([radius * Math.cos(angle), radius * Math.sin(angle)]);
        if (root) this.admit(root);
      }
    }
    this.roots.sort((a, b) => byModulus(a.point, b.point));
    this.roots.splice(LANDMARKS);
  }
}
