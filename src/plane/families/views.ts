// Default views for the kinds that have a parameter on an axis.

import type { PlanarMethod } from "../../analysis/planar-method.ts";
import { isFractional } from "../../language/iteration.ts";
import { findMethod } from "../../language/methods/catalogue.ts";
import { FRACTIONAL } from "../../language/methods/fractional.ts";
import type { Point } from "../../numbers/point.ts";
import type { SceneWithDefaults } from "../../scene/defaults.ts";
import type { QuantityPair } from "../../scene/scene.ts";
import { type ExactView, mapView, type Range, resolveView, sizeOf } from "../../scene/view.ts";

export const PARAMETER_RANGE: Range = [-5, 5];
/** A view that is fitted to this point has that range. */
export const PARAMETER_REACH: Point = [2.5, 0];
/** The reference is slow, so a default height comes from this many values of the parameter. */
const SAMPLED_VALUES = 24;

export const isCentred = ({ center, width }: SceneWithDefaults): boolean => center !== undefined || width !== undefined;

/** The view that a square picture of these points would have, whatever the scene says of y. */
export const squareView = (scene: SceneWithDefaults, inSight: readonly Point[]): Promise<ExactView> =>
  resolveView({ ...scene, y: undefined, size: 1 }, inSight);

export const viewWith = (scene: SceneWithDefaults, x: QuantityPair, y: QuantityPair): Promise<ExactView> =>
  resolveView({ ...scene, center: undefined, width: undefined, x, y }, []);

/** If the parameter is the order of a derivative: so many samples of 0 < alpha <= 1. */
export function rangeOfOrders({ scene, iteration, varied }: PlanarMethod, samples: number): Range | undefined {
  const isListed = scene.f !== undefined && scene.steps === undefined && FRACTIONAL.includes(findMethod(scene.method));
  const isOrder = varied === "alpha" && (isListed || isFractional(iteration));
  return isOrder ? [1 / Math.max(2, samples), 1] : undefined;
}

/** The horizontal range of a real parameter, with every digit and in float64. */
export async function parameterAxis(method: PlanarMethod): Promise<{ x: QuantityPair; rounded: Range }> {
  const { scene } = method;
  const square = await squareView(scene, [PARAMETER_REACH]);
  const [columns] = sizeOf(scene);
  const orders = scene.x || isCentred(scene) ? undefined : rangeOfOrders(method, columns);
  if (orders) return { x: orders, rounded: orders };
  return { x: scene.x ?? mapView(square, String).x, rounded: mapView(square, (end) => end.toNumber()).x };
}

/** The view of a graph over a real parameter. `heightsAt` fits the vertical range to some values of the parameter. */
export async function graphView(method: PlanarMethod, heightsAt: (values: Point[]) => Range): Promise<ExactView> {
  const { scene } = method;
  if (isCentred(scene)) return resolveView(scene, [PARAMETER_REACH]);
  const { x, rounded } = await parameterAxis(method);
  const [low, high] = rounded;
  const values = Array.from(
    { length: SAMPLED_VALUES },
    (_, k): Point => [low + ((high - low) * k) / (SAMPLED_VALUES - 1), 0],
  );
  return viewWith(scene, x, scene.y ?? heightsAt(values));
}
