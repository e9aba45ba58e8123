/** A point of the plane: the real and imaginary parts of one unknown, or the two unknowns of a system. */
export type Point = readonly [x: number, y: number];

export function norm([x, y]: Point): number {
  return Math.hypot(x, y);
}

/** What a relative tolerance at a point is relative to. Near the origin the tolerance is absolute. */
export const scaleOf = (point: Point): number => Math.max(1, norm(point));

export function distance(a: Point, b: Point): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

export const isFinitePoint = ([x, y]: Point): boolean => Number.isFinite(x) && Number.isFinite(y);

/** The index of the nearest point closer than `radius`, or -1. */
export function nearestWithin(points: readonly Point[], [x, y]: Point, radius: number): number {
  let nearest = -1;
  let leastSquared = radius * radius;
  points.forEach((point, index) => {
    const squared = (point[0] - x) ** 2 + (point[1] - y) ** 2;
    if (squared < leastSquared) {
      nearest = index;
      leastSquared = squared;
    }
  });
  return nearest;
}
