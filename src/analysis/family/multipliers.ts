import { abs, type Complex, complex, div, mul, ONE, scale, sub } from "../../numbers/complex.ts";
import type { Point } from "../../numbers/point.ts";
import { memberAt, valueAt } from "./derived.ts";
import type { Family } from "./family.ts";

export interface StrangePoint {
  readonly point: Point;
  /** Of its multiplier. */
  readonly modulus: number;
}

/** The strange fixed points at one value of the parameter. With `isNeighbour`, it is close to the last one. */
export function multipliersAt({ points, operator }: Family, [re, im]: Point, isNeighbour = false): StrangePoint[] {
  if (!operator) return [];
  const found = new Float64Array(2 * points.most);
  const count = points.write(re, im, isNeighbour, found);
  const [above, below] = [operator.above, operator.below].map((one) => memberAt(one, complex(re, im)));
  const [aboveSlope, belowSlope] = [above, below].map((one) => one.slice(1).map((term, k) => scale(term, k + 1)));
  const multiplierAt = (z: Complex): Complex => {
    if (z.re === Infinity) return div(below.at(-1) ?? ONE, above.at(-1) ?? ONE);
    // The quotient rule, where the quotient is z.
    return div(sub(valueAt(aboveSlope, z), mul(z, valueAt(belowSlope, z))), valueAt(below, z));
  };
  return Array.from({ length: count }, (_, k) => {
    const z = complex(found[2 * k], found[2 * k + 1]);
    return { point: [z.re, z.im], modulus: abs(multiplierAt(z)) };
  });
}
