import { parseConstant } from "../../language/formula.ts";
import { InputError } from "../../language/input-error.ts";
import { type Iteration, withParameter } from "../../language/iteration.ts";
import { complex, finite } from "../../numbers/complex.ts";
import { complex64 } from "../../numbers/float64.ts";
import { norm, type Point, scaleOf } from "../../numbers/point.ts";
import { createContext, evaluateFormula } from "../../reference/formulas.ts";
import { planar } from "../../reference/planar.ts";
import { constantOf } from "../../scene/quantities.ts";
import type { Quantity } from "../../scene/scene.ts";
import { interpretedMap } from "../dynamics/interpreted-map.ts";
import { derivativeAt, type PlaneMap } from "../dynamics/plane-map.ts";
import { type MovingPoints, pointsAt } from "./points.ts";

/** At a critical point, |R'| is below a share of its value at a small relative offset, give or take some noise. */
const CRITICAL = { share: 0.1, offset: 1e-3, noise: 1e-7 };

/**
 * The points that a user has typed as formulas in the parameters. Each formula is a point. For a system they are the
 * coordinates of one point, and a single formula stands for both.
 */
export function typedPoints(
  iteration: Iteration,
  varied: string | undefined,
  key: "critical" | "start",
  given: Quantity | readonly Quantity[],
): MovingPoints {
  const names = new Set(iteration.parameters.keys());
  const sources =
    typeof given === "object"
      ? given.map((quantity, k) => ({ path: [key, k], text: String(quantity) }))
      : [{ path: [key], text: String(given) }];
  const formulas = sources.map((source) => parseConstant(source, names));
  if (iteration.isSystem && formulas.length > 2)
    throw new InputError(`a point of this system has two coordinates, but this list has ${formulas.length}`, [key]);
  const parameters = new Map(createContext(complex64, iteration.parameters).parameters);
  const context = { arithmetic: complex64, parameters };
  return {
    most: iteration.isSystem ? 1 : formulas.length,
    formulas: iteration.isSystem ? undefined : formulas,
    uncertainty: () => 0,
    write(re, im, _, into) {
      if (varied) parameters.set(varied, complex(re, im));
      const values = formulas.map((formula) => evaluateFormula(context, formula, []));
      if (iteration.isSystem) {
        into.set([values[0].re, values[values.length - 1].re]);
        const isRealPoint = values.every((value) => finite(value) && value.im === 0);
        return isRealPoint ? 1 : 0;
      }
      const points = values.filter(finite);
      for (const [k, point] of points.entries()) into.set([point.re, point.im], 2 * k);
      return points.length;
    },
  };
}

/**
 * Checks the typed critical points of an analytic step at some values of the parameter. A slip in a formula from a
 * paper gives a picture that looks as good as the right one.
 */
export function uncriticalWarnings(
  iteration: Iteration,
  varied: string,
  points: MovingPoints,
  values: readonly Point[],
): string[] {
  let checked = 0;
  let failed = 0;
  for (const value of values) {
    const map = interpretedMap(planar(withParameter(iteration, varied, constantOf(value, []))), true);
    for (const point of pointsAt(points, value)) {
      checked++;
      if (isClearlyUncritical(map, point)) failed++;
    }
  }
  // One wrong formula fails its whole share of the checks. Half as many are enough for a warning.
  const seemsWrong = failed > checked / (2 * points.most);
  if (!seemsWrong) return [];
  return ["the derivative of the step is not 0 at a point given in critical; check the formula, or leave it out"];
}

function isClearlyUncritical(map: PlaneMap, [x, y]: Point): boolean {
  const there = norm(derivativeAt(map, [x, y]));
  const beside = norm(derivativeAt(map, [x + CRITICAL.offset * scaleOf([x, y]), y]));
  return there > CRITICAL.share * beside + CRITICAL.noise;
}
