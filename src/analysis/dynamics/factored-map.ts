import { abs, type Complex, complex, finite, scale, sub } from "../../numbers/complex.ts";
import type { Point } from "../../numbers/point.ts";
import type { Operator } from "../operator/derive.ts";
import { type ExactPolynomial, hasRealCoefficients, leadingCoefficient } from "../operator/exact-polynomial.ts";
import { analyticJacobian, type PlaneMap } from "./plane-map.ts";

/** The finite zeros, poles and critical points of an operator, each as often as its multiplicity. */
export interface Factors {
  readonly zeros: readonly Complex[];
  readonly poles: readonly Complex[];
  readonly criticalPoints: readonly Complex[];
}

/** How far a derivative of a factored map may be from the true one. */
export const FACTORED_NOISE = 1e-12;
/** The relative step of the difference quotient at a pole, and the size below which that quotient counts as 0. */
const AT_POLE = { step: 1e-7, noise: 1e-5 };

/**
 * A rational operator as a map, evaluated as products, which unlike sums of powers lose no digits at a high degree:
 *
 *     R(z) = c prod(z - zero) / prod(z - pole),    R'(z) = c' prod(z - critical point) / prod(z - pole)^2.
 */
export function factoredMap(operator: Operator, { zeros, poles, criticalPoints }: Factors): PlaneMap {
  const { numerator, denominator, slopeNumerator } = operator;
  const value = quotientOfProducts(leadingCoefficient(numerator), zeros, poles);
  const derivative = quotientOfProducts(leadingCoefficient(slopeNumerator), criticalPoints, [...poles, ...poles]);
  const keepsRealAxis = hasRealCoefficients(numerator) && hasRealCoefficients(denominator);
  const keepsImaginaryAxis = keepsRealAxis && isOdd(operator);
  const imageOfInfinity = value(complex(Infinity));

  /** The derivative of R(R(z)) at a pole, where those of the two steps are infinite and zero. */
  function slopeThroughInfinity(x: number, y: number): Complex {
    const h = AT_POLE.step * Math.max(1, Math.hypot(x, y));
    const quotient = scale(sub(value(value(complex(x + h, y))), imageOfInfinity), 1 / h);
    return abs(quotient) < AT_POLE.noise ? complex(0) : quotient;
  }

  return {
    isAnalytic: true,
    noise: FACTORED_NOISE,
    averagedSteps: 100_000,
    isPole: ([x, y]) => !finite(value(complex(x, y))),
    apply([x, y]): Point {
      const image = value(complex(x, y));
      const { re, im } = finite(image) ? image : imageOfInfinity;
      // Rounding must not take an orbit off an invariant axis, where a chaotic set attracts only along the axis.
      const staysImaginary = keepsImaginaryAxis && x === 0 && finite(image);
      const staysReal = keepsRealAxis && y === 0;
      return [staysImaginary ? 0 : re, staysReal ? 0 : im];
    },
    jacobian([x, y]) {
      const slope = derivative(complex(x, y));
      const { re, im } = finite(slope) ? slope : slopeThroughInfinity(x, y);
      return analyticJacobian([re, keepsRealAxis && y === 0 ? 0 : im]);
    },
  };
}

/** Whether R(-z) = -R(z), for an operator with real coefficients. */
function isOdd({ numerator, denominator }: Operator): boolean {
  const hasOnlyEvenPowers = ({ re }: ExactPolynomial): boolean => re.every((part, k) => part === 0n || k % 2 === 0);
  const hasOnlyOddPowers = ({ re }: ExactPolynomial): boolean => re.every((part, k) => part === 0n || k % 2 === 1);
  if (hasOnlyEvenPowers(numerator) && hasOnlyOddPowers(denominator)) return true;
  return hasOnlyOddPowers(numerator) && hasOnlyEvenPowers(denominator);
}

const bySize = (a: Complex, b: Complex): number => abs(a) - abs(b);

/** leading * prod(z - zero) / prod(z - pole). Factors of like size take turns, which keeps the product in range. */
function quotientOfProducts(
  leading: Complex,
  unsortedZeros: readonly Complex[],
  unsortedPoles: readonly Complex[],
): (z: Complex) => Complex {
  const zeros = unsortedZeros.toSorted(bySize);
  const poles = unsortedPoles.toSorted(bySize);
  return (z) => {
    if (!finite(z)) {
      if (zeros.length === poles.length) return leading;
      return complex(zeros.length > poles.length ? Infinity : 0);
    }
    // The complex arithmetic is written out, since a chaotic orbit comes here a million times.
    let { re, im } = leading;
    for (let k = 0; k < zeros.length || k < poles.length; k++) {
      if (k < poles.length) {
        const u = z.re - poles[k].re;
        const v = z.im - poles[k].im;
        const squared = u * u + v * v;
        const nextRe = (re * u + im * v) / squared;
        im = (im * u - re * v) / squared;
        re = nextRe;
      }
      if (k < zeros.length) {
        const u = z.re - zeros[k].re;
        const v = z.im - zeros[k].im;
        const nextRe = re * u - im * v;
        im = re * v + im * u;
        re = nextRe;
      }
    }
    return Number.isFinite(re + im) ? complex(re, im) : complex(Infinity);
  };
}
