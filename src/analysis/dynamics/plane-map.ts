import type { Point } from "../../numbers/point.ts";

/** A 2 by 2 matrix by columns, which are the images of the two unit vectors. */
export type Jacobian = readonly [Point, Point];

/** One step of a method, as a map of the plane. `factored-map.ts` and `interpreted-map.ts` each make one. */
export interface PlaneMap {
  readonly isAnalytic: boolean;
  /** How far a computed derivative may be from the true one. */
  readonly noise: number;
  /** Over how many iterations a Lyapunov exponent is worth averaging. */
  readonly averagedSteps: number;
  /** The image of a point. From a pole it goes on through infinity, if that leads back into the plane. */
  apply(point: Point): Point;
  isPole(point: Point): boolean;
  jacobian(point: Point): Jacobian;
}

/** The Jacobian of an analytic map with this derivative, by the Cauchy-Riemann equations. */
export const analyticJacobian = ([re, im]: Point): Jacobian => [
  [re, im],
  [-im, re],
];

/** The derivative of an analytic map, which is the first column of its Jacobian. */
export const derivativeAt = (map: PlaneMap, point: Point): Point => map.jacobian(point)[0];

export const timesVector = ([a, b]: Jacobian, [x, y]: Point): Point => [a[0] * x + b[0] * y, a[1] * x + b[1] * y];
