import type { Iteration } from "../../language/iteration.ts";
import { distance, norm, type Point } from "../../numbers/point.ts";
import { algebraicRoots, type Root } from "./algebraic-roots.ts";
import { Polisher, scaleOf } from "./polish.ts";

const LANDMARKS = 8;
const LANDMARK_RINGS = [0.3, 0.8, 1.5, 2.5, 4, 6, 9, 13, 20, 40];
const STARTS_PER_RING = 12;
const MAX_POLISHED = 50000;

// Rounded, so that rounding noise does not decide between points on one ray or one circle.
const angleOf = ([x, y]: Point): number => Number(((Math.atan2(y, x) + 2 * Math.PI + 1e-7) % (2 * Math.PI)).toFixed(6));
const modulusOf = (point: Point): number => Number(norm(point).toPrecision(7));
const byAngle = (a: Point, b: Point): number => angleOf(a) - angleOf(b) || norm(a) - norm(b);
export const byModulus = (a: Point, b: Point): number => modulusOf(a) - modulusOf(b) || angleOf(a) - angleOf(b);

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
  private readonly polisher: Polisher;
  private readonly cells = new Map<string, number>();

  constructor(iteration: Iteration, listed?: readonly Point[]) {
    this.polisher = new Polisher(iteration);
    const known =
      listed?.map((point) => ({ point, error: 0 })) ??
      algebraicRoots(iteration)
        ?.filter((root) => this.polisher.counts(root.point))
        .sort((a, b) => byAngle(a.point, b.point));
    this.isComplete = known !== undefined;
    if (known) this.roots.push(...known);
    else this.findLandmarks();
    this.stableCount = this.roots.length;
  }

  get points(): Point[] {
    return this.roots.flatMap(({ point, group }) => (group ? [] : [point]));
  }

  /** Before any orbit is followed. Gives its label. */
  addGroup(group: Group): number {
    this.stableCount++;
    return this.roots.push({ point: group.points[0] ?? [0, 0], error: 0, group }) - 1;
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
    // From a little way off, so that the steps show how sharply the root is defined.
    const found = this.admit(this.polisher.polish([x + radius / 16, y + radius / 24]) ?? this.polisher.polish([x, y]));
    this.cells.set(cell, found);
    return found;
  }

  private admit(root: Root | undefined): number {
    if (!root) return -1;
    const slack = root.error + Math.min(1e-9 * scaleOf(root.point), 1e-5);
    const isSame = ({ point, error }: Root): boolean =>
      Math.abs(point[0] - root.point[0]) <= slack + error && distance(point, root.point) <= slack + error;
    const index = this.roots.findIndex((other) => !other.group && isSame(other));
    return index >= 0 ? index : this.roots.push(root) - 1;
  }

  /** The roots nearest the origin, from starts that do not depend on the view. */
  private findLandmarks(): void {
    LANDMARK_RINGS.forEach((radius, ring) => {
      for (let k = 0; k < STARTS_PER_RING; k++) {
        const angle = (2 * Math.PI * (k + (ring % 2) / 2)) / STARTS_PER_RING + 0.01;
        this.admit(this.polisher.polish([radius * Math.cos(angle), radius * Math.sin(angle)]));
      }
    });
    this.roots.sort((a, b) => byModulus(a.point, b.point)).splice(LANDMARKS);
  }
}
