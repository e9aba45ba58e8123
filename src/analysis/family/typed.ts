import { parseConstant } from "../../language/formula.ts";
import { InputError } from "../../language/input-error.ts";
import { type Iteration, withParameter } from "../../language/iteration.ts";
import { complex, finite } from "../../numbers/complex.ts";
import { complex64 } from "../../numbers/float64.ts";
import { norm, type Point } from "../../numbers/point.ts";
import { createContext, evaluateFormula } from "../../reference/formulas.ts";
import { planar } from "../../reference/planar.ts";
import { constantOf } from "../../scene/quantities.ts";
import type { Quantity } from "../../scene/scene.ts";
import { interpretedMap } from "../dynamics/plane-map.ts";
import { scaleOf } from "../roots/polish.ts";
import { type MovingPoints, pointsAt } from "./points.ts";

/** Formulas in the parameters: a point each, or for a system its coordinates, of which one stands for both. */
export function typedPoints(
  iteration: Iteration,
  varied: string | undefined,
  key: "critical" | "start",
  given: Quantity | readonly Quantity[],
): MovingPoints {
  const names = new Set(iteration.parameters.keys());
  const formulas = [given]
    .flat()
    .map((text, k) => parseConstant({ path: typeof given === "object" ? [key, k] : [key], text: String(text) }, names));
  if (iteration.isSystem && formulas.length > 2)
    throw new InputError(`a point of this system has two coordinates, but this list has ${formulas.length}`, [key]);
  const parameters = new Map(createContext(complex64, iteration.parameters).parameters);
  const context = { arithmetic: complex64, parameters };
  return {
    most: iteration.isSystem ? 1 : formulas.length,
    uncertainty: () => 0,
    write(re, im, _, into) {
      if (varied) parameters.set(varied, complex(re, im));
      const values = formulas.map((formula) => evaluateFormula(context, formula, []));
      if (iteration.isSystem) {
        into.set([values[0].re, values[values.length - 1].re]);
        return Number(values.every((value) => finite(value) && value.im === 0));
      }
      const points = values.filter(finite);
      for (const [k, point] of points.entries()) into.set([point.re, point.im], 2 * k);
      return points.length;
    },
  };
}

/** For an analytic step. A slip in a formula from a paper gives a picture that looks as good as the right one. */
export function uncriticalWarnings(
  iteration: Iteration,
  varied: string,
  points: MovingPoints,
  values: readonly Point[],
): string[] {
  const verdicts = values.flatMap((value) => {
    const { jacobian } = interpretedMap(planar(withParameter(iteration, varied, constantOf(value, []))), true);
    return pointsAt(points, value).map(([x, y]) => {
      const [there, beside] = [0, 1e-3 * scaleOf([x, y])].map((offset) => norm(jacobian([x + offset, y])[0]));
      return there > 0.1 * beside + 1e-7;
    });
  });
  return verdicts.filter(Boolean).length > verdicts.length / (2 * points.most)
    ? ["the derivative of the step is not 0 at a point given in critical; check the formula, or leave it out"]
    : [];
}
