import { type Point, scaleOf } from "../../numbers/point.ts";
import type { PlanarIteration } from "../../reference/planar.ts";
import { analyticJacobian, type Jacobian, type PlaneMap } from "./plane-map.ts";

/** The step of a central difference, relative to the point's scale. */
const DIFFERENCE_STEP = 1e-6;

/**
 * Any step as a map, computed by the interpreter. Its derivatives are the central differences
 * (R(x + h v) - R(x - h v)) / 2h, which also step over the 0/0 that many schemes have on a root.
 */
export function interpretedMap(plane: PlanarIteration, isAnalytic: boolean): PlaneMap {
  const apply = (point: Point): Point => plane.orbit(point).next().value;

  function derivativeAlong([x, y]: Point, [u, v]: Point): Point {
    const h = DIFFERENCE_STEP * scaleOf([x, y]);
    const ahead = apply([x + h * u, y + h * v]);
    const behind = apply([x - h * u, y - h * v]);
    return [(ahead[0] - behind[0]) / (2 * h), (ahead[1] - behind[1]) / (2 * h)];
  }

  function jacobian(point: Point): Jacobian {
    const alongX = derivativeAlong(point, [1, 0]);
    return isAnalytic ? analyticJacobian(alongX) : [alongX, derivativeAlong(point, [0, 1])];
  }

  return { isAnalytic, noise: 1e-6, averagedSteps: 10_000, apply, jacobian, isPole: () => false };
}
