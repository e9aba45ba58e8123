import { abs, type Complex, complex, div, mul, ONE, scale, sub } from "../../numbers/complex.ts";
import type { Point } from "../../numbers/point.ts";
import type { Family } from "./family.ts";
import { memberAt, valueAt } from "./member.ts";

export interface StrangePoint {
  readonly point: Point;
  /** The modulus of the point's multiplier. */
  readonly modulus: number;
}

/** The strange fixed points at one value of the parameter. With `isNeighbour`, it is close to the last one. */
export function multipliersAt({ points, operator }: Family, [re, im]: Point, isNeighbour = false): StrangePoint[] {
  if (!operator) return [];
  const found = new Float64Array(2 * points.most);
  const count = points.write(re, im, isNeighbour, found);
  const value = complex(re, im);
  const multiplierAt = multiplierOf(memberAt(operator.numerator, value), memberAt(operator.denominator, value));
  return Array.from({ length: count }, (_, k) => {
    const z = complex(found[2 * k], found[2 * k + 1]);
    return { point: [z.re, z.im], modulus: abs(multiplierAt(z)) };
  });
}

/** At a fixed point of R = P / Q, the quotient rule gives R'(z) = (P'(z) - z Q'(z)) / Q(z). */
function multiplierOf(numerator: readonly Complex[], denominator: readonly Complex[]): (z: Complex) => Complex {
  const numeratorSlope = derivativeOf(numerator);
  const denominatorSlope = derivativeOf(denominator);
  return (z) => {
    // Where R(z) is about c z far out, the multiplier at infinity is 1 / c.
    if (z.re === Infinity) return div(denominator.at(-1) ?? ONE, numerator.at(-1) ?? ONE);
    return div(sub(valueAt(numeratorSlope, z), mul(z, valueAt(denominatorSlope, z))), valueAt(denominator, z));
  };
}

const derivativeOf = (coefficients: readonly Complex[]): Complex[] =>
  coefficients.slice(1).map((coefficient, k) => scale(coefficient, k + 1));
